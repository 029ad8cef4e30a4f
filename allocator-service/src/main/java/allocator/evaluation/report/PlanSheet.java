package allocator.evaluation.report;

import allocator.output.Table;
import allocator.roads.RoadMap;
import allocator.round.Assignment;
import allocator.round.Mode;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Unassigned;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A plan as a sheet to hand to its workers: each one's stops in order, by the clock.
 *
 * @param clock the time of day at which the round starts
 */
record PlanSheet(Round round, Plan plan, LocalTime clock) {
  private static final int DAY_SECONDS = 86_400;

  Table stops(List<Journey> journeys) {
    Table table = new Table("Worker", "Stop", "Task", "Sets off", "Starts", "Ends", "Remark");
    for (Journey journey :
        journeys.stream()
            .sorted(Comparator.comparing(each -> each.worker().id(), Wording.BY_NAME))
            .toList()) {
      int number = 0;
      int free = 0;
      for (Journey.Stop stop : journey.stops()) {
        Assignment each = stop.assignment();
        free = each.endSeconds();
        table.add(
            each.workerId(),
            String.valueOf(++number),
            each.taskId(),
            time(each.startSeconds() - each.travelSeconds()),
            time(each.startSeconds()),
            time(free),
            remark(each));
      }
      if (number == 0) {
        table.add(journey.worker().id(), "", "", "", "", "", "No task");
      } else if (journey.worker().endPlace() != null) {
        table.add(
            journey.worker().id(),
            "Home",
            "",
            time(free),
            "",
            time(free + journey.wayHome()),
            "The way to the end place");
      }
    }
    return table;
  }

  /** In fill mode a duration includes any travel. */
  Table queues() {
    Table table = new Table("Worker", "Task", "Starts", "Ends", "Remark");
    plan.assignments()
        .forEach(
            each ->
                table.add(
                    each.workerId(),
                    each.taskId(),
                    time(each.startSeconds()),
                    time(each.endSeconds()),
                    remark(each)));
    return table;
  }

  Table leftOut() {
    Table table = new Table("Task", "Why");
    Set<String> offRoad =
        round.tasks().stream()
            .filter(task -> !RouteClock.joins(round.travel(), null, task.place()))
            .map(Task::id)
            .collect(Collectors.toSet());
    for (Unassigned each : plan.unassigned()) {
      boolean isOffRoad = each.reason() == Reason.OUT_OF_REACH && offRoad.contains(each.taskId());
      table.add(each.taskId(), isOffRoad ? "Too far from any road" : whyLeft(each.reason()));
    }
    return table;
  }

  /** Says how the workers get about. */
  String travel() {
    List<Double> speeds =
        round.workers().stream()
            .map(Worker::speedKmh)
            .filter(Objects::nonNull)
            .distinct()
            .sorted()
            .toList();
    RoadMap roads = RoadMap.of(round.travel());
    if (roads != null) {
      return "Along the roads of the map, by " + roads.vehicle() + ".";
    } else if (plan.mode() == Mode.FILL || speeds.isEmpty()) {
      return "It takes no time of its own.";
    }
    String fastest =
        speeds.size() > 1 ? " to " + Wording.number(speeds.get(speeds.size() - 1)) : "";
    return "In straight lines, at " + Wording.number(speeds.get(0)) + fastest + " km/h.";
  }

  String answer() {
    long busy = plan.assignments().stream().map(Assignment::workerId).distinct().count();
    int end = plan.assignments().stream().mapToInt(Assignment::endSeconds).max().orElse(0);
    String tasks = Wording.count(round.tasks().size(), "task");
    String ends =
        clock.equals(LocalTime.MIDNIGHT)
            ? Wording.duration((end + 59L) / 60 * 60) + " after the start"
            : "at " + time(end);
    return busy == 0
        ? "None of " + tasks + " can be done."
        : Wording.count(busy, "worker")
            + (busy == 1 ? " does " : " do ")
            + plan.assignments().size()
            + " of "
            + tasks
            + ", and the last task ends "
            + ends
            + ".";
  }

  static String whyLeft(Reason reason) {
    return Wording.cause(reason.name());
  }

  private static String remark(Assignment each) {
    return each.phase() == Phase.ELASTIC ? "Runs past the shift" : "";
  }

  private String time(int seconds) {
    int total = clock.toSecondOfDay() + seconds;
    String time =
        String.format(
            Locale.ROOT, "%02d:%02d:%02d", total / 3600 % 24, total / 60 % 60, total % 60);
    return total < DAY_SECONDS ? time : time + " on day " + (total / DAY_SECONDS + 1);
  }
}
