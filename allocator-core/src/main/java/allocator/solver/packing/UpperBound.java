package allocator.solver.packing;

import static java.util.Comparator.comparingLong;

import allocator.solver.fill.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A proven limit on a round's total efficiency.
 *
 * <p>Take the workers shortest shift first, and let P(k) be the work that the first k do within
 * their online times. Total efficiency is a sum of the P(k) with weights that are not negative, so
 * a limit on each P(k) limits it. P(k) is at most:
 *
 * <ul>
 *   <li>P(k - 1) plus the k-th worker's best fill, had it every task to itself;
 *   <li>the work that is short enough for one of those workers;
 *   <li>all the work, less the shortest tasks that Q1 keeps for the other workers.
 * </ul>
 */
public final class UpperBound {
  /** Steps for the best fills together. A worker that they do not reach counts as full. */
  private static final long FILL_BUDGET = 30_000_000;

  private static final int MOST_PAIRS = 20_000;

  private final Problem problem;
  private final long[] all;
  private final SubsetSum sums = new SubsetSum();

  private UpperBound(Problem problem) {
    this.problem = problem;
    all = problem.index.all();
  }

  /**
   * Returns the bound.
   *
   * @param served how many free workers must get an initial task: 0 for a solver that ignores Q1
   * @param knownFull workers that some plan fills, which saves looking for their best fill
   */
  public static double of(Problem problem, int served, IntPredicate knownFull) {
    UpperBound bound = new UpperBound(problem);
    return Math.min(bound.pour(served, knownFull), bound.eachTaskAtItsBest());
  }

  private double pour(int served, IntPredicate knownFull) {
    int[] durations =
        Arrays.stream(problem.placeable).map(t -> problem.duration[t]).sorted().toArray();
    long[] shortest = new long[durations.length + 1];
    for (int i = 0; i < durations.length; i++) {
      shortest[i + 1] = shortest[i] + durations[i];
    }
    long stop = problem.work() + FILL_BUDGET;
    long poured = 0;
    int shortEnough = 0;
    int owed = served;
    double efficiency = 0;
    for (int worker : problem.shortestFirst) {
      int online = problem.online[worker];
      int longest = Math.max(online, problem.longestExtension(worker, 0));
      while (shortEnough < durations.length && durations[shortEnough] <= longest) {
        shortEnough++;
      }
      owed = Math.max(0, problem.free[worker] ? owed - 1 : owed);
      long limit = Math.min(shortest[shortEnough], shortest[durations.length] - shortest[owed]);
      if (limit > poured) {
        int fill =
            knownFull.test(worker) || problem.work() > stop
                ? online
                : bestFill(worker, longest, stop);
        long added = Math.min(fill, limit - poured);
        poured += added;
        efficiency += (double) added / online;
      }
    }
    return efficiency;
  }

  private int bestFill(int worker, int longest, long stop) {
    int online = problem.online[worker];
    int unit = problem.unit;
    List<Integer> eligible = new ArrayList<>();
    problem.index.find(worker, all, longest, task -> !eligible.add(task));
    eligible.sort(comparingLong(task -> problem.deadlineMillis[task]));
    sums.reset(online / unit, false);
    long total = 0;
    for (int task : eligible) {
      total += problem.duration[task];
      if (!sums.isFull()) {
        problem.spend(
            20 + sums.add(problem.duration[task] / unit, problem.dueSeconds(worker, task) / unit));
      }
      if (problem.work() > stop) {
        return online;
      }
    }
    if (problem.willing[worker] && total > online) {
      for (int task : eligible) {
        if (couldExtend(worker, task)) {
          return online;
        }
      }
    }
    return sums.largest(online / unit) * unit;
  }

  /** Whether some sum leaves the idle time that the task needs. The sum may count the task too. */
  private boolean couldExtend(int worker, int task) {
    int latest = problem.latestExtensionStart(worker, task);
    return latest >= 0
        && problem.mayExtend(worker, sums.largest(latest / problem.unit) * problem.unit, task);
  }

  /** Tight where a few tasks meet many workers, as in most rounds of a stream. */
  private double eachTaskAtItsBest() {
    if ((long) problem.tasks * problem.workers > MOST_PAIRS) {
      return Double.POSITIVE_INFINITY;
    }
    double efficiency = 0;
    for (int task = 0; task < problem.tasks; task++) {
      for (int worker : problem.shortestFirst) {
        if (problem.isEligible(worker, task)
            && (problem.fitsAlone(worker, task) || problem.mayExtend(worker, 0, task))) {
          efficiency += Math.min(1, (double) problem.duration[task] / problem.online[worker]);
          break;
        }
      }
    }
    return efficiency;
  }
}
