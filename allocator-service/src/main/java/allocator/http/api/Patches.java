package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.files.LogReader;
import allocator.files.text.BadInputException;
import allocator.http.access.HttpProblem;
import allocator.streams.clients.Publisher;
import allocator.wire.avro.Inputs;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Edits a task: publishes its next revision with some fields changed, and waits to see whether that
 * won.
 */
public record Patches(
    Publisher publisher, LookUps lookUps, Verdicts verdicts, BackPressure pressure) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The fields of a publish, which a look-up gives under the same names. */
  private static final List<String> CONTENT = requireNonNull(Inputs.TYPES.get("TaskPublished"));

  /**
   * Returns the task's look-up once it shows the edit. {@code by} is the name in a person's token,
   * for the task's history.
   */
  public ObjectNode patch(Context request, String zone, String id, @Nullable String by) {
    ObjectNode changes = read(request);
    pressure.requireRoom();
    ObjectNode task = lookUps.task(request, zone, id);
    if (!task.path("state").asText().matches("WAITING|ASSIGNED")) {
      throw ended(task);
    }
    if (task.has("seriesId")) {
      throw new HttpProblem(
          409,
          "this is a visit, which has its site's content; edit the site, "
              + BadInputException.quote(task.path("seriesId").asText())
              + ", or cancel this visit to skip it");
    }
    long next = task.path("revision").asLong() + 1;
    JsonNode stated = changes.path("revision");
    if (!stated.isMissingNode() && !(stated.isIntegralNumber() && stated.asLong() == next)) {
      throw new HttpProblem(
          409,
          "the edit is for revision "
              + BadInputException.quote(stated.asText())
              + ", but the task's next is "
              + next
              + "; look it up, and edit again");
    }
    ObjectNode edited = task.deepCopy().retain(CONTENT).put("revision", next).setAll(changes);
    return await(
        request,
        new ZoneInput(zone, parse(zone, edited)),
        by,
        edited.path("readings").asInt(1) < task.path("readings").asInt(1));
  }

  /** An edit that asks for fewer readings may itself complete the task. */
  private ObjectNode await(
      Context request, ZoneInput edit, @Nullable String by, boolean mayComplete) {
    JsonNode verdict =
        verdicts.await(List.of(edit), publisher.sendAll(List.of(edit), by)).join().get(0);
    if (Verdicts.isPending(verdict)) {
      throw new HttpProblem(
          503,
          "the edit was sent, but its zone has not applied it yet; look the task up before you edit"
              + " again");
    }
    ObjectNode task = lookUps.task(request, edit.zone(), edit.input().key());
    if (verdict.has("reason") && !verdict.path("reason").asText().equals("REPEAT")) {
      throw new HttpProblem(
          409,
          task.path("revision").asInt() < ((Input.TaskPublished) edit.input()).spec().revision()
              ? verdict.path("reason").asText()
              : "another edit won, and the task is at revision "
                  + task.path("revision")
                  + "; look it up, and edit again");
    }
    if (task.path("state").asText().matches(mayComplete ? "CANCELLED" : "CANCELLED|COMPLETED")) {
      throw ended(task);
    }
    return task;
  }

  private static HttpProblem ended(ObjectNode task) {
    return new HttpProblem(
        409,
        "the task has ended: it "
            + task.path("explanation").asText()
            + "; to reopen it, publish it with a higher revision");
  }

  private static ObjectNode read(Context request) {
    try {
      byte[] body = request.req().getInputStream().readNBytes(Inputs.MAX_EVENT_BYTES + 1);
      if (body.length > Inputs.MAX_EVENT_BYTES) {
        throw new HttpProblem(413, "the body is larger than 64 KiB, the limit of one event");
      }
      if (JSON.readTree(body) instanceof ObjectNode changes && !changes.isEmpty()) {
        changes.fieldNames().forEachRemaining(Patches::requireEditable);
        return changes;
      }
    } catch (IOException e) {
      // The parser's own words may quote a payload.
    }
    throw new HttpProblem(
        400,
        "expected a JSON object of the fields to change, such as {\"priority\": 9}; null removes"
            + " one");
  }

  private static void requireEditable(String field) {
    if (!CONTENT.contains(field) || field.equals("taskId")) {
      throw new HttpProblem(
              400,
              BadInputException.quote(field)
                  + " cannot be edited; expected some of "
                  + String.join(", ", CONTENT.subList(1, CONTENT.size())))
          .about(field);
    }
  }

  private static Input.TaskPublished parse(String zone, ObjectNode content) {
    byte[] json = content.put("type", "TaskPublished").put("zone", zone).toString().getBytes(UTF_8);
    try (LogReader reader = new LogReader("the edited task", json, System.currentTimeMillis())) {
      return (Input.TaskPublished) ((ZoneInput) requireNonNull(reader.next())).input();
    } catch (BadInputException e) {
      throw new HttpProblem(400, "nothing was sent: " + e.getMessage()).about(e.field());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
