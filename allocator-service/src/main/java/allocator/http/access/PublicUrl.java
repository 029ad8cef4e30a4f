package allocator.http.access;

import allocator.round.InvalidValueException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The address at which people reach the service through a proxy.
 *
 * @param origin its scheme, host and port, as a browser would send them
 * @param path what the proxy takes off the front of each path; empty, or with no slash at its end
 */
public record PublicUrl(String origin, String path) {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i)(https?://(?:[\\w.-]+|\\[[\\da-f:]+])(?::\\d{1,5})?)((?:/[\\w.~-]+)*)/?");

  public static PublicUrl parse(String text) {
    Matcher parts = ADDRESS.matcher(text.strip());
    if (!parts.matches()) {
      throw new InvalidValueException(
          "--http-public-url",
          text.contains("@") ? "an address with a user's name" : "'" + text + "'",
          "an address such as https://fleet.example.org or https://example.org/fleet, with no"
              + " user, query or fragment");
    }
    return new PublicUrl(Browsers.asOrigin(parts.group(1)), parts.group(2));
  }

  /** Whether only this machine can reach it. */
  public boolean isLoopback() {
    return Browsers.namesLoopback(origin.substring(origin.indexOf("//") + 2));
  }

  public boolean isSecure() {
    return origin.startsWith("https:");
  }

  /** Whether a request with this {@code Host} header was meant for it. */
  boolean isHost(@Nullable String host) {
    return origin.equals(Browsers.asOrigin((isSecure() ? "https://" : "http://") + host));
  }

  @Override
  public String toString() {
    return origin + path;
  }
}
