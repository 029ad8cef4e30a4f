package allocator.solver.packing;

import allocator.solver.fill.Problem;
import allocator.solver.search.IntSet;
import java.util.Arrays;

/**
 * A plan being worked on, with its score kept up to date and its changes undoable.
 *
 * <p>A <i>queue</i> is a worker's initial tasks, earliest deadline first. Queues are never changed
 * in place, so snapshots and the undo log share them. The <i>pool</i> is the tasks with no worker;
 * the tasks <i>left out</i> are the pool and the extensions. The <i>loss</i> is the efficiency that
 * is missing, in fixed point: sums are exact, so equal plans compare equal.
 */
final class Draft {
  static final int[] EMPTY = {};

  /** The loss of a worker with no work. */
  static final long FULL_LOSS = 1L << 40;

  /** A plan put aside. */
  static final class Snapshot {
    final int[][] queue;
    final int[] extension;
    final long loss;

    private Snapshot(Draft draft) {
      queue = draft.queue.clone();
      extension = draft.extension.clone();
      loss = draft.loss;
    }
  }

  final Problem problem;
  final int[][] queue;
  final int[] extension;
  final int[] missionTime;
  final int[] holder;
  final long[] pool;
  final long[] leftOut;
  final int shortestTask;
  int poolSize;
  long loss;

  /** Free workers with an initial task: what rule Q1 counts. */
  int served;

  /** Workers short of full efficiency. */
  final IntSet unfilled;

  /** Workers whose queue leaves time for the shortest task. */
  final IntSet roomy;

  /** Workers changed, and tasks let go of, that {@link Repair} has yet to look at. */
  final IntSet changedWorkers;

  final IntSet releasedTasks;

  private final long[] weight;
  private final IntSet touched;
  private final int[][] oldQueue;
  private final int[] oldExtension;

  Draft(Problem problem) {
    this.problem = problem;
    int workers = problem.workers;
    queue = new int[workers][];
    oldQueue = new int[workers][];
    extension = new int[workers];
    oldExtension = new int[workers];
    missionTime = new int[workers];
    weight = new long[workers];
    holder = new int[problem.tasks];
    pool = problem.index.setOf(problem.placeable);
    unfilled = new IntSet(workers);
    roomy = new IntSet(workers);
    changedWorkers = new IntSet(workers);
    touched = new IntSet(workers);
    releasedTasks = new IntSet(problem.tasks);
    Arrays.fill(holder, -1);
    shortestTask =
        Arrays.stream(problem.placeable)
            .map(task -> problem.duration[task])
            .min()
            .orElse(Integer.MAX_VALUE);
    poolSize = problem.placeable.length;
    leftOut = pool.clone();
    for (int worker = 0; worker < workers; worker++) {
      weight[worker] = FULL_LOSS / problem.online[worker];
      queue[worker] = EMPTY;
      extension[worker] = -1;
      loss += lossOf(worker);
      take(worker, EMPTY, -1);
    }
  }

  /** Gives the worker these tasks, which must be its own or in the pool. */
  void set(int worker, int[] newQueue, int newExtension) {
    if (touched.add(worker)) {
      oldQueue[worker] = queue[worker];
      oldExtension[worker] = extension[worker];
    }
    changedWorkers.add(worker);
    for (int task : queue[worker]) {
      releasedTasks.add(task);
    }
    if (extension[worker] >= 0) {
      releasedTasks.add(extension[worker]);
    }
    release(worker);
    take(worker, newQueue, newExtension);
  }

  /** Takes a task from whichever worker has it. Less work can void that worker's extension. */
  void withdraw(int task) {
    int worker = holder[task];
    if (worker >= 0) {
      set(worker, extension[worker] == task ? queue[worker] : without(queue[worker], task), -1);
    }
  }

  private static int[] without(int[] tasks, int task) {
    int[] rest = new int[tasks.length - 1];
    for (int from = 0, to = 0; from < tasks.length; from++) {
      if (tasks[from] != task) {
        rest[to++] = tasks[from];
      }
    }
    return rest;
  }

  void commit() {
    touched.clear();
    changedWorkers.clear();
    releasedTasks.clear();
  }

  /** Goes back to the last commit. */
  void rollBack() {
    for (int i = 0; i < touched.size; i++) {
      release(touched.values[i]);
    }
    for (int i = 0; i < touched.size; i++) {
      int worker = touched.values[i];
      take(worker, oldQueue[worker], oldExtension[worker]);
    }
    commit();
  }

  /** Returns how much the changes since the last commit add to the total cost. */
  double costChange() {
    double change = 0;
    for (int i = 0; i < touched.size; i++) {
      int worker = touched.values[i];
      change +=
          cost(worker, queue[worker], extension[worker])
              - cost(worker, oldQueue[worker], oldExtension[worker]);
    }
    return change;
  }

  Snapshot snapshot() {
    problem.spend(problem.workers);
    return new Snapshot(this);
  }

  /** Becomes the snapshot, and commits. */
  @SuppressWarnings("ReferenceEquality") // Queues are shared, so the same array means no change.
  void restore(Snapshot snapshot) {
    commit();
    for (int worker = 0; worker < problem.workers; worker++) {
      if (queue[worker] != snapshot.queue[worker]
          || extension[worker] != snapshot.extension[worker]) {
        touched.add(worker);
        oldQueue[worker] = snapshot.queue[worker];
        oldExtension[worker] = snapshot.extension[worker];
      }
    }
    problem.spend(2L * problem.workers);
    rollBack();
  }

  /** Whether rule Q1 counted the worker at the last commit. */
  boolean wasServed(int worker) {
    return problem.free[worker]
        && (isTouched(worker) ? oldQueue[worker] : queue[worker]).length > 0;
  }

  boolean isTouched(int worker) {
    return touched.contains(worker);
  }

  int idleTime(int worker) {
    return problem.online[worker] - missionTime[worker];
  }

  boolean isLeftOut(int task) {
    return (leftOut[task >> 6] >>> task & 1) != 0;
  }

  int durationOf(int[] tasks) {
    int total = 0;
    for (int task : tasks) {
      total += problem.duration[task];
    }
    return total;
  }

  private double cost(int worker, int[] tasks, int extra) {
    return problem.policy.cost(
        problem.online[worker], durationOf(tasks) + (extra < 0 ? 0L : problem.duration[extra]));
  }

  private long lossOf(int worker) {
    return extension[worker] >= 0 ? 0 : idleTime(worker) * weight[worker];
  }

  private void release(int worker) {
    loss -= lossOf(worker);
    served -= problem.free[worker] && queue[worker].length > 0 ? 1 : 0;
    for (int task : queue[worker]) {
      hand(task, -1);
      leftOut[task >> 6] |= 1L << task;
    }
    if (extension[worker] >= 0) {
      hand(extension[worker], -1);
    }
    queue[worker] = EMPTY;
    extension[worker] = -1;
    missionTime[worker] = 0;
    loss += lossOf(worker);
  }

  private void take(int worker, int[] tasks, int extra) {
    loss -= lossOf(worker);
    for (int task : tasks) {
      hand(task, worker);
      leftOut[task >> 6] &= ~(1L << task);
    }
    if (extra >= 0) {
      hand(extra, worker);
    }
    queue[worker] = tasks;
    extension[worker] = extra;
    missionTime[worker] = durationOf(tasks);
    served += problem.free[worker] && tasks.length > 0 ? 1 : 0;
    loss += lossOf(worker);
    unfilled.put(worker, lossOf(worker) > 0);
    roomy.put(worker, idleTime(worker) >= shortestTask);
    problem.spend(40 + 12L * tasks.length);
  }

  private void hand(int task, int worker) {
    holder[task] = worker;
    pool[task >> 6] ^= 1L << task;
    poolSize += worker < 0 ? 1 : -1;
  }
}
