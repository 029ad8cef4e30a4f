package allocator.solver.packing;

import allocator.round.Plan;
import allocator.solver.fill.Allocation;
import allocator.solver.fill.Contenders;
import allocator.solver.fill.Problem;
import allocator.solver.search.IntSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where Q1 gives every task a free worker of its own, as in most rounds of a fleet that keeps up,
 * the round is an assignment problem. This solves it exactly, by shortest augmenting paths.
 */
final class OneTaskEach {
  private static final long MOST_STEPS = 20_000_000;
  private static final double BARRED = 1e6;

  private final Problem problem;
  private final int[] tasks;
  private final int[] workers;
  // A search visits a row many times, and eligibility is slow to work out.
  private final double[][] costs;
  // Columns are workers; the last column is the root of each search.
  private final int[] rowOf;
  private final double[] rowPrice;
  private final double[] columnPrice;

  private OneTaskEach(Problem problem, int[] workers) {
    this.problem = problem;
    this.workers = workers;
    tasks = problem.placeable;
    costs = new double[tasks.length][workers.length];
    for (int row = 0; row < tasks.length; row++) {
      for (int column = 0; column < workers.length; column++) {
        costs[row][column] = cost(row, column);
      }
    }
    rowOf = new int[workers.length + 1];
    Arrays.fill(rowOf, -1);
    rowPrice = new double[tasks.length];
    columnPrice = new double[workers.length + 1];
  }

  /** Returns the best plan, or null if the round is too large. Such a matching must exist. */
  static @Nullable Plan solve(Problem problem) {
    long count = problem.placeable.length;
    if (count * count * count > MOST_STEPS) {
      return null;
    }
    int[] workers = contenders(problem);
    if (count * count * workers.length > MOST_STEPS) {
      return null;
    }
    return new OneTaskEach(problem, workers).plan();
  }

  private static int[] contenders(Problem problem) {
    IntSet contenders = new IntSet(problem.workers);
    for (int task : problem.placeable) {
      Contenders.mark(
          problem.placeable.length,
          problem.shortestFirst,
          worker -> canTake(problem, worker, task),
          contenders::add);
    }
    return Arrays.copyOf(contenders.values, contenders.size);
  }

  private static boolean canTake(Problem problem, int worker, int task) {
    return problem.free[worker]
        && problem.fitsAlone(worker, task)
        && problem.isEligible(worker, task);
  }

  private Plan plan() {
    for (int row = 0; row < tasks.length; row++) {
      place(row);
    }
    int[][] queues = new int[problem.workers][];
    int[] extensions = new int[problem.workers];
    Arrays.fill(queues, Draft.EMPTY);
    Arrays.fill(extensions, -1);
    double efficiency = 0;
    for (int column = 0; column < workers.length; column++) {
      if (rowOf[column] >= 0) {
        queues[workers[column]] = new int[] {tasks[rowOf[column]]};
        efficiency -= costs[rowOf[column]][column];
      }
    }
    return new Allocation(problem, queues, extensions).toPlan(efficiency);
  }

  private double cost(int row, int column) {
    return canTake(problem, workers[column], tasks[row])
        ? -(double) problem.duration[tasks[row]] / problem.online[workers[column]]
        : BARRED;
  }

  private void place(int newRow) {
    int root = workers.length;
    double[] distance = new double[root + 1];
    Arrays.fill(distance, Double.POSITIVE_INFINITY);
    int[] cameFrom = new int[root + 1];
    boolean[] visited = new boolean[root + 1];
    rowOf[root] = newRow;
    int at = root;
    while (rowOf[at] >= 0) {
      visited[at] = true;
      int row = rowOf[at];
      int nearest = -1;
      for (int column = 0; column < root; column++) {
        if (!visited[column]) {
          double reduced = costs[row][column] - rowPrice[row] - columnPrice[column];
          if (reduced < distance[column]) {
            distance[column] = reduced;
            cameFrom[column] = at;
          }
          nearest = nearest < 0 || distance[column] < distance[nearest] ? column : nearest;
        }
      }
      double step = distance[nearest];
      for (int column = 0; column <= root; column++) {
        if (visited[column]) {
          rowPrice[rowOf[column]] += step;
          columnPrice[column] -= step;
        } else {
          distance[column] -= step;
        }
      }
      at = nearest;
    }
    for (; at != root; at = cameFrom[at]) {
      rowOf[at] = rowOf[cameFrom[at]];
    }
  }
}
