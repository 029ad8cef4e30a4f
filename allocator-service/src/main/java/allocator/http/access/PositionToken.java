package allocator.http.access;

/** The right to send one worker's positions, and no other. A tracker app holds it. */
public record PositionToken(Grantee.OfWorker grantee, Term term) implements MadeToken {
  HttpProblem refusal() {
    return new HttpProblem(
        403, "this token only sends the positions of " + grantee.describe() + " to /api/track");
  }
}
