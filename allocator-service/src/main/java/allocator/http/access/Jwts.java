package allocator.http.access;

import static java.util.Objects.requireNonNullElse;

import com.auth0.jwt.JWT;
import com.auth0.jwt.JWTCreator;
import com.auth0.jwt.algorithms.Algorithm;
import com.auth0.jwt.exceptions.JWTVerificationException;
import com.auth0.jwt.exceptions.TokenExpiredException;
import com.auth0.jwt.interfaces.DecodedJWT;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Made tokens as text. An audience names each kind and its version, and is part of its key, so a
 * release accepts no kind that it does not know.
 */
final class Jwts {
  /** Release 2 has it too, so a link works on every instance during an upgrade. */
  private static final String WORKER = "allocator-worker-1";

  private static final String POSITION = "allocator-position-1";
  private static final String DISPATCHER = "allocator-dispatcher-1";
  private static final String READER = "allocator-reader-1";

  /** Not "iat", which counts whole seconds, and is refused by a reader whose clock is behind. */
  private static final String SPARED_UP_TO = "spared";

  private static final String ZONE = "zone";

  private Jwts() {}

  static String sign(MadeToken token, String mainToken) {
    String audience = audienceOf(token);
    JWTCreator.Builder jwt = JWT.create().withAudience(audience);
    if (token.grantee() instanceof Grantee.OfWorker worker) {
      jwt.withSubject(worker.workerId()).withClaim(ZONE, worker.zone());
    } else {
      jwt.withSubject(token.personName());
    }
    return jwt.withExpiresAt(token.term().expiresAt())
        .withClaim(SPARED_UP_TO, token.term().sparedUpToMillis())
        .sign(algorithm(audience, mainToken));
  }

  /**
   * Returns null for text that this main token did not sign, and throws for a token that has
   * expired.
   */
  static @Nullable MadeToken read(String text, String mainToken) {
    for (String audience : List.of(WORKER, POSITION, DISPATCHER, READER)) {
      try {
        return tokenOf(
            audience,
            JWT.require(algorithm(audience, mainToken))
                .withAudience(audience)
                .withClaimPresence("exp")
                .withClaimPresence("sub")
                .build()
                .verify(text));
      } catch (TokenExpiredException e) {
        throw HttpProblem.expired(e.getExpiredOn());
      } catch (JWTVerificationException | IllegalArgumentException e) {
        // It may be of the next kind.
      }
    }
    return null;
  }

  private static String audienceOf(MadeToken token) {
    if (token instanceof PersonToken person) {
      return person.role() == Role.DISPATCHER ? DISPATCHER : READER;
    }
    return token instanceof WorkerToken ? WORKER : POSITION;
  }

  private static MadeToken tokenOf(String audience, DecodedJWT jwt) {
    // Release 2's tokens lack the claim, so every revocation ends them.
    Term term =
        new Term(
            jwt.getExpiresAtAsInstant(),
            requireNonNullElse(jwt.getClaim(SPARED_UP_TO).asLong(), 0L));
    return switch (audience) {
      case WORKER -> new WorkerToken(workerOf(jwt), term);
      case POSITION -> new PositionToken(workerOf(jwt), term);
      default ->
          new PersonToken(
              new Grantee.OfPerson(jwt.getSubject()),
              audience.equals(DISPATCHER) ? Role.DISPATCHER : Role.READER,
              term);
    };
  }

  private static Grantee.OfWorker workerOf(DecodedJWT jwt) {
    return new Grantee.OfWorker(
        requireNonNullElse(jwt.getClaim(ZONE).asString(), ""), jwt.getSubject());
  }

  private static Algorithm algorithm(String audience, String mainToken) {
    return Algorithm.HMAC256(audience + " " + mainToken);
  }
}
