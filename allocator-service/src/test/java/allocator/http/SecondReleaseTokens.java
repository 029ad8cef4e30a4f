package allocator.http;

import com.auth0.jwt.JWT;
import com.auth0.jwt.algorithms.Algorithm;
import com.auth0.jwt.exceptions.JWTVerificationException;
import java.time.Instant;

/** Signs and verifies a worker's token call for call as release 2 does. Never edit it to match. */
final class SecondReleaseTokens {
  private static final String AUDIENCE = "allocator-worker-1";

  private SecondReleaseTokens() {}

  static String sign(String zone, String workerId, Instant expiresAt, String mainToken) {
    return JWT.create()
        .withAudience(AUDIENCE)
        .withSubject(workerId)
        .withClaim("zone", zone)
        .withExpiresAt(expiresAt)
        .sign(algorithm(mainToken));
  }

  static boolean accepts(String text, String mainToken) {
    try {
      JWT.require(algorithm(mainToken))
          .withAudience(AUDIENCE)
          .withClaimPresence("exp")
          .build()
          .verify(text);
      return true;
    } catch (JWTVerificationException e) {
      return false;
    }
  }

  private static Algorithm algorithm(String mainToken) {
    return Algorithm.HMAC256(AUDIENCE + " " + mainToken);
  }
}
