package allocator.solver.routing.model;

import static java.util.Comparator.comparingDouble;

import allocator.round.Travel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A value that no plan under the safety rules exceeds.
 *
 * <p>A served task takes its duration and at least its shortest way there, all within its window.
 * No stretch of the round holds more of such time than the workers are online in it. If tasks could
 * be served in part, the best choice under these limits would be to take them by value for their
 * time, each as far as it goes. To that come the most valuable tasks, one for each willing worker.
 */
public final class ValueBound {
  /** The round is cut into this many slices, and each window is widened to whole ones. */
  private static final int SLICES = 24;

  /**
   * Up to this many tasks, ways that are not straight are all tried. Past it they count as none.
   */
  private static final int MOST_TASKS_PAIRED = 1_000;

  private final RouteProblem problem;
  private final Takers takers;
  private final double value;

  /** Without {@code countWays} it is looser, and quicker to find. */
  public ValueBound(RouteProblem problem, Takers takers, boolean countWays) {
    this.problem = problem;
    this.takers = takers;
    double[] values =
        Arrays.stream(takers.hopeful).mapToDouble(t -> problem.task(t).value()).sorted().toArray();
    long willing =
        IntStream.range(0, problem.workers)
            .filter(w -> problem.untilExtended(w) > problem.until(w))
            .count();
    double all = Arrays.stream(values).sum();
    double extensions = Arrays.stream(values).skip(Math.max(0, values.length - willing)).sum();
    double most =
        values.length == 0
            ? 0
            : (initial(countWays ? shortestWays() : new int[problem.tasks]) + extensions)
                * (1 + 1e-9);
    boolean whole = Arrays.stream(values).allMatch(each -> each == Math.rint(each));
    value = Math.min(all, whole ? Math.floor(most) : most);
  }

  public double value() {
    return value;
  }

  /** Returns the worth at which the search can stop. */
  public long worth() {
    long all = Arrays.stream(takers.hopeful).mapToLong(t -> problem.worth[t]).sum();
    return Math.min(all, Math.round(value / problem.unit));
  }

  private double initial(int[] way) {
    int[] workers = problem.usableWorkers().toArray();
    int first = Arrays.stream(workers).map(w -> problem.opens[problem.startOf(w)]).min().orElse(0);
    int width = (Arrays.stream(workers).map(problem::until).max().orElse(0) - first) / SLICES + 1;
    long[][] room = room(workers, first, width);
    List<Integer> densestFirst =
        Arrays.stream(takers.hopeful)
            .boxed()
            .sorted(comparingDouble(t -> -problem.task(t).value() / (problem.duration[t] + way[t])))
            .toList();
    double sum = 0;
    for (int task : densestFirst) {
      int seconds = problem.duration[task] + way[task];
      int from =
          Math.max(0, Math.min(SLICES - 1, (problem.opens[task] - way[task] - first) / width));
      int to =
          Math.max(
              from,
              Math.min(
                  SLICES - 1, (problem.closes[task] + problem.duration[task] - first) / width));
      sum += problem.task(task).value() * ((double) take(room, from, to, seconds) / seconds);
    }
    return sum;
  }

  /** Returns the online seconds in each stretch, by its first and its last slice. */
  private long[][] room(int[] workers, int first, int width) {
    long[][] room = new long[SLICES][SLICES];
    for (int slice = 0; slice < SLICES; slice++) {
      long seconds = 0;
      for (int w : workers) {
        int from = Math.max(problem.opens[problem.startOf(w)], first + slice * width);
        seconds += Math.max(0, Math.min(problem.until(w), first + (slice + 1) * width) - from);
      }
      for (int from = 0; from <= slice; from++) {
        room[from][slice] = seconds + (from < slice ? room[from][slice - 1] : 0);
      }
    }
    return room;
  }

  /**
   * Takes as many of the seconds as every stretch around the window still has, and returns them.
   */
  private static long take(long[][] room, int first, int last, int seconds) {
    long taken = seconds;
    for (int from = 0; from <= first && taken > 0; from++) {
      for (int to = last; to < SLICES; to++) {
        taken = Math.min(taken, room[from][to]);
      }
    }
    for (int from = 0; from <= first && taken > 0; from++) {
      for (int to = last; to < SLICES; to++) {
        room[from][to] -= taken;
      }
    }
    return taken;
  }

  private int[] shortestWays() {
    int[] way = new int[problem.tasks];
    if (problem.legs.straight
        ? problem.legs.leastPace > 0
        : takers.hopeful.length <= MOST_TASKS_PAIRED && problem.legs.hasTable()) {
      NodeTree tasks =
          new NodeTree(
              problem, Arrays.stream(takers.hopeful).filter(problem.legs::isPlaced).toArray());
      for (int task : takers.hopeful) {
        ShortestWay search = new ShortestWay(task);
        tasks.search(search, task);
        takers.starts.search(search, task);
        way[task] = search.least;
      }
    }
    return way;
  }

  /** The least leg to a task, from any node that could come before it. */
  private final class ShortestWay implements NodeTree.Search {
    private final int task;
    private int least = Travel.NO_WAY;

    ShortestWay(int task) {
      this.task = task;
    }

    @Override
    public double floor(NodeTree.Box box) {
      int leg = box.secondsFrom(task, problem.legs.leastPace);
      return box.firstOpens + box.shortest + leg > problem.closes[task] ? NodeTree.NONE : leg;
    }

    @Override
    public double limit() {
      return least;
    }

    @Override
    public void visit(int node) {
      int leg = problem.legs.leastSeconds(node, task);
      if (node != task
          && problem.opens[node] + problem.duration[node] + leg <= problem.closes[task]) {
        least = Math.min(least, leg);
      }
    }
  }
}
