package allocator.http.api;

import static allocator.http.api.ZoneViews.addSlot;
import static allocator.http.api.ZoneViews.iso;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Result;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Visit;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.ExpiryCauses;
import allocator.dispatch.event.Slot;
import allocator.http.words.Account;
import allocator.http.words.Explanations;
import allocator.round.Reason;
import allocator.wire.avro.Outcomes;
import allocator.wire.avro.TaskSpecs;
import allocator.wire.json.FlatJson;
import allocator.wire.json.SpecChanges;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A task, as the look-ups answer. */
final class TaskViews {
  private TaskViews() {}

  static Optional<ObjectNode> of(String name, Zone zone, String id, long now) {
    TaskEntry task = zone.task(id, now);
    if (task == null) {
      return Optional.empty();
    }
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("zone", name).put("taskId", id);
    if (task.isSite()) {
      SiteViews.add(json, zone, task, now);
    } else {
      addWhole(json, zone, task, now);
    }
    if (task.published() != null) {
      json.put("publishedAt", iso(task.publishedAt())).setAll(specOf(task));
    }
    task.lateResults()
        .forEach(
            late ->
                json.withArrayProperty("lateResults").add(FlatJson.flatten(Outcomes.toAvro(late))));
    StopViews.mark(json, task);
    addHistory(json.putArray("history"), task);
    return Optional.of(json);
  }

  /** Where a task that is no site stands. */
  static void addWhole(ObjectNode json, Zone zone, TaskEntry task, long now) {
    if (task.readings().isEmpty()) {
      addStanding(json, zone, task, now);
    } else {
      addReadings(json, zone, task, now);
    }
    Visit visit = task.visit();
    json.put("seriesId", task.seriesId())
        .put("dueAt", visit == null ? null : iso(visit.dueAt()))
        .put("waitsFor", task.waits() ? task.awaited() : null)
        .put("retryAt", task.waits() && task.retryAt() > now ? iso(task.retryAt()) : null)
        .removeNulls();
  }

  private static void addHistory(ArrayNode history, TaskEntry task) {
    for (Happening each : task.history()) {
      ObjectNode item =
          history.addObject().put("time", iso(each.time())).put("event", each.kind().name());
      item.put("workerId", each.workerId());
      if (each.kind() == Happening.Kind.REVOKED) {
        item.put("reason", each.detail()).put("note", each.note());
      } else if (each.kind() == Happening.Kind.REVISED) {
        item.put("revision", Integer.parseInt(requireNonNull(each.detail())));
      }
      item.put("by", each.by()).removeNulls();
      each.changes()
          .forEach(change -> item.withArrayProperty("changes").add(SpecChanges.toJson(change)));
    }
    if (task.published() != null) {
      // A cancel may have overtaken the publish.
      int earlier =
          (int) task.history().stream().takeWhile(each -> each.time() < task.publishedAt()).count();
      history
          .insertObject(earlier)
          .put("time", iso(task.publishedAt()))
          .put("event", "PUBLISHED")
          .put("by", task.publishedBy())
          .removeNulls();
    }
  }

  /** Returns the spec as a publish would state it. An edit starts from this. */
  static ObjectNode specOf(TaskEntry task) {
    return FlatJson.inFull(TaskSpecs.toAvro(task.spec()));
  }

  /** Returns why a task waits with no place in the plan, or expired. */
  static @Nullable String reasonOf(Zone zone, TaskEntry task, long now) {
    return task.status() == TaskEntry.Status.EXPIRED
        ? ExpiryCauses.nameOf(task.reason())
        : unplaced(zone, task)
            .findFirst()
            .map(part -> zone.whyWaiting(part, now).name())
            .orElse(null);
  }

  /** Returns its readings that wait for a worker with no place in the plan. */
  static Stream<TaskEntry> unplaced(Zone zone, TaskEntry task) {
    return Readings.parts(task).stream()
        .filter(part -> zone.needsWorker(part) && part.tentative() == null);
  }

  /** Where a task with one reading, or one reading of a task, stands. */
  private static void addStanding(ObjectNode json, Zone zone, TaskEntry task, long now) {
    TaskEntry.Tentative place = task.tentative();
    Slot planned = place == null ? null : zone.tentativeRoute(place.workerId(), now).get(task.id());
    Reason reason =
        zone.needsWorker(task) && planned == null
            ? zone.whyWaiting(task, now)
            : task.status() == TaskEntry.Status.EXPIRED ? task.reason() : null;
    json.put("state", stateOf(task));
    if (planned != null) {
      Explanations.ofTentative(planned, zone.settings()).addTo(json);
      addSlot(json.putObject("tentative").put("workerId", planned.workerId()), planned);
    } else {
      Explanations.of(zone, task, reason, now).addTo(json);
    }
    if (reason != null || task.endedWithPredecessor()) {
      json.put("reason", ExpiryCauses.nameOf(reason));
    }
    Slot ahead = task.isAssigned() ? task.slot() : planned;
    Double chance =
        ahead == null || task.spec().deadline() == null
            ? null
            : zone.chancesOf(ahead.workerId(), now).get(task.id());
    if (chance != null) {
      json.put("chanceOnTime", Learned.rounded(chance));
    }
    Slot slot = task.status() == TaskEntry.Status.COMPLETED ? task.actualSlot() : task.slot();
    if (slot != null) {
      addSlot(json.put("workerId", slot.workerId()), slot);
      Result result = task.isCompleted() ? Work.of(task).result() : null;
      if (result != null) {
        json.put("result", result.text()).put("metersAway", result.metersAway()).removeNulls();
      }
    }
  }

  /** The whole task speaks through its first reading that stands as it does. */
  private static void addReadings(ObjectNode json, Zone zone, TaskEntry task, long now) {
    ArrayNode each = JsonNodeFactory.instance.arrayNode();
    Readings.parts(task).forEach(part -> addStanding(each.addObject(), zone, part, now));
    JsonNode telling =
        each.valueStream()
            .filter(part -> part.path("state").asText().equals(stateOf(task)))
            .min(comparing(part -> !part.has("reason")))
            .orElseThrow();
    Explanations.ofReadings(task, Account.in(telling)).addTo(json.put("state", stateOf(task)));
    if (telling.has("reason")) {
      json.set("reason", telling.get("reason"));
    }
    if (each.valueStream()
            .allMatch(
                part -> part.has("chanceOnTime") || part.path("state").asText().equals("COMPLETED"))
        && !task.status().hasEnded()) {
      json.put(
          "chanceOnTime",
          Learned.rounded(
              each.valueStream()
                  .mapToDouble(part -> part.path("chanceOnTime").asDouble(1))
                  .reduce(1, (all, one) -> all * one)));
    }
    json.put("readingsMade", Readings.made(task)).set("eachReading", each);
  }

  static String stateOf(TaskEntry task) {
    return task.status() == TaskEntry.Status.ASSUMED_COMPLETED ? "COMPLETED" : task.status().name();
  }
}
