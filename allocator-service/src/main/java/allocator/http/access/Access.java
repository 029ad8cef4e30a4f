package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may make a request: the main token does anything, the read token reads, and a
 * worker's serves that worker.
 */
public final class Access {
  private final HttpOptions options;
  private final Browsers browsers;

  public Access(HttpOptions options, Browsers browsers) {
    this.options = options;
    this.browsers = browsers;
  }

  public boolean mayWrite(Context request) {
    return !options.needsToken() || is(bearer(request), options.token());
  }

  public void requireReader(Context request) {
    refuse(identify(bearer(request)));
  }

  public void requireWriter(Context request) {
    refuse(requirePoster(request));
  }

  /** Returns the worker that the caller is confined to, or null if it may post anything. */
  public @Nullable WorkerToken requirePoster(Context request) {
    browsers.requireTrustedPage(request);
    WorkerToken worker = identify(bearer(request));
    if (worker == null && !mayWrite(request)) {
      throw new HttpProblem(
          403, "this token may only read; writing needs the one given as --http-token");
    }
    return worker;
  }

  /**
   * Admits a look-up of a worker. A browser's event stream can send no header, and an address ends
   * up in logs, so that worker's token comes back as a cookie. It opens the worker's stream and
   * nothing else.
   */
  public void requireReaderOf(Context request, String zone, String workerId) {
    String token = bearer(request);
    WorkerToken worker = identify(token);
    if (worker != null) {
      worker.requireFor(zone, workerId);
      request.header(
          "Set-Cookie",
          cookieOf(zone, workerId)
              + "="
              + token
              + "; Path=/; HttpOnly; Max-Age="
              + Duration.between(Instant.now(), worker.expiresAt()).plusSeconds(1).toSeconds()
              + ("cross-site".equals(request.header("Sec-Fetch-Site"))
                  ? "; SameSite=None; Secure; Partitioned"
                  : "; SameSite=Strict" + (browsers.cameOverTls(request) ? "; Secure" : "")));
    }
  }

  /** Admits a stream of assignments with these filters. Returns when it must end. */
  public Instant requireSubscriber(
      Context request, @Nullable String zone, @Nullable String workerId) {
    String token = bearer(request);
    WorkerToken worker =
        identify(
            token != null || zone == null || workerId == null
                ? token
                : request.cookie(cookieOf(zone, workerId)));
    if (worker == null) {
      return Instant.MAX;
    }
    worker.requireFor(zone, workerId);
    return worker.expiresAt();
  }

  /** Returns null for a caller that may read everything. Throws for one that may do nothing. */
  private @Nullable WorkerToken identify(@Nullable String token) {
    if (!options.needsToken() || is(token, options.token()) || is(token, options.readToken())) {
      return null;
    }
    String main = options.token();
    WorkerToken worker = token == null || main == null ? null : WorkerToken.read(token, main);
    if (worker == null) {
      throw new HttpProblem(
          401,
          "expected the header 'Authorization: Bearer TOKEN' with a token that the service was"
              + " given, or has made");
    }
    return worker;
  }

  private static void refuse(@Nullable WorkerToken worker) {
    if (worker != null) {
      throw worker.refusal();
    }
  }

  /** One browser may hold the pages of several workers. */
  private static String cookieOf(String zone, String workerId) {
    return "allocator-"
        + UUID.nameUUIDFromBytes((zone.length() + " " + zone + workerId).getBytes(UTF_8));
  }

  private static @Nullable String bearer(Context request) {
    String header = request.header("Authorization");
    return header != null && header.regionMatches(true, 0, "Bearer ", 0, 7)
        ? header.substring(7).strip()
        : null;
  }

  private static boolean is(@Nullable String given, @Nullable String token) {
    return given != null
        && token != null
        && MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
