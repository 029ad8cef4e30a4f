package allocator.http.board;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Slot;
import allocator.pages.Timeline;
import allocator.round.Place;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the console draws of one zone, in the forms that its charts take. */
public final class Board {
  private static final int MOST_WORKERS = 2_000;
  private static final int MOST_TASKS = 10_000;
  private static final int MOST_PLACES = 2_000;

  private Board() {}

  /** Adds it to the zone's totals. */
  public static ObjectNode addTo(ObjectNode json, Zone zone, long now) {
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
        if (tasks++ < MOST_TASKS) {
          timeline.addTask(task.id(), requireNonNull(task.slot()));
        }
      }
      Map<String, Slot> route =
          tentative < MOST_TASKS ? zone.tentativeRoute(worker.id(), now) : Map.of();
      route.forEach(timeline::addTentative);
      tentative += route.size();
      map.addWorker(worker, route.keySet());
    }
    for (TaskEntry task : FleetMap.tasksOf(zone).toList()) {
      add(
          task.status() == TaskEntry.Status.WAITING ? waitingPlaces : assignedPlaces,
          task.id(),
          task.spec().place());
    }
    map.addTasks(MOST_TASKS);
    json.set("map", map.json);
    return json.put("shownWorkers", shown.size())
        .put("shownTasks", Math.min(tasks, MOST_TASKS))
        .set("timeline", timeline.toJson());
  }

  private static void add(ArrayNode points, String id, @Nullable Place place) {
    if (place != null && points.size() < MOST_PLACES) {
      points.addArray().add(place.lon()).add(place.lat()).add(id);
    }
  }
}
