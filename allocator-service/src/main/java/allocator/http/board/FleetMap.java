package allocator.http.board;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.StopOutlook;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Series;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.http.attention.StaleSites;
import allocator.http.words.Explanations;
import allocator.http.words.StopWords;
import allocator.http.words.Wait;
import allocator.http.words.Waits;
import allocator.roads.RoadMap;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.schedule.Timing;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A zone's workers, sites and live tasks, with their places and routes. */
final class FleetMap {
  /** With more live tasks than this, legs are drawn straight even on a map. */
  private static final int MOST_LEGS_ON_ROADS = 400;

  private static final int MOST_RESULT_CHARACTERS = 80;

  final ObjectNode json = JsonNodeFactory.instance.objectNode();

  private final ArrayNode workers = json.putArray("workers");
  private final Zone zone;
  private final long now;
  private final @Nullable RoadMap roads;

  FleetMap(Zone zone, long now) {
    this.zone = zone;
    this.now = now;
    roads =
        zone.assignedCount() + zone.tentativeCount() > MOST_LEGS_ON_ROADS
            ? null
            : RoadMap.of(zone.settings().travel());
  }

  void addWorker(WorkerEntry worker, Legs legs, StopOutlook outlook) {
    List<TaskEntry> queue = zone.queueOf(worker.id());
    ObjectNode item =
        workers.addObject().put("id", worker.id()).put("state", stateOf(worker, queue));
    addPlace(item, worker.place());
    worker.lastShift().spec().sensors().stream().sorted().forEach(item.putArray("sensors")::add);
    List<Place> published = through(worker.place(), legs.published());
    List<Place> ahead =
        through(published.isEmpty() ? null : published.get(published.size() - 1), legs.planned());
    addLine(item.putArray("published"), roads == null ? published : roads.along(published));
    addLine(item.putArray("tentative"), roads == null ? ahead : roads.along(ahead));
    addStops(item, worker, legs, outlook);
  }

  private void addStops(ObjectNode item, WorkerEntry worker, Legs legs, StopOutlook outlook) {
    Battery battery = outlook.battery();
    if (battery != null) {
      addLine(item.putArray("base"), List.of(battery.base()));
      item.put("leftSeconds", Math.max(0, battery.leftAt(now)));
      for (List<Place> way : legs.waysToBase(worker.place())) {
        addLine(
            item.withArrayProperty("toBase").addArray(), roads == null ? way : roads.along(way));
      }
    }
    TaskEntry current = StopWords.underWay(zone, worker.id(), now);
    if (current != null) {
      item.put("stop", requireNonNull(current.stopKind()).name());
    }
    legs.all()
        .skip(current == null ? 0 : 1)
        .filter(leg -> leg.stop() != null)
        .findFirst()
        .ifPresent(
            leg ->
                item.putObject("nextStop")
                    .put("stop", requireNonNull(leg.stop()).name())
                    .put("start", leg.slot().start()));
    if (outlook.leaveAt() != null) {
      item.put("leaveAt", outlook.leaveAt());
    }
  }

  /**
   * Those that need a dispatcher come first: with no place in the plan, urgent, and old. It has no
   * waits to ask in a zone that is set aside.
   */
  void addTasks(List<TaskEntry> live, @Nullable Waits waits, int most) {
    ArrayNode tasks = json.putArray("tasks");
    Comparator<TaskEntry> order =
        Comparator.<TaskEntry, Boolean>comparing(task -> unplaced(task).isEmpty())
            .thenComparingInt(task -> -task.spec().priority())
            .thenComparingLong(TaskEntry::opensAt)
            .thenComparing(TaskEntry::id);
    for (TaskEntry task : live.stream().sorted(order).limit(most).toList()) {
      ObjectNode item = tasks.addObject().put("id", task.id()).put("state", stateOf(task));
      addPlace(item, task.spec().place());
      unplaced(task).ifPresent(part -> addWait(item, part, waits));
      if (task.spec().priority() == Limits.MAX_PRIORITY) {
        item.put("urgent", true);
      }
      putIfKnown(item, "seriesId", task.seriesId());
      putIfKnown(item, "after", task.awaited());
      putIfKnown(item, "workerId", Readings.nextWorker(task));
      if (task.deadline() != Timing.NEVER) {
        item.put("deadline", task.deadline());
      }
    }
  }

  /** The one that went stale first comes first. */
  void addSites(List<TaskEntry> live, int most) {
    ArrayNode sites = json.putArray("sites");
    Comparator<TaskEntry> order =
        Comparator.comparingLong(StaleSites::staleFrom).thenComparing(TaskEntry::id);
    for (TaskEntry site : live.stream().sorted(order).limit(most).toList()) {
      ObjectNode item = sites.addObject().put("id", site.id());
      addPlace(item, site.spec().place());
      item.put("periodSeconds", requireNonNull(site.spec().repeat()).seconds())
          .put("fresh", site.isFresh(now));
      Series series = site.progress();
      if (!series.latest().isEmpty()) {
        item.put("ageSeconds", (now - series.readAt()) / 1000);
        String result = series.latest().get(0).result();
        putIfKnown(item, "result", result == null ? null : cut(result));
      }
    }
  }

  static String stateOf(TaskEntry task) {
    return unplaced(task).isPresent() ? "waiting" : task.waits() ? "planned" : "assigned";
  }

  private static void addWait(ObjectNode item, TaskEntry part, @Nullable Waits waits) {
    Wait wait = waits == null ? null : waits.of(part);
    Reason reason = wait == null ? part.reason() : wait.reason();
    putIfKnown(item, "reason", reason == null ? null : reason.name());
    item.put("why", wait == null ? "the zone has stopped" : wait.brief());
  }

  private static String cut(String text) {
    return text.codePointCount(0, text.length()) <= MOST_RESULT_CHARACTERS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MOST_RESULT_CHARACTERS - 1)) + "…";
  }

  private static void putIfKnown(ObjectNode item, String name, @Nullable String value) {
    if (value != null) {
      item.put(name, value);
    }
  }

  /** Writes each point's latitude and then its longitude, to about a metre. */
  static void addLine(ArrayNode numbers, List<Place> line) {
    line.forEach(
        place ->
            numbers
                .add(Math.rint(place.lat() * 1e5) / 1e5)
                .add(Math.rint(place.lon() * 1e5) / 1e5));
  }

  private static Optional<TaskEntry> unplaced(TaskEntry task) {
    for (TaskEntry part : Readings.parts(task)) {
      if (part.status() == TaskEntry.Status.WAITING && part.tentative() == null) {
        return Optional.of(part);
      }
    }
    return Optional.empty();
  }

  private String stateOf(WorkerEntry worker, List<TaskEntry> queue) {
    if (worker.isSilent() || Explanations.isLate(zone, worker.id(), now)) {
      return worker.isSilent() ? "silent" : "late";
    }
    return queue.stream().anyMatch(entry -> !entry.isStop())
            || StopWords.underWay(zone, worker.id(), now) != null
        ? "busy"
        : Math.max(worker.freeAt(), worker.lastShift().startsAt()) > now ? "paused" : "free";
  }

  private static List<Place> through(@Nullable Place start, List<Legs.Leg> legs) {
    return Stream.concat(
            Stream.ofNullable(start), legs.stream().flatMap(leg -> Stream.ofNullable(leg.place())))
        .toList();
  }

  private static void addPlace(ObjectNode item, @Nullable Place place) {
    if (place != null) {
      addLine(item.putArray("at"), List.of(place));
    }
  }
}
