package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.http.access.HttpProblem;
import allocator.streams.UnavailableException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;

/** Asks another instance, with the caller's own token. */
final class Peers {
  /** Marks a request from an instance, which is never passed on again. */
  private static final String FORWARDED = "Allocator-Forwarded";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration TIMEOUT = Duration.ofSeconds(4);

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(TIMEOUT)
          .build();

  /** A frozen instance must not tie up every thread of this one. */
  private final Semaphore waiting = new Semaphore(100);

  static boolean isForwarded(Context request) {
    return request.header(FORWARDED) != null;
  }

  /** Returns the instance's answer to the same request. Its "not found" is thrown as ours. */
  ObjectNode ask(String address, Context request) {
    if (!waiting.tryAcquire()) {
      throw new UnavailableException("too many look-ups wait for other instances; try again");
    }
    try {
      String query = request.queryString();
      HttpRequest.Builder forward =
          HttpRequest.newBuilder(
                  new URI(
                      "http://"
                          + address
                          + escape(request.req().getRequestURI())
                          + (query == null ? "" : "?" + escape(query))))
              .timeout(TIMEOUT)
              .header(FORWARDED, "1");
      String authorization = request.header("Authorization");
      if (authorization != null) {
        forward.header("Authorization", authorization);
      }
      HttpResponse<byte[]> response =
          client.send(forward.build(), HttpResponse.BodyHandlers.ofByteArray());
      JsonNode body = JSON.readTree(response.body());
      if (response.statusCode() == 200 && body instanceof ObjectNode answer) {
        return answer;
      }
      if (response.statusCode() == 404 && body.has("detail")) {
        throw new HttpProblem(404, body.path("detail").asText());
      }
      throw new UnavailableException(
          "the instance at "
              + address
              + " answers "
              + response.statusCode()
              + ": "
              + body.path("detail").asText());
    } catch (IOException | URISyntaxException e) {
      throw new UnavailableException(
          "the instance at " + address + " does not answer; its zones move to another soon");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("this instance is stopping");
    } finally {
      waiting.release();
    }
  }

  /** The server takes some characters unescaped that a client may not send so. */
  private static String escape(String target) {
    return Pattern.compile("[^\\w.~%/&=+-]")
        .matcher(target)
        .replaceAll(match -> URLEncoder.encode(match.group(), UTF_8));
  }
}
