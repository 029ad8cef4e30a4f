package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import allocator.dispatch.entry.Reading;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.state.ZoneState;
import allocator.round.Limits;
import allocator.round.Task;
import allocator.round.TaskBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The terms on which one solve takes the readings of tasks that have several. The solver sees each
 * as a task of its own. So only one reading of a task may change its worker, which keeps them with
 * different workers, and a reading is worth more the nearer its task is to being whole.
 */
final class ReadingTerms {
  /** For a task that the fleet has too few workers for. Its readings only fill idle time. */
  static final double LEAST_WEIGHT = 0.25;

  // The weights of tasks that lack a place for some reading. They differ, so that the last give way
  // to the first.
  private static final double FIRST_PARTIAL = 1.05;
  private static final double LAST_PARTIAL = 0.5;

  private static final double WHOLE = 1.25;

  /** What the readings that are published or made add, at most: that work is lost with the task. */
  private static final double BEGUN = 1;

  private final Map<String, Double> weights = new HashMap<>();
  private final Map<String, Integer> mobile = new HashMap<>();

  /** Takes the tasks of the solve, oldest first. */
  ReadingTerms(ZoneState state, Reasons reasons, List<TaskEntry> tasks) {
    Map<String, List<TaskEntry>> byTask =
        tasks.stream()
            .filter(task -> task.reading() > 0)
            .collect(groupingBy(TaskEntry::id, LinkedHashMap::new, Collectors.toList()));
    List<TaskEntry> partial = new ArrayList<>();
    byTask.forEach(
        (id, parts) -> {
          TaskEntry unplaced =
              parts.stream().filter(part -> part.tentative() == null).findFirst().orElse(null);
          TaskEntry moving =
              unplaced != null
                  ? unplaced
                  : parts.get(Math.floorMod(state.head().round(), parts.size()));
          mobile.put(id, moving.reading());
          if (unplaced == null) {
            weights.put(id, WHOLE + begun(moving));
          } else if (reasons.mightBecomeWhole(unplaced, state.now())) {
            partial.add(unplaced);
          } else {
            weights.put(id, LEAST_WEIGHT);
          }
        });
    partial.sort(
        Comparator.comparingDouble(
            part ->
                -share(part, reading -> reading.slot() != null || reading.tentative() != null)));
    for (int rank = 0; rank < partial.size(); rank++) {
      double weight = FIRST_PARTIAL - (FIRST_PARTIAL - LAST_PARTIAL) * rank / partial.size();
      weights.put(partial.get(rank).id(), weight + begun(partial.get(rank)));
    }
  }

  /** Whether every task has its own value. */
  boolean isEmpty() {
    return weights.isEmpty();
  }

  /** Whether this reading may only keep its worker, or lose its place. */
  boolean isTied(TaskEntry part) {
    return part.reading() > 0 && !Objects.equals(mobile.get(part.id()), part.reading());
  }

  /** Returns its task of the round, on these terms. */
  Task offer(TaskEntry part, Task task) {
    return part.reading() == 0
        ? task
        : TaskBuilder.builder(task)
            .value(
                Math.max(
                    Double.MIN_VALUE,
                    Math.min(
                        Limits.MAX_VALUE, task.value() * requireNonNull(weights.get(part.id())))))
            .onlyFor(
                isTied(part) ? Set.of(requireNonNull(part.tentative()).workerId()) : task.onlyFor())
            .build();
  }

  private static double begun(TaskEntry part) {
    return BEGUN * share(part, reading -> reading.slot() != null);
  }

  private static double share(TaskEntry part, Predicate<Reading> test) {
    return (double) part.readings().stream().filter(test).count() / part.readings().size();
  }
}
