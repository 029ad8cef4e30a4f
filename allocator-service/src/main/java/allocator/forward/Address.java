package allocator.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.round.InvalidValueException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where a receiver is. Its user, path and query may all hold a secret, so none is ever shown.
 *
 * @param uri the URL without its user and password
 * @param authorization those two as a header, if it had them
 */
record Address(URI uri, @Nullable String authorization) {
  static Address parse(String url) {
    URI given;
    try {
      given = new URI(url.strip());
    } catch (URISyntaxException e) {
      throw invalid("malformed at character " + (e.getIndex() + 1));
    }
    String scheme = String.valueOf(given.getScheme()).toLowerCase(Locale.ROOT);
    if (!scheme.matches("https?")) {
      throw invalid("not an http or https URL");
    }
    if (given.getHost() == null || given.getPort() == 0 || given.getPort() > 65_535) {
      throw invalid("a URL with no valid host and port");
    }
    String user = given.getUserInfo();
    if (user == null) {
      return new Address(given, null);
    }
    byte[] credentials = (user.contains(":") ? user : user + ":").getBytes(UTF_8);
    return new Address(
        URI.create(scheme + "://" + given.toString().substring(given.toString().indexOf('@') + 1)),
        "Basic " + Base64.getEncoder().encodeToString(credentials));
  }

  @Override
  public String toString() {
    return uri.getScheme() + "://" + uri.getRawAuthority();
  }

  private static InvalidValueException invalid(String what) {
    return new InvalidValueException(
        "--to",
        what,
        "one such as https://example.org/hooks, with any special character percent-encoded");
  }
}
