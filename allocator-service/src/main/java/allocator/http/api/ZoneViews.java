package allocator.http.api;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Shift;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.WorkerEntry;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.round.Worker;
import allocator.schedule.Timing;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A zone, a task or a worker, as the look-ups answer. */
final class ZoneViews {
  /** With more tasks waiting, the totals use each one's reason from the last round. */
  private static final int MOST_FRESH_REASONS = 10_000;

  private ZoneViews() {}

  static ObjectNode totals(String name, Zone zone) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("zone", name)
        .put("waitingTasks", zone.waitingCount())
        .put("assignedTasks", zone.assignedCount())
        .put("onlineWorkers", zone.onlineCount())
        .put("round", zone.head().round());
  }

  static ObjectNode zone(String name, Zone zone, long now) {
    Map<Reason, Integer> counts = new EnumMap<>(Reason.class);
    boolean fresh = zone.waitingCount() <= MOST_FRESH_REASONS;
    for (TaskEntry task : zone.liveTasks()) {
      if (task.status() == TaskEntry.Status.WAITING) {
        Reason last = task.reason();
        counts.merge(fresh || last == null ? zone.whyWaiting(task, now) : last, 1, Integer::sum);
      }
    }
    ObjectNode json = totals(name, zone);
    ObjectNode waiting = json.putObject("waiting");
    counts.forEach((reason, count) -> waiting.put(reason.name(), count));
    return json;
  }

  static Optional<ObjectNode> task(String name, Zone zone, String id, long now) {
    TaskEntry task = zone.task(id, now);
    if (task == null) {
      return Optional.empty();
    }
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("zone", name)
            .put("taskId", id)
            .put(
                "state",
                (task.status() == TaskEntry.Status.ASSUMED_COMPLETED
                        ? TaskEntry.Status.COMPLETED
                        : task.status())
                    .name());
    Reason reason =
        task.status() == TaskEntry.Status.WAITING
            ? zone.whyWaiting(task, now)
            : task.status() == TaskEntry.Status.EXPIRED ? task.reason() : null;
    json.put("explanation", Explanations.of(zone, task, reason, now));
    if (reason != null) {
      json.put("reason", reason.name());
    }
    if (task.published() != null) {
      json.put("publishedAt", iso(task.publishedAt()))
          .put("durationSeconds", task.task().durationSeconds())
          .put("priority", task.task().priority());
      if (task.deadline() != Timing.NEVER) {
        json.put("deadline", iso(task.deadline()));
      }
      addSensorsAndPlace(json, task.task().sensors(), task.task().place());
    }
    Slot slot = task.slot();
    if (slot != null) {
      addSlot(json.put("workerId", slot.workerId()), slot);
    }
    return Optional.of(json);
  }

  static Optional<ObjectNode> worker(String name, Zone zone, String id, long now) {
    WorkerEntry entry = zone.worker(id);
    if (entry == null) {
      return Optional.empty();
    }
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("zone", name)
            .put("workerId", id)
            .put("state", entry.isOnline() ? "ONLINE" : "OFFLINE");
    json.put("explanation", Explanations.of(zone, entry, now));
    if (entry.isOnline() && entry.isSilent()) {
      json.put("silent", true).put("silentSince", iso(entry.silentSince()));
    } else if (zone.isLate(id, now)) {
      json.put("late", true);
    }
    Shift shift = entry.shift();
    if (shift != null) {
      Worker worker = shift.online().worker();
      ObjectNode stay =
          json.putObject("shift")
              .put("start", iso(shift.start()))
              .put("onlineUntil", iso(shift.until()))
              .put("willing", zone.settings().policy().isWilling(shift.possibility()))
              .put("asked", shift.asked());
      if (shift.possibility() != null) {
        stay.put("possibility", shift.possibility());
      }
      if (!entry.isOnline()) {
        stay.put("endedAt", iso(shift.endedAt()));
      }
      addSensorsAndPlace(stay, worker.sensors(), worker.place());
      if (worker.radiusMeters() != null) {
        stay.put("radiusMeters", worker.radiusMeters());
      }
      if (worker.maxExtensionSeconds() != null) {
        stay.put("maxExtensionSeconds", worker.maxExtensionSeconds());
      }
    }
    ArrayNode queue = json.putArray("queue");
    zone.queueOf(id)
        .forEach(
            task ->
                addSlot(queue.addObject().put("taskId", task.id()), requireNonNull(task.slot())));
    return Optional.of(json);
  }

  static String iso(long time) {
    return Instant.ofEpochMilli(time).toString();
  }

  private static void addSlot(ObjectNode json, Slot slot) {
    json.put("phase", slot.phase().name())
        .put("start", iso(slot.start()))
        .put("end", iso(slot.end()));
  }

  private static void addSensorsAndPlace(
      ObjectNode json, Set<String> sensors, @Nullable Place place) {
    new TreeSet<>(sensors).forEach(json.putArray("sensors")::add);
    if (place != null) {
      json.put("lat", place.lat()).put("lon", place.lon());
    }
  }
}
