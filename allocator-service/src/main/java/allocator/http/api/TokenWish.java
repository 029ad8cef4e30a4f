package allocator.http.api;

import allocator.dispatch.event.ZoneInput;
import allocator.files.text.BadInputException;
import allocator.http.access.Caller;
import allocator.http.access.Grantee;
import allocator.http.access.HttpProblem;
import allocator.http.access.SharedToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The body of a request to make or to revoke the tokens of a worker or a person. */
record TokenWish(Grantee grantee, JsonNode json) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MOST_BYTES = 16 << 10;

  /** The fields that a route takes with each kind of grantee, and the words that say so. */
  record Form(List<String> ofWorker, List<String> ofPerson, String expected) {}

  /** Throws unless it has the form, and the caller has a say over that grantee. */
  static TokenWish read(Context request, Caller caller, Form form) {
    JsonNode json;
    try {
      json = JSON.readTree(request.req().getInputStream().readNBytes(MOST_BYTES));
    } catch (IOException e) {
      throw new HttpProblem(400, form.expected);
    }
    if (!json.isObject()) {
      throw new HttpProblem(400, form.expected);
    }
    boolean ofPerson = json.has("name") || (json.has("role") && !json.has("workerId"));
    if (ofPerson && caller != SharedToken.MAIN) {
      throw new HttpProblem(
          403, "only the token given as --http-token may make or revoke a person's tokens");
    }
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      if (!(ofPerson ? form.ofPerson : form.ofWorker).contains(field.getKey())) {
        throw new HttpProblem(
                400,
                BadInputException.quote(field.getKey()) + " does not belong here; " + form.expected)
            .about(field.getKey());
      }
    }
    return new TokenWish(
        ofPerson
            ? new Grantee.OfPerson(json.path("name").asText(""))
            : new Grantee.OfWorker(
                json.path("zone").asText(ZoneInput.DEFAULT_ZONE), json.path("workerId").asText("")),
        json);
  }

  @Nullable String text(String field) {
    return json.hasNonNull(field) ? json.path(field).asText() : null;
  }

  Duration life(Duration usual) {
    return json.has("expiresSeconds")
        ? Duration.ofSeconds(json.path("expiresSeconds").asLong())
        : usual;
  }

  /** Returns the start of an answer, which names the grantee. */
  ObjectNode answer() {
    ObjectNode answer = JSON.createObjectNode();
    return grantee instanceof Grantee.OfWorker worker
        ? answer.put("zone", worker.zone()).put("workerId", worker.workerId())
        : answer.put("name", ((Grantee.OfPerson) grantee).name());
  }
}
