package allocator.cli.options;

import allocator.embedded.Ports;
import allocator.http.access.HttpOptions;
import allocator.http.access.PublicUrl;
import allocator.http.access.Tiles;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.wire.HostPort;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the HTTP API. */
public final class ListenOptions {
  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "Of the API and the console; 0 for any free one. Default: 8080.")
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
      names = "--http-public-url",
      paramLabel = "URL",
      description =
          "Where people reach it through a proxy, such as https://fleet.example.org. Links name it."
              + " It needs a token.")
  @Nullable String publicUrl;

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

  @Option(
      names = "--http-max-backlog",
      paramLabel = "N",
      description =
          "Answer 503 to new events while more than so many wait in Kafka. Default: 50000.")
  int maxBacklog = HttpOptions.DEFAULT_MAX_BACKLOG;

  @Option(
      names = "--http-allow-origin",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "ORIGIN",
      description =
          "Let pages from here use the API, such as https://app.example.org. May be a list.")
  Set<String> allowedOrigins = new HashSet<>();

  @Option(
      names = "--http-tiles",
      paramLabel = "URL",
      description =
          "A background for the console's map, such as https://tiles.example.org/{z}/{x}/{y}.png.")
  @Nullable String tiles;

  @Option(
      names = "--http-tiles-credit",
      paramLabel = "TEXT",
      description = "Shown with those tiles. Default: OpenStreetMap's credit.")
  String tilesCredit = RoadMap.CREDIT;

  /** Checks them, and settles the port, before anything slow has started. */
  public HttpOptions check() {
    // A secret that comes from a file often ends in a line break.
    HttpOptions http =
        new HttpOptions(
            host,
            port,
            token == null ? null : token.strip(),
            readToken == null ? null : readToken.strip(),
            maxStreams,
            maxBacklog,
            allowedOrigins,
            tiles == null ? null : new Tiles(tiles, tilesCredit),
            publicUrl == null ? null : PublicUrl.parse(publicUrl));
    if (!http.isLoopback() && !http.needsToken() && !noAuth) {
      throw new InvalidValueException(
          "--http-host",
          host + ", which is not loopback, and there is no token",
          "a token in ALLOCATOR_HTTP_TOKEN, or --http-no-auth to let anyone who can reach it"
              + " publish");
    }
    PublicUrl url = http.publicUrl();
    if (url != null && !url.isLoopback() && !http.needsToken() && !noAuth) {
      throw new InvalidValueException(
          "--http-public-url",
          url + ", and there is no token",
          "a token in ALLOCATOR_HTTP_TOKEN, or --http-no-auth if the proxy checks its callers");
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
