package allocator.http.access;

import allocator.round.InvalidValueException;
import allocator.wire.HostPort;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where the API listens, and who may use it.
 *
 * @param host the address to bind
 * @param port the port to bind
 * @param token lets a caller read and publish; null if none is set
 * @param readToken lets a caller read; null if none is set
 * @param maxStreams the most streams that may be open at once
 * @param maxBacklog the most events that may wait in Kafka before more are refused
 * @param allowedOrigins those whose pages may use the API
 * @param tiles the background of the console's map, if it has one
 * @param publicUrl where people reach it through a proxy, if they do
 */
@RecordBuilder
public record HttpOptions(
    String host,
    int port,
    @Nullable String token,
    @Nullable String readToken,
    int maxStreams,
    int maxBacklog,
    Set<String> allowedOrigins,
    @Nullable Tiles tiles,
    @Nullable PublicUrl publicUrl)
    implements HttpOptionsBuilder.With {
  public static final int DEFAULT_MAX_STREAMS = 2_000;
  public static final int DEFAULT_MAX_BACKLOG = 50_000;

  public HttpOptions {
    requireUsable("--http-token", token);
    requireUsable("--http-read-token", readToken);
    allowedOrigins =
        allowedOrigins.stream().map(HttpOptions::origin).collect(Collectors.toUnmodifiableSet());
    if (maxStreams < 0) {
      throw new InvalidValueException(
          "--http-max-streams", maxStreams, "a whole number, 0 or more");
    }
    if (maxBacklog < 1) {
      throw new InvalidValueException(
          "--http-max-backlog", maxBacklog, "a whole number, 1 or more");
    }
    if (token != null && token.equals(readToken)) {
      throw new InvalidValueException(
          "--http-read-token",
          "the same as --http-token",
          "another token, since this one may not publish");
    }
  }

  public boolean isLoopback() {
    return address().isLoopbackAddress();
  }

  public boolean needsToken() {
    return token != null || readToken != null;
  }

  /** Whether it listens on every address of this machine. */
  public boolean isWildcard() {
    return address().isAnyLocalAddress();
  }

  private InetAddress address() {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new InvalidValueException(
          "--http-host",
          "'" + host + "'",
          "an address of this machine, such as 127.0.0.1 or 0.0.0.0");
    }
  }

  /** Leaves out the tokens. */
  @Override
  public String toString() {
    return new HostPort(host, port).toString();
  }

  private static String origin(String text) {
    String origin = Browsers.asOrigin(text);
    if (!origin.matches("[a-z][a-z0-9+.-]*://[\\w.:\\[\\]-]+")) {
      throw new InvalidValueException(
          "--http-allow-origin",
          "'" + text + "'",
          "an origin such as https://app.example.org, with no path and no *");
    }
    return origin;
  }

  private static void requireUsable(String option, @Nullable String token) {
    if (token != null && !token.matches("[!-~]+")) {
      throw new InvalidValueException(
          option, "not usable in a header", "printable ASCII with no spaces");
    }
  }
}
