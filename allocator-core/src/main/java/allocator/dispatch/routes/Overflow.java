package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.ZoneState;
import allocator.round.Reason;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The waiting tasks that a round leaves out because it has too many. A round takes tasks that
 * someone might do: the most urgent, then requests before visits, then the planned, then the
 * oldest.
 */
final class Overflow {
  private static final Set<Reason> OF_THE_WAY =
      Set.of(Reason.OUT_OF_REACH, Reason.TOO_LONG, Reason.DEADLINE);

  private static final int RETRIED = 500;

  private final ZoneState state;
  private final Reasons reasons;
  final boolean isEmpty;
  private final Map<EntryKey, TaskEntry> taken = new HashMap<>();
  private final Map<EntryKey, Reason> known = new HashMap<>();

  Overflow(ZoneState state, Reasons reasons) {
    this.state = state;
    this.reasons = reasons;
    isEmpty = state.waiting.size() <= ZoneLimits.MAX_ROUND_TASKS;
    if (!isEmpty) {
      Set<String> retried = retried();
      state.waiting.stream()
          .filter(Readings::mayBePlanned)
          .sorted(
              Comparator.<TaskEntry, Boolean>comparing(
                      task -> failedOnTheRoads(task) && !retried.contains(task.id()))
                  .thenComparingInt(task -> -state.mode().priorityOf(task))
                  .thenComparing(task -> task.visit() != null)
                  .thenComparing(task -> task.tentative() == null)
                  .thenComparingLong(TaskEntry::opensAt)
                  .thenComparing(TaskEntry::id)
                  .thenComparingInt(TaskEntry::reading))
          .filter(task -> task.tentative() != null || mightBeDone(task))
          .limit(ZoneLimits.MAX_ROUND_TASKS)
          .forEach(task -> taken.put(task.key(), task));
    }
  }

  boolean contains(TaskEntry task) {
    return !isEmpty && !taken.containsKey(task.key());
  }

  /** Returns why one of its tasks waits, with no road measured. */
  Reason reasonOf(TaskEntry task) {
    return failedOnTheRoads(task) ? requireNonNull(task.reason()) : roughly(task);
  }

  /** Whether a task that lacks only capacity might have got a place, had it been tried. */
  boolean aloneKeepsOut(TaskEntry task) {
    return taken.size() == ZoneLimits.MAX_ROUND_TASKS && contains(task) && mightBeDone(task);
  }

  /**
   * Whether the round has found tasks to be beyond the roads, whose places in the next can go to
   * others.
   */
  boolean hasGainedRoom() {
    return taken.size() == ZoneLimits.MAX_ROUND_TASKS
        && taken.entrySet().stream()
            .anyMatch(
                before -> {
                  TaskEntry after = state.waiting.get(before.getKey());
                  return after != null
                      && failedOnTheRoads(after)
                      && !failedOnTheRoads(before.getValue());
                });
  }

  /**
   * A worker may since have come nearer. So the most urgent of them compete again, and the others
   * in turns.
   */
  private Set<String> retried() {
    List<String> failed =
        state.unplanned.stream()
            .filter(this::failedOnTheRoads)
            .sorted(
                Comparator.<TaskEntry>comparingInt(task -> -state.mode().priorityOf(task))
                    .thenComparing(TaskEntry::id))
            .map(TaskEntry::id)
            .toList();
    Set<String> retried = new HashSet<>();
    for (int i = 0; i < Math.min(RETRIED, failed.size()); i++) {
      retried.add(failed.get(i));
      retried.add(failed.get(Math.floorMod(state.head().round() * RETRIED + i, failed.size())));
    }
    return retried;
  }

  private boolean mightBeDone(TaskEntry task) {
    return task.reading() == 0
        ? roughly(task) == Reason.NO_CAPACITY
        : reasons.mightBeDone(task, state.now());
  }

  private Reason roughly(TaskEntry task) {
    return known.computeIfAbsent(task.key(), key -> reasons.roughly(task, state.now()));
  }

  /** The choice does not measure roads, so it would take such a task again and again. */
  private boolean failedOnTheRoads(TaskEntry task) {
    return state.settings().roads() != null
        && task.reason() != null
        && OF_THE_WAY.contains(task.reason());
  }
}
