package allocator.solver.packing;

import allocator.solver.fill.Problem;
import java.util.Arrays;

/** Rule Q1: a maximum matching of the free workers to tasks that each could do alone. */
public final class Matching {
  private final Problem problem;
  private final int[] taskOf;
  private final int[] workerOf;
  private int size;

  public Matching(Problem problem) {
    this.problem = problem;
    taskOf = new int[problem.workers];
    workerOf = new int[problem.tasks];
    Arrays.fill(taskOf, -1);
    Arrays.fill(workerOf, -1);
    long[] unmatched = problem.index.all();
    for (int worker : firstPicks(problem)) {
      if (size < problem.tasks) {
        int task =
            problem.index.find(
                worker, unmatched, problem.online[worker], t -> problem.fitsAlone(worker, t));
        if (task >= 0) {
          unmatched[task >> 6] &= ~(1L << task);
          taskOf[worker] = task;
          workerOf[task] = worker;
          size++;
        }
      }
    }
    augment();
  }

  /**
   * The order of the greedy start. Short shifts gain most from work, so they are the ones matched;
   * the longest of them picks first, and so takes the shortest task.
   */
  private static int[] firstPicks(Problem problem) {
    int[] free = Arrays.stream(problem.shortestFirst).filter(w -> problem.free[w]).toArray();
    int matched = Math.min(free.length, problem.tasks);
    int[] order = new int[free.length];
    Arrays.setAll(order, i -> free[i < matched ? matched - 1 - i : i]);
    return order;
  }

  public int size() {
    return size;
  }

  /** Returns the worker's task, or -1. */
  public int taskOf(int worker) {
    return taskOf[worker];
  }

  /**
   * Searches breadth first from each unmatched worker. Tasks that a failed search saw can be on no
   * later augmenting path, so they stay crossed off.
   */
  private void augment() {
    long[] alive = problem.index.all();
    int[] reachedFrom = new int[problem.tasks];
    int[] queue = new int[problem.workers + 1];
    int[] queued = new int[1];
    for (int root = 0; root < problem.workers && size < problem.tasks; root++) {
      if (!problem.free[root] || taskOf[root] >= 0) {
        continue;
      }
      long[] unseen = alive.clone();
      queue[0] = root;
      queued[0] = 1;
      int found = -1;
      for (int head = 0; head < queued[0] && found < 0; head++) {
        int worker = queue[head];
        found =
            problem.index.find(
                worker,
                unseen,
                problem.online[worker],
                task -> {
                  if (!problem.fitsAlone(worker, task)) {
                    return false;
                  }
                  unseen[task >> 6] &= ~(1L << task);
                  reachedFrom[task] = worker;
                  if (workerOf[task] >= 0) {
                    queue[queued[0]++] = workerOf[task];
                  }
                  return workerOf[task] < 0;
                });
      }
      if (found < 0) {
        alive = unseen;
        continue;
      }
      size++;
      for (int task = found; task >= 0; ) {
        int worker = reachedFrom[task];
        int previous = taskOf[worker];
        taskOf[worker] = task;
        workerOf[task] = worker;
        task = previous;
      }
    }
  }
}
