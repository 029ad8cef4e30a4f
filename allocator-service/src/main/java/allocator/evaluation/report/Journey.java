package allocator.evaluation.report;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.event.Slot;
import allocator.evaluation.figures.ZoneHistory;
import allocator.pages.Timeline;
import allocator.roads.RoadMap;
import allocator.round.Assignment;
import allocator.round.Place;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One worker's part of a plan.
 *
 * @param worker the worker
 * @param stops its tasks, in order
 * @param wayHome the seconds from its last task to its end place
 */
record Journey(Worker worker, List<Stop> stops, int wayHome) {
  /** A task with its assignment, and where it is done, if that is known. */
  record Stop(Task task, Assignment assignment, @Nullable Place place) {}

  /** Returns one for each worker, by id. */
  static List<Journey> of(Round round, Plan plan) {
    Map<String, Task> tasks =
        round.tasks().stream().collect(Collectors.toMap(Task::id, task -> task));
    Map<String, List<Assignment>> byWorker =
        plan.assignments().stream().collect(Collectors.groupingBy(Assignment::workerId));
    List<Journey> journeys = new ArrayList<>();
    for (Worker worker : round.workers().stream().sorted(comparing(Worker::id)).toList()) {
      RouteClock clock = new RouteClock(worker, round.travel());
      List<Stop> stops = new ArrayList<>();
      for (Assignment each : byWorker.getOrDefault(worker.id(), List.of())) {
        Task task = requireNonNull(tasks.get(each.taskId()));
        clock.visit(task, each.phase());
        stops.add(new Stop(task, each, clock.place()));
      }
      journeys.add(new Journey(worker, stops, stops.isEmpty() ? 0 : clock.wayHome()));
    }
    return journeys;
  }

  /** Returns the points that it passes, from its start to its end; none if it has no task. */
  List<Place> path(@Nullable RoadMap roads) {
    return roads == null ? places() : roads.along(places());
  }

  /** Returns one for each shift of a replayed zone that has a task, up to so many stops in all. */
  static List<Journey> of(ZoneHistory history, int mostStops) {
    Map<String, List<Slot>> byWorker =
        history.stops.keySet().stream()
            .sorted(comparingLong(Slot::start).thenComparing(Slot::workerId))
            .limit(mostStops)
            .collect(Collectors.groupingBy(Slot::workerId));
    List<Journey> journeys = new ArrayList<>();
    for (Shift shift : history.shifts) {
      List<Stop> stops = new ArrayList<>();
      for (Slot slot : byWorker.getOrDefault(shift.online().key(), List.of())) {
        Task task = requireNonNull(history.stops.get(slot));
        if (slot.start() >= shift.start()
            && slot.setOff() < Math.min(shift.until(), shift.endedAt())) {
          Assignment untimed =
              new Assignment(task.id(), slot.workerId(), slot.phase(), 0, 0, slot.travelSeconds());
          stops.add(new Stop(task, untimed, task.place()));
        }
      }
      if (!stops.isEmpty()) {
        journeys.add(new Journey(Projection.worker(shift.spec()), stops, 0));
      }
    }
    return journeys;
  }

  List<Place> places() {
    return stops.isEmpty()
        ? List.of()
        : Stream.of(
                Stream.ofNullable(worker.place()),
                stops.stream().flatMap(stop -> Stream.ofNullable(stop.task.place())),
                Stream.ofNullable(worker.endPlace()))
            .flatMap(places -> places)
            .toList();
  }

  long travelSeconds() {
    return wayHome + stops.stream().mapToLong(stop -> stop.assignment.travelSeconds()).sum();
  }

  /** Returns the seconds that its tasks waited, each from when it could first start. */
  long waitSeconds() {
    return stops.stream()
        .mapToLong(stop -> stop.assignment.startSeconds() - Timing.opens(stop.task))
        .sum();
  }

  void addTo(Timeline timeline) {
    int free = Timing.routeStart(worker);
    timeline.addShift(worker.id(), 1000L * free, 1000L * (free + worker.onlineSeconds()));
    for (Stop stop : stops) {
      Assignment each = stop.assignment;
      int setOff = each.startSeconds() - each.travelSeconds();
      timeline.addWaiting(worker.id(), 1000L * free, 1000L * setOff);
      timeline.addTravel(worker.id(), 1000L * setOff, 1000L * each.startSeconds());
      addTask(timeline, each);
      free = each.endSeconds();
    }
    timeline.addTravel(worker.id(), 1000L * free, 1000L * (free + wayHome));
  }

  /** Adds the task alone, without the way to it. */
  static void addTask(Timeline timeline, Assignment task) {
    long start = 1000L * task.startSeconds();
    long end = 1000L * task.endSeconds();
    timeline.addTask(task.taskId(), new Slot(task.workerId(), task.phase(), start, end));
  }
}
