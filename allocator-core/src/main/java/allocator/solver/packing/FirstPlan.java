package allocator.solver.packing;

import allocator.solver.fill.Problem;
import allocator.solver.search.Ints;
import java.util.Arrays;

/**
 * Builds the plan that the search starts from: Q1's matching, then an exact fill of each worker.
 */
final class FirstPlan {
  private final Problem problem;
  private final Draft draft;
  private final Packer packer;
  private final Matching matching;
  private final Room room;
  private final Ints none = new Ints();
  // The tasks of the priority being placed that are still in the pool.
  private final long[] open;
  private int openCount;

  FirstPlan(Draft draft, Packer packer, Matching matching) {
    this.matching = matching;
    this.draft = draft;
    this.packer = packer;
    problem = draft.problem;
    room = new Room(problem);
    open = new long[draft.pool.length];
  }

  /** Leaves Q2 and Q3 to {@link Repair}, which then has little to do. */
  void build() {
    // Holding back every matched task is safe for Q1, but starves the short shifts of choice.
    int filled = problem.index.unrestricted ? workersThatTheWorkFills() : 0;
    build(filled);
    if (draft.served < matching.size()) {
      draft.rollBack();
      build(0);
    }
  }

  /**
   * How many of the shortest shifts the work fills, once each later worker has its matched task.
   */
  private int workersThatTheWorkFills() {
    long spare = Arrays.stream(problem.placeable).mapToLong(task -> problem.duration[task]).sum();
    for (int worker = 0; worker < problem.workers; worker++) {
      spare -= matchedSeconds(worker);
    }
    int filled = 0;
    for (int worker : problem.shortestFirst) {
      spare -= problem.online[worker] - matchedSeconds(worker);
      if (spare < 0) {
        break;
      }
      filled++;
    }
    return filled;
  }

  private int matchedSeconds(int worker) {
    return matching.taskOf(worker) < 0 ? 0 : problem.duration[matching.taskOf(worker)];
  }

  /** All but the {@code unreserved} shortest shifts keep their matched task until their turn. */
  private void build(int unreserved) {
    boolean[] holdsMatchOnly = new boolean[problem.workers];
    for (int i = 0; i < problem.workers; i++) {
      int worker = problem.shortestFirst[i];
      holdsMatchOnly[worker] = i >= unreserved && matching.taskOf(worker) >= 0;
      draft.set(
          worker, holdsMatchOnly[worker] ? new int[] {matching.taskOf(worker)} : Draft.EMPTY, -1);
    }
    for (int level : levels()) {
      Arrays.fill(open, 0);
      openCount = 0;
      Arrays.stream(problem.placeable).forEach(task -> list(task, level));
      for (int worker : problem.shortestFirst) {
        if (openCount == 0) {
          break;
        }
        int[] before = draft.queue[worker];
        if (holdsMatchOnly[worker]) {
          draft.set(worker, Draft.EMPTY, -1);
          list(before[0], level);
        }
        topUp(worker);
        if (draft.queue[worker].length == 0) {
          draft.set(worker, before, -1);
        } else {
          holdsMatchOnly[worker] = false;
        }
      }
    }
  }

  /** The priorities, highest first; or -1 for all at once, where the work looks sure to fit. */
  private int[] levels() {
    long work = Arrays.stream(problem.placeable).mapToLong(task -> problem.duration[task]).sum();
    long time = Arrays.stream(problem.online).asLongStream().sum();
    if (2 * work < time) {
      return new int[] {-1};
    }
    return Arrays.stream(problem.placeable)
        .map(task -> -problem.priority[task])
        .distinct()
        .sorted()
        .map(level -> -level)
        .toArray();
  }

  private void list(int task, int level) {
    if (draft.holder[task] < 0 && (level < 0 || problem.priority[task] == level)) {
      open[task >> 6] |= 1L << task;
      openCount++;
    }
  }

  /** One sample may not fill a long shift, so this samples until nothing more fits. */
  private void topUp(int worker) {
    int online = problem.online[worker];
    int[] queue = draft.queue[worker];
    while (room.beside(worker, queue, 0, online).idle() >= draft.shortestTask) {
      packer.sample(worker, none, open, openCount, room.idle(), room::fits);
      if (packer.candidates.size == 0) {
        break;
      }
      packer.preferLong();
      int[] added = packer.choose(worker, queue, online, -1, -1);
      for (int task : added) {
        open[task >> 6] &= ~(1L << task);
      }
      openCount -= added.length;
      queue = room.merge(queue, added);
    }
    draft.set(worker, queue, -1);
  }
}
