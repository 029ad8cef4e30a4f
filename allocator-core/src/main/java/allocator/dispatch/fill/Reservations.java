package allocator.dispatch.fill;

import static java.util.Comparator.comparing;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.ZoneState;
import allocator.round.Task;
import allocator.schedule.Opening;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Keeps room for all the readings of a task. A solve of fill mode places one reading of each task
 * for good, so under overload it would spend the fleet's time on first readings and finish nothing.
 */
final class Reservations {
  /** In the order of their workers, which a restart keeps. */
  private final List<Opening> openings;

  private final int[] reservedSeconds;
  private final Map<String, Integer> firstOf = new HashMap<>();
  private int next;
  private int pairs;

  private Reservations(Openings openings) {
    this.openings =
        IntStream.range(0, openings.size())
            .mapToObj(openings::get)
            .sorted(comparing(opening -> opening.worker().id()))
            .toList();
    reservedSeconds = new int[openings.size()];
    for (int index = 0; index < openings.size(); index++) {
      firstOf.putIfAbsent(this.openings.get(index).worker().id(), index);
    }
  }

  /**
   * Tries the tasks in the openings, the most urgent and the begun first. If there is room for all
   * the readings of one, it leaves out those tasks that found no room and are no more urgent.
   */
  static List<TaskEntry> admit(
      ZoneState state, Reasons reasons, Openings openings, List<TaskEntry> tasks) {
    if (state.wholes.isEmpty() || openings.size() == 0) {
      return tasks;
    }
    ToIntFunction<TaskEntry> priority = task -> state.mode().priorityOf(task);
    List<TaskEntry> inOrder = new ArrayList<>(tasks);
    inOrder.sort(
        Comparator.comparingInt(priority)
            .reversed()
            .thenComparing(task -> Readings.waiting(task) == task.readingsAsked())
            .thenComparingLong(TaskEntry::opensAt)
            .thenComparing(TaskEntry::id));
    Reservations room = new Reservations(openings);
    Set<String> admitted = new HashSet<>();
    int guarded = -1;
    for (TaskEntry task : inOrder) {
      // One that no one could do would try every opening.
      if (reasons.couldBeDone(task, state.now()) && room.reserve(task, state)) {
        admitted.add(task.id());
        guarded = task.reading() > 0 ? Math.max(guarded, priority.applyAsInt(task)) : guarded;
      }
    }
    int mostUrgentGuarded = guarded;
    return tasks.stream()
        .filter(
            task -> admitted.contains(task.id()) || priority.applyAsInt(task) > mostUrgentGuarded)
        .toList();
  }

  /** Goes round the openings, so that the work is spread as rule Q1 spreads it. */
  private boolean reserve(TaskEntry entry, ZoneState state) {
    Task task = Projection.offered(entry);
    int wanted = Readings.waiting(entry);
    String pin = entry.spec().assignTo();
    next = pin == null ? next : firstOf.getOrDefault(pin, next);
    Map<String, Integer> chosen = new HashMap<>();
    for (int tries = 0;
        chosen.size() < wanted && tries < openings.size() && pairs++ < ZoneLimits.MAX_ROUND_PAIRS;
        tries++) {
      Opening opening = openings.get(next);
      if (!task.isFor(opening.worker().id())) {
        break;
      }
      int due = Timing.dueSeconds(entry.deadline(), opening.start());
      if (Timing.fits(reservedSeconds[next], task.durationSeconds(), opening.seconds(), due)
          && state
              .settings()
              .isWithinHorizon(opening.start() + 1000L * reservedSeconds[next], state.now())
          && opening.worker().isEligibleFor(task)) {
        chosen.putIfAbsent(opening.worker().id(), next);
      }
      next = (next + 1) % openings.size();
    }
    if (chosen.size() == wanted) {
      chosen.values().forEach(index -> reservedSeconds[index] += task.durationSeconds());
    }
    return chosen.size() == wanted;
  }
}
