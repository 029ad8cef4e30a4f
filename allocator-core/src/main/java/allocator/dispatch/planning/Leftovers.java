package allocator.dispatch.planning;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.ZoneState;
import allocator.round.Reason;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Notes why a round left tasks waiting. All the readings of a task share one reason and one write.
 */
public final class Leftovers {
  private Leftovers() {}

  /**
   * Stores with each task the nearest that it has come to a worker in this wait, which its expiry
   * will name.
   *
   * @param why gives the reason of a task now
   * @param staysNew whether a task with this reason has yet to be tried everywhere, and so gets
   *     none
   * @return how many wait for each reason now
   */
  public static Map<Reason, Integer> explain(
      ZoneState state,
      Reasons reasons,
      Iterable<TaskEntry> tasks,
      Function<TaskEntry, Reason> why,
      BiPredicate<TaskEntry, Reason> staysNew) {
    Map<Reason, Integer> counts = new EnumMap<>(Reason.class);
    Map<String, List<TaskEntry>> byTask = new LinkedHashMap<>();
    tasks.forEach(part -> byTask.computeIfAbsent(part.id(), id -> new ArrayList<>(1)).add(part));
    for (List<TaskEntry> parts : byTask.values()) {
      TaskEntry first = Collections.min(parts, Readings.LONGEST_LEFT_FIRST);
      Reason now = why.apply(first);
      counts.merge(now, parts.size(), Integer::sum);
      Reason stored = staysNew.test(first, now) ? null : reasons.toStore(first, now);
      if (parts.stream().anyMatch(part -> part.reason() != stored)) {
        state.explain(parts, stored);
      }
    }
    return counts;
  }
}
