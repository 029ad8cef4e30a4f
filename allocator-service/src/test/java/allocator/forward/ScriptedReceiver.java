package allocator.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.streams.TestCluster;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** A receiver that gives the answers that it is told to, and then its usual one. */
final class ScriptedReceiver implements AutoCloseable {
  static final int HANG = 0;

  record Post(String path, Headers headers, String body, int answer, Instant time) {
    String id() {
      return headers.getFirst("webhook-id");
    }

    String taskId() {
      return Cli.parse(body).get("taskId").asText();
    }
  }

  final List<Post> posts = new CopyOnWriteArrayList<>();
  final Queue<Integer> answers = new ConcurrentLinkedQueue<>();
  volatile int usualAnswer = 204;

  private final HttpServer server;

  ScriptedReceiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://me:hidden%21@127.0.0.1:" + server.getAddress().getPort() + "/in?key=hidden";
  }

  /** Returns the tasks of the posts that it has taken, once this one is among them. */
  List<String> awaitTaken(String taskId) {
    return await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> posts.stream().filter(post -> post.answer == 204).map(Post::taskId).toList(),
            taken -> taken.contains(taskId));
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    int answer = answers.isEmpty() ? usualAnswer : answers.remove();
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    posts.add(
        new Post(
            exchange.getRequestURI().toString(),
            exchange.getRequestHeaders(),
            body,
            answer,
            Instant.now()));
    if (answer == 429) {
      exchange.getResponseHeaders().add("Retry-After", "2");
    } else if (answer == 307) {
      exchange.getResponseHeaders().add("Location", "/elsewhere");
    }
    if (answer != HANG) {
      exchange.sendResponseHeaders(answer, -1);
      exchange.close();
    }
  }
}
