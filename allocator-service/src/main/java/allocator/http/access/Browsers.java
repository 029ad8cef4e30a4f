package allocator.http.access;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Keeps browsers from being used against the API, and lets in the pages of the origins that are
 * allowed.
 */
public final class Browsers {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  /** The console loads these tiles only once its user has asked for them. */
  private static final String OPEN_TILES = "https://tile.openstreetmap.org";

  private final HttpOptions options;
  private final boolean loopback;
  private final String policy;

  public Browsers(HttpOptions options) {
    this.options = options;
    loopback = options.isLoopback();
    Tiles tiles = options.tiles();
    policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src"
            + " 'self' data:"
            + " "
            + (tiles == null ? OPEN_TILES : tiles.source())
            + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  }

  /** The checks of every request. It answers a preflight itself. */
  public void admit(Context request) {
    request
        .header("Content-Security-Policy", policy)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-store");
    String host = request.header("Host");
    // A page can point its own name at 127.0.0.1, and would then count as the same origin.
    if (loopback
        && host != null
        && !namesLoopback(host)
        && !host.equalsIgnoreCase(options.toString())
        && !(options.publicUrl() != null && options.publicUrl().isHost(host))) {
      throw new HttpProblem(
          403,
          "this server listens on loopback, and answers only to localhost or 127.0.0.1; the Host"
              + " header names another. Behind a proxy, give its address as --http-public-url");
    }
    if (isAllowed(request)) {
      request
          .header("Access-Control-Allow-Origin", requireNonNull(request.header("Origin")))
          .header("Access-Control-Allow-Credentials", "true")
          .header("Access-Control-Expose-Headers", "Retry-After, Date")
          .header("Vary", "Origin");
      if (request.method().equals(HandlerType.OPTIONS)) {
        request
            .status(204)
            .header("Access-Control-Allow-Methods", "GET, POST, PATCH")
            .header("Access-Control-Allow-Headers", "Authorization, Content-Type, Last-Event-ID")
            .header("Access-Control-Max-Age", "600")
            .skipRemainingHandlers();
      }
    }
  }

  /** Throws if a page that may not write has made the request. */
  void requireTrustedPage(Context request) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    // The browser's own word comes first, because a proxy may have rewritten the Host.
    boolean foreign =
        site != null
            ? !site.equals("same-origin")
            : origin != null
                && !(options.publicUrl() != null && origin.equals(options.publicUrl().origin()))
                && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"));
    if (foreign && !isAllowed(request)) {
      throw new HttpProblem(
          403, "a page from another origin may not publish, unless --http-allow-origin names it");
    }
  }

  /** Whether a browser made the request over TLS, which ends at the proxy. */
  boolean cameOverTls(Context request) {
    PublicUrl url = options.publicUrl();
    return url != null && url.isSecure() && url.isHost(request.header("Host"));
  }

  static boolean namesLoopback(String hostAndPort) {
    return LOOPBACK_HOST.matcher(hostAndPort).matches();
  }

  /** Returns it as a browser would send it. */
  static String asOrigin(String text) {
    return text.toLowerCase(Locale.ROOT)
        .replaceFirst("/$", "")
        .replaceFirst("^(http://.*):80$|^(https://.*):443$", "$1$2");
  }

  private boolean isAllowed(Context request) {
    String origin = request.header("Origin");
    return origin != null && options.allowedOrigins().contains(origin);
  }
}
