package allocator.solver.fill;

import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Fleet;
import allocator.schedule.TaskIndex;
import allocator.schedule.Timing;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A round as primitive arrays, in an order that does not depend on the input's. Tasks and workers
 * are numbers here.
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

  /** Finds the tasks that a worker is eligible for. */
  public final TaskIndex index;

  final Fleet fleet;
  private final long[] busyMillis;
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
      busyMillis[w] = Timing.startMillis(worker);
      free[w] = worker.busyMillis() == 0;
      lastEnd = Math.max(lastEnd, busyMillis[w] + 1000L * online[w]);
    }
    shortestFirst = ascending(online);

    index = new TaskIndex(round.tasks(), fleet);
    tasks = index.size();
    duration = new int[tasks];
    priority = new int[tasks];
    deadlineMillis = new long[tasks];
    int divisor = 0;
    for (int t = 0; t < tasks; t++) {
      Task task = task(t);
      duration[t] = task.durationSeconds();
      priority[t] = task.priority();
      long deadline = Timing.deadlineMillis(task);
      deadlineMillis[t] = deadline >= Timing.end(lastEnd, task) ? NO_DEADLINE : deadline;
      divisor = gcd(divisor, duration[t]);
    }
    unit = Math.max(1, divisor);
    placeable = IntStream.range(0, tasks).filter(t -> fleet.couldTake(task(t), policy)).toArray();
  }

  public Task task(int task) {
    return index.get(task);
  }

  public Worker worker(int worker) {
    return fleet.get(worker);
  }

  /** Returns the steps taken so far. Solvers budget by this count, never by a clock. */
  public long work() {
    return work + index.steps();
  }

  public void spend(long steps) {
    work += steps;
  }

  public boolean isEligible(int worker, int task) {
    return index.isEligible(worker, task);
  }

  /** Returns the seconds after the worker's start by which the task must end. */
  public int dueSeconds(int worker, int task) {
    long deadline = deadlineMillis[task];
    return deadline == NO_DEADLINE
        ? Integer.MAX_VALUE
        : Timing.dueSeconds(deadline, busyMillis[worker]);
  }

  /** Whether an eligible task could be the worker's only initial task. */
  public boolean fitsAlone(int worker, int task) {
    return fits(worker, 0, task);
  }

  /** Whether an eligible task can follow this mission time as an initial task. */
  public boolean fits(int worker, int missionTime, int task) {
    return Timing.fits(missionTime, duration[task], online[worker], dueSeconds(worker, task));
  }

  /** Returns the longest task that may follow this mission time as an extension, or 0. */
  public int longestExtension(int worker, int missionTime) {
    return willing[worker]
        ? policy.longestExtension(worker(worker), online[worker] - missionTime)
        : 0;
  }

  /** Rule S4 and the deadline, for an eligible task that follows this mission time. */
  public boolean mayExtend(int worker, int missionTime, int task) {
    return Timing.mayExtend(
        missionTime,
        duration[task],
        online[worker],
        longestExtension(worker, missionTime),
        dueSeconds(worker, task));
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

  /** Whether an eligible worker with at least this online time passes {@code test}. */
  public boolean anyWorker(int task, int leastOnlineSeconds, IntPredicate test) {
    return index.anyWorker(
        task, leastOnlineSeconds, Timing.latestStart(deadlineMillis[task], task(task)), test);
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
