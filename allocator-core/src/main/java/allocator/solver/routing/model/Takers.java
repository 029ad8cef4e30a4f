package allocator.solver.routing.model;

import allocator.round.Limits;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.schedule.Timing;
import java.util.Arrays;
import java.util.stream.IntStream;

/** For each task, a few workers near it that might serve it. A task with none is in no plan. */
public final class Takers {
  private static final int WANTED = 6;
  private static final int MOST_VISITS = 48;
  private static final int[] NO_ONE = {};

  /** The tasks that have a taker. */
  public final int[] hopeful;

  /** The hopeful tasks of each priority that occurs, most urgent first. */
  public final int[][] byPriority;

  /** The workers' start nodes. */
  public final NodeTree starts;

  private final int[][] byTask;

  public Takers(RouteProblem problem) {
    starts = new NodeTree(problem, problem.usableWorkers().map(problem::startOf).toArray());
    byTask = new int[problem.tasks][];
    NearWorkers search = new NearWorkers(problem);
    for (int t = 0; t < problem.tasks; t++) {
      search.task = t;
      boolean possible =
          problem.opens[t] <= problem.closes[t]
              && problem.fleet.anyEligible(problem.task(t), w -> true);
      Task task = problem.task(t);
      int[] found =
          !possible
              ? NO_ONE
              : task.onlyFor().isEmpty()
                  ? search.in(starts, t)
                  : search.among(problem.fleet.pinsOf(task).sorted().map(problem::startOf));
      Arrays.setAll(found, i -> found[i] - problem.tasks);
      byTask[t] = found;
    }
    hopeful = IntStream.range(0, problem.tasks).filter(t -> byTask[t].length > 0).toArray();
    byPriority =
        IntStream.iterate(Limits.MAX_PRIORITY, level -> level >= 0, level -> level - 1)
            .mapToObj(
                level -> Arrays.stream(hopeful).filter(t -> problem.priority[t] == level).toArray())
            .filter(level -> level.length > 0)
            .toArray(int[][]::new);
  }

  /** Returns them, those that could start it soonest first. */
  public int[] of(int task) {
    return byTask[task];
  }

  private static final class NearWorkers extends Nearest {
    private final RouteProblem problem;
    private int task;

    NearWorkers(RouteProblem problem) {
      super(WANTED, MOST_VISITS);
      this.problem = problem;
    }

    @Override
    public double floor(NodeTree.Box box) {
      double distance = box.distanceFrom(task);
      int start =
          Timing.start(
              box.firstOpens,
              (int) Math.min(Travel.NO_WAY, distance * problem.legs.leastPace),
              problem.opens[task]);
      return start > problem.closes[task] || start + problem.duration[task] > box.lastCloses
          ? NodeTree.NONE
          : distance * problem.legs.typicalPace / 2
              + Math.max(0, box.firstOpens - problem.opens[task]);
    }

    @Override
    double keyOf(int node) {
      int worker = node - problem.tasks;
      Legs legs = problem.legs;
      int there = legs.seconds(legs.vehicle[worker], node, task);
      // Unless lines are straight, a way through other tasks may be quicker than the direct one.
      int start = Timing.start(problem.opens[node], legs.straight ? there : 0, problem.opens[task]);
      int back =
          legs.straight ? legs.seconds(legs.vehicle[worker], task, problem.endOf(worker)) : 0;
      return start > problem.closes[task]
              || start + problem.duration[task] + back > problem.closes[node]
              || !problem.isEligible(worker, task)
          ? NodeTree.NONE
          : there + Math.max(0, problem.opens[node] - problem.opens[task]);
    }
  }
}
