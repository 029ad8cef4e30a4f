package allocator.cli.options;

import allocator.embedded.Ports;
import allocator.http.access.HttpOptions;
import allocator.round.InvalidValueException;
import allocator.wire.HostPort;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the HTTP API. */
public final class ListenOptions {
  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "Of the API and the dashboard; 0 for any free one. Default: 8080.")
  int port = 8080;

  @Option(
      names = "--http-host",
      paramLabel = "ADDRESS",
      description = "The address to bind. Off loopback it needs a token. Default: 127.0.0.1.")
  String host = Ports.LOOPBACK;

  @Option(
      names = "--http-advertised-host",
      paramLabel = "HOST",
      description =
          "Where other instances reach this one. Default: the bound address, or this machine's for"
              + " 0.0.0.0.")
  @Nullable String advertisedHost;

  @Option(
      names = "--http-token",
      paramLabel = "TOKEN",
      description =
          "Callers need this bearer token. Give it as ALLOCATOR_HTTP_TOKEN, which process lists do"
              + " not show.")
  @Nullable String token;

  @Option(
      names = "--http-read-token",
      paramLabel = "TOKEN",
      description = "A second token, which cannot publish.")
  @Nullable String readToken;

  @Option(
      names = "--http-no-auth",
      description = "Serve off loopback with no token, as behind a gateway that checks callers.")
  boolean noAuth;

  @Option(
      names = "--http-max-streams",
      paramLabel = "N",
      description = "The most streams open at once. Default: 2000.")
  int maxStreams = HttpOptions.DEFAULT_MAX_STREAMS;

  /** Checks them, and settles the port, before anything slow has started. */
  public HttpOptions check() {
    // A secret that comes from a file often ends in a line break.
    HttpOptions http =
        new HttpOptions(
            host,
            port,
            token == null ? null : token.strip(),
            readToken == null ? null : readToken.strip(),
            maxStreams);
    if (!http.isLoopback() && !http.needsToken() && !noAuth) {
      throw new InvalidValueException(
          "--http-host",
          host + ", which is not loopback, and there is no token",
          "a token in ALLOCATOR_HTTP_TOKEN, or --http-no-auth to let anyone who can reach it"
              + " publish");
    }
    return http.withPort(Ports.requireFree(host, port, "--http-port"));
  }

  /** Returns the host and port that other instances are told. */
  public String advertised(HttpOptions http) {
    try {
      String name =
          advertisedHost != null
              ? advertisedHost
              : http.isWildcard() ? InetAddress.getLocalHost().getHostAddress() : host;
      return new HostPort(name, http.port()).toString();
    } catch (UnknownHostException e) {
      throw new InvalidValueException(
          "--http-advertised-host",
          "missing, and this machine's own name does not resolve",
          "the name or address at which other instances reach this one");
    }
  }
}
