package allocator.schedule;

import static java.util.Comparator.comparingInt;

import allocator.round.Eligibility;
import allocator.round.Place;
import allocator.round.Sphere;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Tasks in a canonical order, indexed to answer "is there a task for this worker?" without a
 * workers-by-tasks table. A set of tasks is a bit set over their numbers. It counts its steps.
 */
public final class TaskIndex {
  /** Whether every worker is eligible for every task. */
  public final boolean unrestricted;

  private final Fleet fleet;
  private final SpatialBlocks<Task> blocks;
  private final int[] duration;
  private final long[] needs;
  // Each task's point on the unit sphere. NaN, for no place, is never found too far away.
  private final double[] points;
  private final int[] blockShortest;

  /**
   * The set of the tasks that are pinned, and for each worker with such a task, its own by block.
   */
  private final long[] pinned;

  private final Map<Integer, Map<Integer, Long>> pinnedTo = new HashMap<>();
  private long steps;

  public TaskIndex(List<Task> tasks, Fleet fleet) {
    this.fleet = fleet;
    List<Task> sorted = new ArrayList<>(tasks);
    sorted.sort(comparingInt(Task::durationSeconds).thenComparing(Task::id));
    blocks = new SpatialBlocks<>(sorted, Task::place, task -> 0);
    duration = new int[size()];
    needs = new long[size()];
    points = new double[3 * size()];
    blockShortest = new int[blocks.count()];
    Arrays.fill(blockShortest, Integer.MAX_VALUE);
    pinned = new long[blocks.count()];
    boolean plain = true;
    for (int t = 0; t < size(); t++) {
      Task task = get(t);
      duration[t] = task.durationSeconds();
      needs[t] = fleet.mask(task.sensors());
      blockShortest[t >> 6] = Math.min(blockShortest[t >> 6], duration[t]);
      Place place = task.place();
      for (int axis = 0; axis < 3; axis++) {
        points[3 * t + axis] = place == null ? Double.NaN : Sphere.coordinate(place, axis);
      }
      plain &= Eligibility.suitsAnyone(task);
      if (!task.onlyFor().isEmpty()) {
        notePins(t);
      }
    }
    unrestricted = plain;
  }

  public int size() {
    return blocks.items.size();
  }

  public Task get(int task) {
    return blocks.items.get(task);
  }

  /** Returns the steps that its searches have taken. */
  public long steps() {
    return steps;
  }

  public boolean isEligible(int worker, int task) {
    return unrestricted || fleet.isEligible(worker, get(task), needs[task]);
  }

  /** Returns the set of all the tasks. */
  public long[] all() {
    long[] all = new long[blocks.count()];
    Arrays.fill(all, -1L);
    if (size() % 64 != 0) {
      all[all.length - 1] = (1L << size()) - 1;
    }
    return all;
  }

  /** Returns the set of these tasks. */
  public long[] setOf(int[] tasks) {
    long[] bits = new long[blocks.count()];
    for (int task : tasks) {
      bits[task >> 6] |= 1L << task;
    }
    return bits;
  }

  /** Whether an eligible worker with this much time, starting by then, passes {@code test}. */
  public boolean anyWorker(int task, int leastOnlineSeconds, long latestStart, IntPredicate test) {
    return fleet.any(get(task), needs[task], leastOnlineSeconds, latestStart, test);
  }

  /**
   * Offers {@code test} the tasks in {@code among} that the worker is eligible for and that take at
   * most {@code longest} seconds. Returns the first that passes, or -1.
   */
  public int find(int worker, long[] among, int longest, IntPredicate test) {
    return find(worker, among, longest, 0, 1, -1L, test);
  }

  /**
   * The same search over a part of the tasks.
   *
   * @param first the block of 64 tasks to start at
   * @param stride the step to the next block; prime to their number, it visits each once
   * @param sample the bits to look at in each block
   */
  public int find(
      int worker,
      long[] among,
      int longest,
      int first,
      int stride,
      long sample,
      IntPredicate test) {
    Worker who = fleet.get(worker);
    Double radius = who.radiusMeters();
    Place place = who.place();
    long lacks = ~fleet.maskOf(worker);
    double arc = radius == null || place == null ? 3 : Sphere.longestChord(radius);
    Map<Integer, Long> own = pinnedTo.getOrDefault(worker, Map.of());
    int count = among.length;
    int step = count == 0 ? 0 : stride % count;
    for (int i = 0, block = first;
        i < count;
        i++, block = block + step >= count ? block + step - count : block + step) {
      steps += 2;
      long bits = among[block] & sample;
      if ((bits & pinned[block]) != 0) {
        bits &= ~pinned[block] | own.getOrDefault(block, 0L);
      }
      if (bits == 0
          || blockShortest[block] > longest
          || (radius != null && !blocks.isNear(block, place, radius))) {
        continue;
      }
      for (; bits != 0; bits &= bits - 1) {
        int task = (block << 6) + Long.numberOfTrailingZeros(bits);
        steps += unrestricted ? 4 : 8;
        // Most tasks fail on the arrays alone, which is much quicker than the exact test.
        if (duration[task] > longest
            || (needs[task] & lacks) != 0
            || (place != null && Sphere.chordSquared(place, points, 3 * task) > arc * arc)) {
          continue;
        }
        steps += unrestricted ? 2 : 20;
        if (isEligible(worker, task) && test.test(task)) {
          return task;
        }
      }
    }
    return -1;
  }

  private void notePins(int task) {
    pinned[task >> 6] |= 1L << task;
    fleet
        .pinsOf(get(task))
        .forEach(
            worker ->
                pinnedTo
                    .computeIfAbsent(worker, key -> new HashMap<>())
                    .merge(task >> 6, 1L << task, (one, other) -> one | other));
  }
}
