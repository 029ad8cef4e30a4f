package allocator.http.board;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.StopOutlook;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Slot;
import allocator.http.attention.Attention;
import allocator.http.words.Waits;
import allocator.pages.Timeline;
import allocator.round.Place;
import allocator.schedule.StopKind;
import allocator.streams.SetAside;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the console draws of one zone, in the forms that its charts take. */
public final class Board {
  private static final int MOST_WORKERS = 2_000;
  private static final int MOST_TASKS = 10_000;
  private static final int MOST_PLACES = 2_000;
  private static final int MOST_SITES = 10_000;
  private static final int MOST_OFF_SHIFT = 500;

  private Board() {}

  /**
   * Adds it to the zone's totals. What failed in a zone that is set aside may fail here too, so no
   * route of that is timed, and no reason is sought.
   */
  public static ObjectNode addTo(
      ObjectNode json, String name, Zone zone, @Nullable SetAside aside, long now) {
    Waits waits = new Waits(zone, now);
    List<TaskEntry> live = zone.liveTasks().stream().filter(task -> !task.isStop()).toList();
    List<TaskEntry> liveTasks = live.stream().filter(task -> !task.isSite()).toList();
    json.put("now", now);
    ObjectNode places = json.putObject("places");
    ArrayNode workerPlaces = places.putArray("Workers");
    ArrayNode assignedPlaces = places.putArray("Assigned tasks");
    ArrayNode waitingPlaces = places.putArray("Waiting tasks");
    List<WorkerEntry> shown =
        zone.workers().stream()
            .filter(WorkerEntry::isOnline)
            .sorted(Comparator.comparing(WorkerEntry::id))
            .limit(MOST_WORKERS)
            .toList();
    Timeline timeline = new Timeline();
    FleetMap map = new FleetMap(zone, now);
    int tasks = 0;
    int tentative = 0;
    for (WorkerEntry worker : shown) {
      timeline.addShift(worker.id(), worker.lastShift().begins(), worker.lastShift().until());
      add(workerPlaces, worker.id(), worker.place());
      for (TaskEntry task : zone.queueOf(worker.id())) {
        if (!task.isStop() && tasks++ < MOST_TASKS) {
          timeline.addTask(task.id(), requireNonNull(task.slot()));
        }
      }
      boolean isTimed = tentative < MOST_TASKS && aside == null;
      Map<String, Slot> route = isTimed ? zone.tentativeRoute(worker.id(), now) : Map.of();
      StopOutlook outlook =
          isTimed ? zone.stopsOf(worker.id(), now) : new StopOutlook(null, List.of(), null);
      Legs legs = Legs.of(zone, worker.id(), route, outlook, now);
      route.forEach(timeline::addTentative);
      for (Legs.Leg leg : legs.all().toList()) {
        StopKind stop = leg.stop();
        if (stop != null) {
          // With no label, a click on it opens its worker.
          timeline.addStop(stop, "", leg.slot());
        }
      }
      tentative += legs.planned().size();
      map.addWorker(worker, legs, outlook);
    }
    for (TaskEntry task : liveTasks) {
      add(
          task.status() == TaskEntry.Status.WAITING ? waitingPlaces : assignedPlaces,
          task.id(),
          task.spec().place());
    }
    map.addTasks(liveTasks, aside == null ? waits : null, MOST_TASKS);
    map.addSites(live.stream().filter(TaskEntry::isSite).toList(), MOST_SITES);
    json.set("map", map.json);
    json.set(
        "attention",
        (aside == null ? Attention.of(name, waits) : Attention.ofSetAside(name, aside)).toJson());
    json.set("sensors", SensorNeeds.of(live, zone.workers()));
    addCounts(json.putObject("counts"), liveTasks);
    zone.workers().stream()
        .filter(worker -> !worker.isOnline())
        .map(WorkerEntry::id)
        .sorted()
        .limit(MOST_OFF_SHIFT)
        .forEach(json.putArray("offShift")::add);
    return json.put("shownWorkers", shown.size())
        .put("shownTasks", Math.min(tasks, MOST_TASKS))
        .set("timeline", timeline.toJson());
  }

  private static void addCounts(ObjectNode counts, List<TaskEntry> tasks) {
    Map<String, Long> byState =
        tasks.stream()
            .filter(task -> task.visit() == null)
            .collect(Collectors.groupingBy(FleetMap::stateOf, Collectors.counting()));
    List.of("waiting", "planned", "assigned")
        .forEach(state -> counts.put(state, byState.getOrDefault(state, 0L)));
  }

  private static void add(ArrayNode points, String id, @Nullable Place place) {
    if (place != null && points.size() < MOST_PLACES) {
      points.addArray().add(place.lon()).add(place.lat()).add(id);
    }
  }
}
