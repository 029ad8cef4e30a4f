package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.http.access.HttpOptions;
import allocator.streams.DispatchService;
import allocator.streams.ServiceOptions;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HandlerType;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;

/** A service with its HTTP API, in this process, and a client for it. */
final class Served implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final int port;
  final DispatchService service;
  final HttpApi api;
  private final Metrics metrics = new Metrics();

  Served(Cluster cluster) {
    this(cluster, "one", open(Ports.anyFree()));
  }

  Served(Cluster cluster, String instance, HttpOptions http) {
    this(cluster, instance, http, TestCluster.QUICK);
  }

  Served(Cluster cluster, String instance, HttpOptions http, Settings settings) {
    port = http.port();
    service =
        new DispatchService(
            new ServiceOptions(
                cluster,
                settings,
                TestCluster.folder("state"),
                instance,
                2,
                0,
                Duration.ofHours(1),
                http.toString(),
                false),
            metrics);
    api = new HttpApi(http, cluster, service, metrics);
    await().atMost(TestCluster.PATIENCE).until(service::isReady);
  }

  static HttpOptions open(int port) {
    return new HttpOptions(
        Ports.LOOPBACK,
        port,
        null,
        null,
        100,
        HttpOptions.DEFAULT_MAX_BACKLOG,
        Set.of(),
        null,
        null);
  }

  static HttpOptions guarded(String token, String readToken) {
    return open(Ports.anyFree()).withToken(token).withReadToken(readToken);
  }

  /** Returns each route as "GET /path". */
  List<String> routes() {
    return api.server.unsafe.internalRouter.allHttpHandlers().stream()
        .map(handler -> handler.endpoint)
        .filter(route -> route.method.isHttpMethod() && !route.method.equals(HandlerType.HEAD))
        .map(route -> route.method + " " + route.path)
        .toList();
  }

  static String encode(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20");
  }

  String url(String path) {
    return "http://127.0.0.1:" + port + path;
  }

  HttpResponse<String> get(String path, String... headers) {
    return send(request(path, headers), HttpResponse.BodyHandlers.ofString());
  }

  /** Posts JSON that is written with single quotes. */
  HttpResponse<String> post(String body, String... headers) {
    return post(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')), headers);
  }

  HttpResponse<String> post(HttpRequest.BodyPublisher body, String... headers) {
    return send(request("/api/events", headers).POST(body), HttpResponse.BodyHandlers.ofString());
  }

  void publish(String... events) {
    HttpResponse<String> answer = post(String.join("\n", events));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
  }

  /** Asks until the answer is there and passes the test. */
  JsonNode awaitJson(String path, Predicate<JsonNode> test) {
    AtomicReference<JsonNode> json = new AtomicReference<>();
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () -> {
              HttpResponse<String> answer = get(path);
              assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
              json.set(Cli.parse(answer.body()));
              assertThat(test.test(json.get())).as(answer.body()).isTrue();
            });
    return json.get();
  }

  /** Sends JSON that is written with single quotes. */
  HttpResponse<String> send(String method, String path, String body, String... headers) {
    return send(
        request(path, headers)
            .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))),
        HttpResponse.BodyHandlers.ofString());
  }

  /** Returns a refusal's problem, or else only the status, and so does not wait for a stream. */
  JsonNode attempt(String method, String path, String body, String... headers) {
    HttpResponse<InputStream> answer =
        send(
            request(path, headers)
                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))),
            HttpResponse.BodyHandlers.ofInputStream());
    try (InputStream in = answer.body()) {
      return Cli.parse(
          answer.statusCode() < 400
              ? "{\"status\":" + answer.statusCode() + "}"
              : new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a GET's status, and after it the cause if its token has ended. */
  String verdict(String path, String token) {
    return verdictOf(attempt("GET", path, "", bearer(token)));
  }

  static String verdictOf(JsonNode attempt) {
    return (attempt.path("status") + " " + attempt.path("cause").asText()).strip();
  }

  static String[] bearer(String token) {
    return new String[] {"Authorization", "Bearer " + token};
  }

  /** Returns the answer to a POST that must succeed. */
  JsonNode postAs(String token, String path, String body) {
    HttpResponse<String> answer = send("POST", path, body, bearer(token));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return Cli.parse(answer.body());
  }

  /** Makes a token on a service whose main token is "main". */
  String token(String wish) {
    return postAs("main", "/api/tokens", wish).get("token").asText();
  }

  Events stream(String query, String... headers) {
    return follow("/api/assignments/stream" + query, headers);
  }

  Events follow(String path, String... headers) {
    HttpResponse<InputStream> answer =
        send(request(path, headers), HttpResponse.BodyHandlers.ofInputStream());
    assertThat(answer.statusCode()).isEqualTo(200);
    return new Events(new BufferedReader(new InputStreamReader(answer.body(), UTF_8)));
  }

  /** Sends a request as written, for what Java's client refuses to. The caller reads the answer. */
  Socket raw(String head) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(1024);
    socket.setSoTimeout(60_000);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    socket.getOutputStream().write((head.replace("\n", "\r\n") + "\r\n\r\n").getBytes(UTF_8));
    return socket;
  }

  String statusOf(String head) throws IOException {
    try (Socket socket = raw(head)) {
      return new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9);
    }
  }

  @Override
  public void close() {
    api.close();
    service.close();
    metrics.close();
  }

  private HttpRequest.Builder request(String path, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url(path))).timeout(TestCluster.PATIENCE);
    return headers.length == 0 ? request : request.headers(headers);
  }

  private static <T> HttpResponse<T> send(
      HttpRequest.Builder request, HttpResponse.BodyHandler<T> body) {
    return CLIENT.sendAsync(request.build(), body).join();
  }

  /** An open stream. */
  static final class Events implements AutoCloseable {
    String lastId;
    private final BufferedReader lines;

    Events(BufferedReader lines) {
      this.lines = lines;
    }

    List<JsonNode> next(int count) throws IOException {
      List<JsonNode> events = new ArrayList<>();
      Instant giveUp = Instant.now().plus(TestCluster.PATIENCE);
      while (events.size() < count) {
        String line = lines.readLine();
        assertThat(line != null && Instant.now().isBefore(giveUp))
            .as("only %d of %d came", events.size(), count)
            .isTrue();
        if (line.startsWith("id: ")) {
          lastId = line.substring(4);
        } else if (!line.matches("|event: heartbeat|data")) {
          assertThat(line).startsWith("data: ");
          events.add(Cli.parse(line.substring(6)));
        }
      }
      return events;
    }

    /** Returns the events that come until the server ends it. */
    List<String> untilItEnds() throws IOException {
      List<String> events = new ArrayList<>();
      Instant giveUp = Instant.now().plusSeconds(30);
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        assertThat(Instant.now()).as("the stream goes on").isBefore(giveUp);
        if (line.startsWith("data: ")) {
          events.add(line);
        }
      }
      return events;
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }

  /** Asserts that the OpenAPI document has every field of this answer, and requires no other. */
  void assertDocumented(JsonNode answer, String schemaName) {
    JsonNode schema =
        Cli.parse(get("/openapi.json").body()).at("/components/schemas/" + schemaName);
    assertThat(answer.propertyStream().map(Map.Entry::getKey))
        .isNotEmpty()
        .isSubsetOf(schema.get("properties").propertyStream().map(Map.Entry::getKey).toList())
        .containsAll(schema.path("required").valueStream().map(JsonNode::asText).toList());
  }
}
