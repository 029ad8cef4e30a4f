package allocator.http.api;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.http.words.Explanations;
import allocator.http.words.Words;
import allocator.round.Reason;
import allocator.schedule.Timing;
import allocator.streams.SetAside;
import allocator.streams.ZoneTotals;
import allocator.wire.avro.SharedFields;
import allocator.wire.avro.ShiftSpecs;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A zone or a worker, as the look-ups answer. */
final class ZoneViews {
  /** With more tasks waiting, the totals use the reason that the rounds have stored with each. */
  private static final int MOST_FRESH_REASONS = 10_000;

  private ZoneViews() {}

  static ObjectNode totals(ZoneTotals zone) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("zone", zone.zone())
            .put("waitingTasks", zone.waiting())
            .put("assignedTasks", zone.assigned())
            .put("onlineWorkers", zone.online())
            .put("round", zone.round())
            .put("mode", zone.mode().toString())
            .put("tentativeTasks", zone.tentative());
    if (zone.sites() > 0) {
      json.put("sites", zone.sites())
          .put("freshSites", zone.freshSites())
          .put("shareFresh", Learned.rounded((double) zone.freshSites() / zone.sites()));
    }
    return withSetAside(json, zone);
  }

  /** Says in a look-up that its zone is set aside, if it is. */
  static ObjectNode withSetAside(ObjectNode json, ZoneTotals zone) {
    SetAside aside = zone.setAside();
    if (aside != null) {
      json.putObject("setAside")
          .put("since", iso(aside.since()))
          .put("cause", aside.cause())
          .put("keptInputs", zone.keptInputs());
    }
    return json;
  }

  static ObjectNode zone(ZoneCopy copy) {
    Map<Reason, Integer> counts = new EnumMap<>(Reason.class);
    // What failed in the round of a zone that is set aside may fail here too.
    boolean fresh =
        copy.totals().setAside() == null && copy.totals().waiting() <= MOST_FRESH_REASONS;
    Zone fleet = copy.entries().toFleet(copy.totals().zone());
    for (TaskEntry whole : copy.entries().liveTasks()) {
      List<TaskEntry> unplaced = TaskViews.unplaced(fleet, whole).toList();
      if (!unplaced.isEmpty()) {
        TaskEntry task = unplaced.get(0);
        Reason reason =
            fresh
                ? fleet.whyWaiting(task, copy.now())
                : task.reason() != null ? task.reason() : fleet.roughlyWhyWaiting(task, copy.now());
        counts.merge(reason, unplaced.size(), Integer::sum);
      }
    }
    ObjectNode json = totals(copy.totals());
    ObjectNode waiting = json.putObject("waiting");
    counts.forEach((reason, count) -> waiting.put(reason.name(), count));
    Learned.addOfZone(json, fleet);
    return json;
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
    Explanations.of(zone, entry, now).addTo(json);
    if (entry.isOnline() && entry.isSilent()) {
      json.put("silent", true).put("silentSince", iso(entry.silentSince()));
    } else if (Explanations.isLate(zone, id, now)) {
      json.put("late", true);
    }
    if (entry.freeAt() > now) {
      json.put("freeAt", iso(entry.freeAt()));
    }
    if (zone.timeOutOf(id) != Timing.NEVER) {
      json.put("timeOutAt", iso(zone.timeOutOf(id)));
    }
    if (entry.isOnline() && Explanations.isOffRoad(zone, entry)) {
      json.put("offRoad", true);
    }
    Sighting seen = entry.position();
    if (seen != null && seen.place() != null) {
      json.putObject("position")
          .put("time", iso(seen.time()))
          .put("lat", seen.place().lat())
          .put("lon", seen.place().lon());
    }
    if (entry.shift() != null) {
      addShift(json.putObject("shift"), entry, zone.settings());
    }
    Learned.addOfWorker(json, zone, id);
    ArrayNode queue = json.putArray("queue");
    zone.queueOf(id).forEach(task -> addStop(queue, task, task.assignment()));
    if (zone.settings().plansRoutes()) {
      ArrayNode route = json.putArray("tentative");
      zone.tentativeRoute(id, now)
          .forEach((taskId, slot) -> addStop(route, requireNonNull(zone.task(taskId, now)), slot));
    }
    StopViews.addOutlook(json, zone, entry, now);
    return Optional.of(json);
  }

  private static void addStop(ArrayNode stops, TaskEntry task, Slot slot) {
    ObjectNode json = TaskViews.specOf(task).retain(SharedFields.OF_ASSIGNMENTS.names());
    addSlot(json, slot);
    StopViews.mark(json, task);
    stops.add(json.put("seriesId", task.seriesId()).removeNulls());
  }

  private static void addShift(ObjectNode json, WorkerEntry entry, Settings settings) {
    Shift shift = entry.lastShift();
    json.setAll(fieldsOf(shift.spec()));
    json.remove(ShiftSpecs.SHOWN_OTHERWISE);
    json.put("start", iso(shift.begins()))
        .put("onlineUntil", iso(shift.until()))
        .put("willing", settings.policy().isWilling(shift.possibility()))
        .put("asked", shift.asked())
        .put("possibility", shift.possibility())
        .put("endedAt", entry.isOnline() ? null : iso(shift.endedAt()))
        .put("speedKmh", settings.speedOf(shift.spec()))
        .removeNulls();
    // Sent again with some fields changed, it edits the shift, and outdates no other event.
    json.putObject("online")
        .put("type", "WorkerOnline")
        .put("time", iso(shift.updatedAt()))
        .<ObjectNode>setAll(fieldsOf(shift.spec()))
        .removeNulls();
  }

  /** A shift that states no stops has none of their fields. */
  private static ObjectNode fieldsOf(ShiftSpec spec) {
    ObjectNode json = FlatJson.inFull(ShiftSpecs.toAvro(spec));
    if (spec.breaks().isEmpty()) {
      json.remove("breaks");
    }
    if (spec.enduranceSeconds() == null && spec.rechargeSeconds() == 0) {
      json.remove("rechargeSeconds");
    }
    return json;
  }

  static String iso(long time) {
    return Words.iso(time);
  }

  static void addSlot(ObjectNode json, Slot slot) {
    json.put("phase", slot.phase().name())
        .put("start", iso(slot.start()))
        .put("end", iso(slot.end()));
    if (slot.travelSeconds() > 0) {
      json.put("travelSeconds", slot.travelSeconds());
    }
  }
}
