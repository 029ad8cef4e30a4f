package allocator.dispatch.fill;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.View;
import allocator.dispatch.state.ZoneState;
import allocator.round.Eligibility;
import allocator.round.Phase;
import allocator.round.Round;
import allocator.round.Task;
import allocator.schedule.Opening;
import allocator.solver.fill.Contenders;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The tasks and workers that may have a part in a plan. Most rounds of a stream set a few tasks
 * against many workers who cannot take them; weeding those out saves most of a round's cost.
 */
final class Shortlist {
  /** Past this many pairs, the solver's own index does better than trying each. */
  private static final int MOST_PAIRS = 100_000;

  private final ZoneState state;
  private final Openings openings;
  private final Opening[] each;
  private final List<TaskEntry> tasks = new ArrayList<>();
  private final boolean weed;

  Shortlist(ZoneState state, Openings openings, Collection<TaskEntry> entries) {
    this.state = state;
    this.openings = openings;
    each = new Opening[openings.size()];
    for (int w = 0; w < each.length; w++) {
      each[w] = openings.get(w);
    }
    weed = (long) entries.size() * openings.size() <= MOST_PAIRS;
    for (TaskEntry entry : entries) {
      if (!weed || hasTaker(entry)) {
        tasks.add(entry);
      }
    }
  }

  /** False only if none of the tasks fits any of these openings. */
  static boolean mayPlaceAny(List<Opening> openings, View<TaskEntry> entries) {
    if ((long) entries.size() * openings.size() > MOST_PAIRS) {
      return true;
    }
    for (TaskEntry entry : entries) {
      Task task = Projection.offered(entry);
      for (Opening opening : openings) {
        if (opening.phaseFor(task, entry.deadline()) != null) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns a round with each worker that could take one of the tasks. */
  Round round() {
    return round(takers());
  }

  /** The same for a solver that keeps rule Q1, which often needs far fewer workers. */
  Round roundUnderQ1() {
    boolean[] contenders = contenders();
    return round(contenders != null ? contenders : takers());
  }

  private Round round(boolean[] useful) {
    List<Task> inRound = new ArrayList<>(tasks.size());
    tasks.forEach(entry -> inRound.add(openings.task(entry)));
    return new Round(inRound, openings.workers(w -> useful[w]), state.settings().policy());
  }

  private boolean hasTaker(TaskEntry entry) {
    return nextTaker(entry, 0, null) < each.length;
  }

  /**
   * Returns the first opening from this one on that is not skipped and fits the task, or their
   * number.
   */
  private int nextTaker(TaskEntry entry, int from, boolean @Nullable [] skipped) {
    Task task = Projection.needs(entry);
    long needs = Eligibility.sensorBits(task.sensors());
    long deadline = entry.deadline();
    int w = from;
    while (w < each.length
        && ((needs & ~each[w].sensorBits()) != 0
            || (skipped != null && skipped[w])
            || each[w].phaseFor(task, deadline) == null)) {
      w++;
    }
    return w;
  }

  private boolean[] takers() {
    boolean[] useful = new boolean[openings.size()];
    Arrays.fill(useful, !weed);
    for (int t = 0; weed && t < tasks.size(); t++) {
      for (int w = nextTaker(tasks.get(t), 0, useful);
          w < each.length;
          w = nextTaker(tasks.get(t), w + 1, useful)) {
        useful[w] = true;
      }
    }
    return useful;
  }

  /** Returns the {@link Contenders} of all the tasks, or null if some task has too few. */
  private boolean @Nullable [] contenders() {
    int[] free = (long) tasks.size() * tasks.size() > MOST_PAIRS ? null : freeShortestFirst();
    if (free == null || free.length <= tasks.size()) {
      return null;
    }
    boolean[] useful = new boolean[openings.size()];
    for (TaskEntry entry : tasks) {
      Task task = Projection.offered(entry);
      IntPredicate canTake = w -> each[w].phaseFor(task, entry.deadline()) == Phase.INITIAL;
      int last = Contenders.mark(tasks.size(), free, canTake, w -> useful[w] = true);
      if (last < 0) {
        return null;
      }
      // Ties all count, so that the order in which the workers came plays no part.
      int seconds = each[free[last]].seconds();
      for (int i = last + 1; i < free.length && each[free[i]].seconds() == seconds; i++) {
        useful[free[i]] |= canTake.test(free[i]);
      }
    }
    return useful;
  }

  private int[] freeShortestFirst() {
    long[] keys = new long[openings.size()];
    int count = 0;
    for (int w = 0; w < keys.length; w++) {
      if (openings.isFree(w)) {
        keys[count++] = (long) each[w].seconds() << 32 | w;
      }
    }
    Arrays.sort(keys, 0, count);
    int[] free = new int[count];
    Arrays.setAll(free, i -> (int) keys[i]);
    return free;
  }
}
