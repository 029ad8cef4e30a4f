package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.http.access.Access;
import allocator.http.access.HttpProblem;
import allocator.streams.UnavailableException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Asks another instance. */
public final class Peers {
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

  private final @Nullable String ownToken;

  private final Access access;

  public Peers(@Nullable String ownToken, Access access) {
    this.access = access;
    this.ownToken = ownToken;
  }

  static boolean isForwarded(Context request) {
    return request.header(FORWARDED) != null;
  }

  /**
   * Returns the instance's answer to the same request, whose caller must have been admitted. Its
   * refusal is thrown as ours.
   */
  ObjectNode ask(String address, Context request) {
    String query = request.queryString();
    // An edit asks for the look-up of its task.
    return ask(
        request.method().equals(HandlerType.POST) ? "POST" : "GET",
        address,
        escape(request.req().getRequestURI()) + (query == null ? "" : "?" + escape(query)),
        access.authorizationForPeer(request));
  }

  /** The same for a route that never answers 404, but on release 2, which lacks it. Then null. */
  @Nullable ObjectNode askIfKnown(String address, Context request) {
    return unlessMissing(() -> ask(address, request));
  }

  /** Returns the task and the worker of an id, each if there is one. Release 2 answers too. */
  ObjectNode search(String address, String zone, String id) {
    String target =
        "/api/search?zone="
            + URLEncoder.encode(zone, UTF_8)
            + "&id="
            + URLEncoder.encode(id, UTF_8);
    ObjectNode found = unlessMissing(() -> askAsInstance(address, target));
    return found == null ? JSON.createObjectNode() : found;
  }

  private static @Nullable ObjectNode unlessMissing(Supplier<ObjectNode> question) {
    try {
      return question.get();
    } catch (HttpProblem e) {
      if (e.isNotFound()) {
        return null;
      }
      throw e;
    }
  }

  /** Asks with this instance's own token. */
  ObjectNode askAsInstance(String address, String target) {
    return ask("GET", address, target, ownToken == null ? null : "Bearer " + ownToken);
  }

  private ObjectNode ask(
      String method, String address, String target, @Nullable String authorization) {
    if (!waiting.tryAcquire()) {
      throw new UnavailableException("too many look-ups wait for other instances; try again");
    }
    try {
      HttpRequest.Builder forward =
          HttpRequest.newBuilder(new URI("http://" + address + target))
              .method(method, HttpRequest.BodyPublishers.noBody())
              .timeout(TIMEOUT)
              .header(FORWARDED, "1");
      if (authorization != null) {
        forward.header("Authorization", authorization);
      }
      HttpResponse<byte[]> response =
          client.send(forward.build(), HttpResponse.BodyHandlers.ofByteArray());
      JsonNode body = JSON.readTree(response.body());
      if (response.statusCode() == 200 && body instanceof ObjectNode answer) {
        return answer;
      }
      if ((response.statusCode() == 404 || response.statusCode() == 400) && body.has("detail")) {
        throw new HttpProblem(response.statusCode(), body.path("detail").asText());
      }
      throw new UnavailableException(
          String.format(
              "the instance at %s answers %s: %s",
              address, response.statusCode(), body.path("detail").asText()));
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
