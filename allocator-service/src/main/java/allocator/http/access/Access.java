package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Finds who makes a request, and decides whether that caller may. */
public final class Access {
  private final HttpOptions options;
  private final Browsers browsers;
  private final @Nullable Revocations revocations;

  /** A service has revocations if it has a main token. */
  public Access(HttpOptions options, Browsers browsers, @Nullable Revocations revocations) {
    this.options = options;
    this.browsers = browsers;
    this.revocations = revocations;
  }

  /** Admits a caller that may read everything. */
  public Caller requireReader(Context request) {
    return requireUnconfined(identify(AuthorizationHeader.bearer(request)));
  }

  /** Admits a caller that may change any zone. */
  public Caller requireWriter(Context request) {
    return requireUnconfined(requirePoster(request));
  }

  /** Admits a writer, or a {@link WorkerToken}, whose events must then be checked. */
  public Caller requirePoster(Context request) {
    browsers.requireTrustedPage(request);
    Caller caller = identify(AuthorizationHeader.bearer(request));
    return caller instanceof WorkerToken ? caller : requireMayWrite(caller);
  }

  /**
   * Admits a look-up of a worker. A browser's event stream can send no header, and an address ends
   * up in logs, so that worker's token comes back as a cookie. It opens the worker's stream and
   * nothing else.
   */
  public void requireReaderOf(Context request, String zone, String workerId) {
    String token = AuthorizationHeader.bearer(request);
    if (requireReaderOf(identify(token), zone, workerId) instanceof WorkerToken worker) {
      request.header(
          "Set-Cookie",
          cookieOf(zone, workerId)
              + "="
              + token
              + "; Path=/; HttpOnly; Max-Age="
              + Duration.between(Instant.now(), worker.term().expiresAt())
                  .plusSeconds(1)
                  .toSeconds()
              + ("cross-site".equals(request.header("Sec-Fetch-Site"))
                  ? "; SameSite=None; Secure; Partitioned"
                  : "; SameSite=Strict" + (browsers.cameOverTls(request) ? "; Secure" : "")));
    }
  }

  private static Caller requireReaderOf(
      Caller caller, @Nullable String zone, @Nullable String workerId) {
    if (caller instanceof WorkerToken worker) {
      worker.requireFor(zone, workerId);
      return worker;
    }
    return requireUnconfined(caller);
  }

  /** Admits a stream of assignments with these filters. */
  public Caller requireSubscriber(
      Context request, @Nullable String zone, @Nullable String workerId) {
    String token = AuthorizationHeader.bearer(request);
    if (token == null && zone != null && workerId != null) {
      token = request.cookie(cookieOf(zone, workerId));
    }
    return requireReaderOf(identify(token), zone, workerId);
  }

  /** Returns a test of whether the caller's token has since expired or been revoked. */
  public BooleanSupplier endOf(Caller caller) {
    if (!(caller instanceof MadeToken token)) {
      return () -> false;
    }
    BooleanSupplier revoked = requireNonNull(revocations).watch(token);
    return () -> Instant.now().isAfter(token.term().expiresAt()) || revoked.getAsBoolean();
  }

  /**
   * Admits a tracker app, or a program that may post events. An app keeps its password in the
   * clear, and may put its device id in the address, so those may hold only a position token.
   */
  public Caller requireTracker(Context request, @Nullable String deviceId) {
    browsers.requireTrustedPage(request);
    if (!options.needsToken()) {
      requireNoHiddenPage(request);
      return SharedToken.MAIN;
    }
    String bearer = AuthorizationHeader.bearer(request);
    if (bearer == null) {
      return requirePositionToken(request, deviceId);
    }
    Caller caller = identify(bearer);
    return caller instanceof PositionToken || caller instanceof WorkerToken
        ? caller
        : requireMayWrite(caller);
  }

  /**
   * Returns the header with which to ask another instance for a caller that has been admitted. That
   * one may be of a release that does not know the caller's kind of token.
   */
  public @Nullable String authorizationForPeer(Context request) {
    return options.token() == null || is(AuthorizationHeader.bearer(request), options.readToken())
        ? request.header("Authorization")
        : "Bearer " + options.token();
  }

  private Caller requirePositionToken(Context request, @Nullable String deviceId) {
    Caller caller = find(AuthorizationHeader.basicPassword(request));
    if (caller == null) {
      caller = find(StringUtils.strip(deviceId));
    }
    if (caller instanceof PositionToken) {
      return caller;
    }
    throw new HttpProblem(
            caller == null ? 401 : 403,
            "expected a position token as the password or the device id; POST /api/tokens makes one"
                + " with \"scope\": \"position\"")
        .askingForPassword();
  }

  /** Any page can make a browser GET a plain http address, with no word of where it came from. */
  private static void requireNoHiddenPage(Context request) {
    boolean saysWhence =
        request.header("Sec-Fetch-Site") != null || request.header("Origin") != null;
    boolean isBrowser = String.valueOf(request.userAgent()).startsWith("Mozilla/");
    if (isBrowser && !saysWhence && request.method().equals(HandlerType.GET)) {
      throw new HttpProblem(
          403, "a browser may not GET this from a service that has no token; use POST");
    }
  }

  private Caller identify(@Nullable String token) {
    Caller caller = options.needsToken() ? find(token) : SharedToken.MAIN;
    if (caller == null) {
      throw new HttpProblem(
          401,
          "expected the header 'Authorization: Bearer TOKEN' with a token that the service was"
              + " given, or has made");
    }
    return caller;
  }

  /** Returns null for what is no token of this service's, and throws for one that has ended. */
  private @Nullable Caller find(@Nullable String token) {
    String main = options.token();
    if (is(token, main)) {
      return SharedToken.MAIN;
    } else if (is(token, options.readToken())) {
      return SharedToken.READ;
    }
    MadeToken made = token == null || main == null ? null : Jwts.read(token, main);
    if (made != null) {
      requireNonNull(revocations).requireStanding(made);
    }
    return made;
  }

  private static Caller requireMayWrite(Caller caller) {
    if (!requireUnconfined(caller).mayWrite()) {
      throw new HttpProblem(
          403,
          "this token may only read; writing needs a dispatcher's, or the one given as"
              + " --http-token");
    }
    return caller;
  }

  /** Refuses a token that serves only one worker. */
  private static Caller requireUnconfined(Caller caller) {
    if (caller instanceof WorkerToken worker) {
      throw worker.refusal();
    } else if (caller instanceof PositionToken tracker) {
      throw tracker.refusal();
    }
    return caller;
  }

  /** One browser may hold the pages of several workers. */
  private static String cookieOf(String zone, String workerId) {
    return "allocator-"
        + UUID.nameUUIDFromBytes((zone.length() + " " + zone + workerId).getBytes(UTF_8));
  }

  private static boolean is(@Nullable String given, @Nullable String token) {
    return given != null
        && token != null
        && MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
