package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.util.Base64;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads what a request presents as its token. */
final class AuthorizationHeader {
  private AuthorizationHeader() {}

  static @Nullable String bearer(Context request) {
    return credentials(request, "Bearer ");
  }

  static @Nullable String basicPassword(Context request) {
    String encoded = credentials(request, "Basic ");
    if (encoded == null) {
      return null;
    }
    try {
      String pair = new String(Base64.getDecoder().decode(encoded), UTF_8);
      // No made token holds a colon, though an app may let a user's name have one.
      return StringUtils.substringAfterLast(pair, ':').strip();
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static @Nullable String credentials(Context request, String scheme) {
    String header = request.header("Authorization");
    return header != null && header.regionMatches(true, 0, scheme, 0, scheme.length())
        ? header.substring(scheme.length()).strip()
        : null;
  }
}
