package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may make a request, and keeps browsers from being used against the API. */
public final class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'"
          + " data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private final HttpOptions options;
  private final boolean loopback;

  public Access(HttpOptions options) {
    this.options = options;
    loopback = options.isLoopback();
  }

  /** The checks of every request. */
  public void admit(Context request) {
    request
        .header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-store");
    String host = request.header("Host");
    // A page can point its own name at 127.0.0.1, and would then count as the same origin.
    if (loopback
        && host != null
        && !LOOPBACK_HOST.matcher(host).matches()
        && !host.equalsIgnoreCase(options.toString())) {
      throw new HttpProblem(
          403,
          "this server listens on loopback, and answers only to localhost or 127.0.0.1; the Host"
              + " header names another");
    }
  }

  public void requireReader(Context request) {
    if (options.needsToken()
        && !carries(request, options.token())
        && !carries(request, options.readToken())) {
      throw new HttpProblem(
          401,
          "expected the header 'Authorization: Bearer TOKEN' with a token that the service was"
              + " given");
    }
  }

  public void requireWriter(Context request) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    // The browser's own word comes first, because a proxy may have rewritten the Host.
    if (site != null
        ? !site.equals("same-origin")
        : origin != null
            && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"))) {
      throw new HttpProblem(403, "a page from another origin may not publish");
    }
    requireReader(request);
    if (options.needsToken() && !carries(request, options.token())) {
      throw new HttpProblem(
          403, "this token may only read; publishing needs the one given as --http-token");
    }
  }

  private static boolean carries(Context request, @Nullable String token) {
    String header = request.header("Authorization");
    return token != null
        && header != null
        && header.regionMatches(true, 0, "Bearer ", 0, 7)
        && MessageDigest.isEqual(
            header.substring(7).strip().getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
