package allocator.round;

import static java.util.Comparator.comparingInt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A round as primitive arrays, in an order that does not depend on the input's. Tasks and workers
 * are numbers here. Internal to the allocator: not part of its API.
 */
public final class Problem {
  /** The deadline of a task that cannot miss it in this round. */
  public static final long NO_DEADLINE = Long.MAX_VALUE / 4;

  public final Policy policy;
  public final int tasks;
  public final int workers;
  public final int[] duration;
  public final int[] priority;
  public final long[] deadlineMillis;
  public final int[] online;
  public final boolean[] willing;

  /** Whether the worker's queue is empty, so that rule Q1 counts it. */
  public final boolean[] free;

  /** The workers, shortest online time first. */
  public final int[] shortestFirst;

  /** The greatest common divisor of the durations. Sums count in this unit. */
  public final int unit;

  /** The tasks that some worker could take, had it nothing else to do. */
  public final int[] placeable;

  /** Whether every worker is eligible for every task. */
  public final boolean unrestricted;

  final Fleet fleet;
  private final SpatialBlocks<Task> blocks;
  private final long[] needs;
  // Each task's point on the unit sphere. NaN, for no place, is never found too far away.
  private final double[] points;
  private final long[] busyMillis;
  private final int[] blockShortest;
  private long work;

  public Problem(Round round) {
    policy = round.policy();
    fleet = new Fleet(round.workers());
    workers = fleet.size();
    online = new int[workers];
    willing = new boolean[workers];
    free = new boolean[workers];
    busyMillis = new long[workers];
    long lastEnd = 0;
    for (int w = 0; w < workers; w++) {
      Worker worker = fleet.get(w);
      online[w] = worker.onlineSeconds();
      willing[w] = policy.isWilling(worker.possibility());
      busyMillis[w] = worker.startMillis();
      free[w] = worker.busyMillis() == 0;
      lastEnd = Math.max(lastEnd, busyMillis[w] + 1000L * online[w]);
    }
    shortestFirst = ascending(online);

    List<Task> sorted = new ArrayList<>(round.tasks());
    sorted.sort(comparingInt(Task::durationSeconds).thenComparing(Task::id));
    blocks = new SpatialBlocks<>(sorted, Task::place, task -> 0);
    tasks = sorted.size();
    duration = new int[tasks];
    priority = new int[tasks];
    deadlineMillis = new long[tasks];
    needs = new long[tasks];
    points = new double[3 * tasks];
    blockShortest = new int[blocks.count()];
    Arrays.fill(blockShortest, Integer.MAX_VALUE);
    int divisor = 0;
    boolean plain = true;
    for (int t = 0; t < tasks; t++) {
      Task task = task(t);
      duration[t] = task.durationSeconds();
      priority[t] = task.priority();
      long deadline = task.deadlineMillis();
      deadlineMillis[t] = deadline >= lastEnd + 1000L * duration[t] ? NO_DEADLINE : deadline;
      needs[t] = fleet.mask(task.sensors());
      blockShortest[t >> 6] = Math.min(blockShortest[t >> 6], duration[t]);
      Place place = task.place();
      points[3 * t] = place == null ? Double.NaN : place.x;
      points[3 * t + 1] = place == null ? 0 : place.y;
      points[3 * t + 2] = place == null ? 0 : place.z;
      divisor = gcd(divisor, duration[t]);
      plain &= needs[t] == 0 && task.place() == null && task.declinedBy().isEmpty();
    }
    unit = Math.max(1, divisor);
    unrestricted = plain;
    placeable = IntStream.range(0, tasks).filter(t -> fleet.couldTake(task(t), policy)).toArray();
  }

  public Task task(int task) {
    return blocks.items.get(task);
  }

  public Worker worker(int worker) {
    return fleet.get(worker);
  }

  /** Returns the steps taken so far. Solvers budget by this count, never by a clock. */
  public long work() {
    return work;
  }

  public void spend(long steps) {
    work += steps;
  }

  public boolean isEligible(int worker, int task) {
    return unrestricted || fleet.isEligible(worker, task(task), needs[task]);
  }

  /** Returns the seconds after the worker's start by which the task must end. */
  public int dueSeconds(int worker, int task) {
    long deadline = deadlineMillis[task];
    return deadline == NO_DEADLINE
        ? Integer.MAX_VALUE
        : (int) Math.max(0, Math.min(Integer.MAX_VALUE, (deadline - busyMillis[worker]) / 1000));
  }

  /** Whether an eligible task could be the worker's only initial task. */
  public boolean fitsAlone(int worker, int task) {
    return duration[task] <= online[worker] && duration[task] <= dueSeconds(worker, task);
  }

  /** Returns the longest task that may follow this mission time as an extension, or 0. */
  public int longestExtension(int worker, int missionTime) {
    return willing[worker]
        ? policy.longestExtension(worker(worker), online[worker] - missionTime)
        : 0;
  }

  /** Rule S4 and the deadline, for an eligible task that follows this mission time. */
  public boolean mayExtend(int worker, int missionTime, int task) {
    int end = missionTime + duration[task];
    return end > online[worker]
        && duration[task] <= longestExtension(worker, missionTime)
        && end <= dueSeconds(worker, task);
  }

  /** Returns the highest mission time that leaves the idle time this extension needs, or -1. */
  public int latestExtensionStart(int worker, int task) {
    int low = -1;
    int high = Math.min(online[worker], dueSeconds(worker, task) - duration[task]);
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (longestExtension(worker, middle) >= duration[task]) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    work += 150;
    return low;
  }

  /** Returns {@link #placeable} as a bit set. */
  public long[] placeableTasks() {
    long[] bits = new long[blocks.count()];
    for (int task : placeable) {
      bits[task >> 6] |= 1L << task;
    }
    return bits;
  }

  /** Returns a bit set of all the tasks. */
  public long[] allTasks() {
    long[] all = new long[blocks.count()];
    Arrays.fill(all, -1L);
    if (tasks % 64 != 0) {
      all[all.length - 1] = (1L << tasks) - 1;
    }
    return all;
  }

  /**
   * Offers {@code test} the tasks in {@code among} that the worker is eligible for and that take at
   * most {@code longest} seconds. Returns the first that passes, or -1.
   */
  public int findTask(int worker, long[] among, int longest, IntPredicate test) {
    return findTask(worker, among, longest, 0, 1, -1L, test);
  }

  /**
   * The same search over a part of the tasks.
   *
   * @param first the block of 64 tasks to start at
   * @param stride the step to the next block; prime to their number, it visits each once
   * @param sample the bits to look at in each block
   */
  public int findTask(
      int worker,
      long[] among,
      int longest,
      int first,
      int stride,
      long sample,
      IntPredicate test) {
    Worker who = worker(worker);
    Double radius = who.radiusMeters();
    Place place = who.place();
    long lacks = ~fleet.maskOf(worker);
    double arc = radius == null || place == null ? 3 : radius / Place.EARTH_RADIUS_METERS + 1e-12;
    int count = among.length;
    int step = count == 0 ? 0 : stride % count;
    for (int i = 0, block = first;
        i < count;
        i++, block = block + step >= count ? block + step - count : block + step) {
      work += 2;
      long bits = among[block] & sample;
      if (bits == 0
          || blockShortest[block] > longest
          || (radius != null && !blocks.isNear(block, place, radius))) {
        continue;
      }
      for (; bits != 0; bits &= bits - 1) {
        int task = (block << 6) + Long.numberOfTrailingZeros(bits);
        work += unrestricted ? 4 : 8;
        // Most tasks fail on the arrays alone, which is much quicker than the exact test.
        if (duration[task] > longest
            || (needs[task] & lacks) != 0
            || (place != null && place.chordSquared(points, 3 * task) > arc * arc)) {
          continue;
        }
        work += unrestricted ? 2 : 20;
        if (isEligible(worker, task) && test.test(task)) {
          return task;
        }
      }
    }
    return -1;
  }

  /** Whether an eligible worker with at least this online time passes {@code test}. */
  public boolean anyWorker(int task, int leastOnlineSeconds, IntPredicate test) {
    return fleet.any(
        task(task),
        needs[task],
        leastOnlineSeconds,
        deadlineMillis[task] - 1000L * duration[task],
        test);
  }

  private static int[] ascending(int[] values) {
    long[] keys = new long[values.length];
    Arrays.setAll(keys, i -> (long) values[i] << 32 | i);
    Arrays.sort(keys);
    int[] order = new int[values.length];
    Arrays.setAll(order, i -> (int) keys[i]);
    return order;
  }

  private static int gcd(int a, int b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
