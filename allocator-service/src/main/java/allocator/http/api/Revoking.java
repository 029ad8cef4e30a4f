package allocator.http.api;

import allocator.http.access.Caller;
import allocator.http.access.Grantee;
import allocator.http.access.HttpProblem;
import allocator.http.access.Revocations;
import allocator.round.InvalidValueException;
import allocator.streams.FormatGate;
import allocator.wire.avro.Formats;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ends the tokens of a worker or a person, and warns where that may not hold. */
public record Revoking(@Nullable Revocations revocations, FormatGate gate) {
  private static final TokenWish.Form FORM =
      new TokenWish.Form(
          List.of("zone", "workerId"),
          List.of("name"),
          "expected a JSON object with zone and workerId, or with name");

  public ObjectNode revoke(Context request, Caller caller) {
    if (revocations == null) {
      throw new HttpProblem(
          409,
          "this service has no token, so its links need none and there is nothing to revoke; start"
              + " it with ALLOCATOR_HTTP_TOKEN, which ends every link made so far");
    }
    TokenWish wish;
    try {
      wish = TokenWish.read(request, caller, FORM);
    } catch (InvalidValueException e) {
      throw new HttpProblem(400, String.valueOf(e.getMessage())).about(e.field());
    }
    Instant time = revocations.revoke(wish.grantee(), caller);
    String warning = revocations.shortfall();
    boolean mayBeMixed = gate.openFormat() <= Formats.BEFORE_THE_GATE;
    if (warning == null && mayBeMixed && wish.grantee() instanceof Grantee.OfWorker) {
      warning =
          "an instance of an earlier release may still run, and accepts this worker's links until"
              + " it is upgraded";
    }
    return wish.answer().put("revokedAt", time.toString()).put("warning", warning).removeNulls();
  }
}
