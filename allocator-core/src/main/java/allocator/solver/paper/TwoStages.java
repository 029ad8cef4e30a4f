package allocator.solver.paper;

import allocator.solver.fill.Allocation;
import allocator.solver.fill.Problem;
import allocator.solver.search.Ints;
import java.util.Arrays;

/**
 * The paper's two stages, which every baseline shares: tasks are appended, then workers extended.
 */
public final class TwoStages {
  private final Problem problem;
  private final int[] missionTime;
  private final int[] extension;
  private final Ints tasks = new Ints();
  private final Ints workers = new Ints();

  TwoStages(Problem problem) {
    this.problem = problem;
    missionTime = new int[problem.workers];
    extension = new int[problem.workers];
    Arrays.fill(extension, -1);
  }

  /** Algorithm 1's step: the worker keeps the task if it still fits. */
  boolean append(int worker, int task) {
    if (!problem.fits(worker, missionTime[worker], task) || !problem.isEligible(worker, task)) {
      return false;
    }
    missionTime[worker] += problem.duration[task];
    tasks.add(task);
    workers.add(worker);
    return true;
  }

  /**
   * Algorithm 2: each willing worker takes the first task left over that does not raise its cost.
   */
  void adjust(Ints leftOver) {
    for (int worker = 0; worker < problem.workers; worker++) {
      int longest = problem.longestExtension(worker, missionTime[worker]);
      for (int i = 0; longest > 0 && i < leftOver.size; i++) {
        int task = leftOver.values[i];
        problem.spend(2);
        if (task >= 0
            && problem.duration[task] <= longest
            && problem.mayExtend(worker, missionTime[worker], task)
            && problem.isEligible(worker, task)) {
          extension[worker] = task;
          leftOver.values[i] = -1;
          break;
        }
      }
    }
  }

  int idleTime(int worker) {
    return problem.online[worker] - missionTime[worker];
  }

  public boolean isFull(int worker) {
    return extension[worker] >= 0 || idleTime(worker) == 0;
  }

  /** Algorithm 3's fitness. */
  public double totalEfficiency() {
    double total = 0;
    for (int worker = 0; worker < problem.workers; worker++) {
      total += isFull(worker) ? 1 : (double) missionTime[worker] / problem.online[worker];
    }
    return total;
  }

  public Allocation toAllocation() {
    int[] counts = new int[problem.workers];
    for (int i = 0; i < workers.size; i++) {
      counts[workers.values[i]]++;
    }
    int[][] queues = new int[problem.workers][];
    Arrays.setAll(queues, worker -> new int[counts[worker]]);
    for (int i = 0; i < workers.size; i++) {
      queues[workers.values[i]][--counts[workers.values[i]]] = tasks.values[i];
    }
    return new Allocation(problem, queues, extension);
  }
}
