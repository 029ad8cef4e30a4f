package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.files.LogReader;
import allocator.files.text.BadInputException;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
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
    Publisher publisher,
    LookUps lookUps,
    Verdicts verdicts,
    BackPressure pressure,
    Reopening reopening) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The fields of a publish, which a look-up gives under the same names. */
  private static final List<String> CONTENT = requireNonNull(Inputs.TYPES.get("TaskPublished"));

  /**
   * Returns the task's look-up once it shows the edit. {@code by} is the name in a person's token,
   * for the task's history.
   */
  public ObjectNode patch(Context request, String zone, String id, @Nullable String by) {
    boolean reopens = new Query(request, "reopen").flag("reopen");
    ObjectNode changes = read(request, reopens);
    pressure.requireRoom();
    ObjectNode task = lookUps.task(request, zone, id);
    requireEditable(task, reopens);
    if (reopens && isRepeated(changes, task)) {
      return task;
    }
    ObjectNode edited = contentOf(task).put("revision", nextOf(task, changes)).setAll(changes);
    TaskSpec spec = parse(zone, edited);
    if (!isLive(task)) {
      reopening.requireHope(zone, is(task, "COMPLETED"), parse(zone, contentOf(task)), spec);
    }

    long time = reopens ? Reopening.timeFor(task, false) : System.currentTimeMillis();
    ObjectNode result = publish(request, zone, new Input.TaskPublished(time, spec), by);
    if (reopens && Reopening.lostToEarlierCancel(result)) {
      TaskSpec again = spec.withRevision(result.path("revision").asInt() + 1);
      result =
          publish(
              request, zone, new Input.TaskPublished(Reopening.timeFor(result, true), again), by);
    }
    // An edit that asks for fewer readings may itself complete the task.
    boolean mayComplete = spec.readings() < task.path("readings").asInt(1);
    if (is(result, "CANCELLED") || (is(result, "COMPLETED") && !mayComplete)) {
      throw ended(result);
    } else if (is(result, "EXPIRED") && !isLive(task)) {
      throw Reopening.hopeless(
          null, "the task ended again at once: it " + result.path("explanation").asText());
    }
    return result;
  }

  private static void requireEditable(ObjectNode task, boolean reopens) {
    if (task.has("stop")) {
      throw HttpProblem.conflict(
          "stop",
          "this is a stop, which its zone has planned, and no task; complete it, or update the"
              + " breaks or the battery of its worker's shift");
    } else if (!isLive(task) && !reopens) {
      throw ended(task);
    } else if (task.has("seriesId")) {
      String site = BadInputException.quote(task.path("seriesId").asText());
      throw HttpProblem.conflict(
          "visit",
          isLive(task)
              ? "this is a visit, which has its site's content; edit the site, "
                  + site
                  + ", or cancel this visit to skip it"
              : "this is a visit, which cannot be reopened; its site, "
                  + site
                  + ", makes the next one");
    } else if (!task.has("publishedAt")) {
      throw Reopening.hopeless(
          null, "only a cancel of this id is known, and no task; publish it with revision 1");
    }
  }

  /** Whether it asks only for the revision that the task has, as a second click on Undo does. */
  private static boolean isRepeated(ObjectNode changes, ObjectNode task) {
    return isLive(task)
        && changes.size() == 1
        && changes.path("revision").isIntegralNumber()
        && changes.path("revision").asLong() == task.path("revision").asLong();
  }

  private static long nextOf(ObjectNode task, ObjectNode changes) {
    long next = task.path("revision").asLong() + 1;
    JsonNode stated = changes.path("revision");
    if (!stated.isMissingNode() && !(stated.isIntegralNumber() && stated.asLong() == next)) {
      throw HttpProblem.conflict(
          "clash",
          "the edit is for revision "
              + BadInputException.quote(stated.asText())
              + ", but the task's next is "
              + next
              + "; look it up, and edit again");
    }
    return next;
  }

  /** Returns the look-up once the zone has applied the edit. */
  private ObjectNode publish(
      Context request, String zone, Input.TaskPublished edit, @Nullable String by) {
    List<ZoneInput> events = List.of(new ZoneInput(zone, edit));
    JsonNode verdict = verdicts.await(events, publisher.sendAll(events, by)).join().get(0);
    if (Verdicts.isPending(verdict)) {
      throw new HttpProblem(
          503,
          "the edit was sent, but its zone has not applied it yet; look the task up before you edit"
              + " again");
    }
    ObjectNode task = lookUps.task(request, zone, edit.key());
    if (verdict.has("reason") && !verdict.path("reason").asText().equals("REPEAT")) {
      throw task.path("revision").asInt() < edit.spec().revision()
          ? HttpProblem.conflict("rejected", verdict.path("reason").asText())
          : HttpProblem.conflict(
              "clash",
              "another edit won, and the task is at revision "
                  + task.path("revision")
                  + "; look it up, and edit again");
    }
    return task;
  }

  private static ObjectNode contentOf(ObjectNode task) {
    return task.deepCopy().retain(CONTENT);
  }

  private static boolean isLive(ObjectNode task) {
    return is(task, "WAITING") || is(task, "ASSIGNED");
  }

  private static boolean is(ObjectNode task, String state) {
    return task.path("state").asText().equals(state);
  }

  private static HttpProblem ended(ObjectNode task) {
    return HttpProblem.conflict(
        "ended",
        "the task has ended: it "
            + task.path("explanation").asText()
            + "; to reopen it, publish it with a higher revision");
  }

  private static ObjectNode read(Context request, boolean mayBeEmpty) {
    try {
      byte[] body = request.req().getInputStream().readNBytes(Inputs.MAX_EVENT_BYTES + 1);
      if (body.length > Inputs.MAX_EVENT_BYTES) {
        throw new HttpProblem(413, "the body is larger than 64 KiB, the limit of one event");
      }
      if (JSON.readTree(body) instanceof ObjectNode changes && (mayBeEmpty || !changes.isEmpty())) {
        changes.fieldNames().forEachRemaining(Patches::requireContent);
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

  private static void requireContent(String field) {
    if (!CONTENT.contains(field) || field.equals("taskId")) {
      throw new HttpProblem(
              400,
              BadInputException.quote(field)
                  + " cannot be edited; expected some of "
                  + String.join(", ", CONTENT.subList(1, CONTENT.size())))
          .about(field);
    }
  }

  private static TaskSpec parse(String zone, ObjectNode content) {
    byte[] json = content.put("type", "TaskPublished").put("zone", zone).toString().getBytes(UTF_8);
    try (LogReader reader = new LogReader("the edited task", json, System.currentTimeMillis())) {
      return ((Input.TaskPublished) ((ZoneInput) requireNonNull(reader.next())).input()).spec();
    } catch (BadInputException e) {
      throw new HttpProblem(400, "nothing was sent: " + e.getMessage()).about(e.field());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
