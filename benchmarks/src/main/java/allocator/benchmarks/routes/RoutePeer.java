package allocator.benchmarks.routes;

import allocator.round.Task;
import allocator.solver.routing.model.RouteProblem;
import java.util.List;
import java.util.stream.IntStream;

/** Another solver of routes. */
interface RoutePeer {
  String name();

  /** Returns the names of its settings, the best on the usual rounds first. */
  List<String> settings();

  /** Returns each worker's tasks in order, all as the problem's numbers. */
  List<List<Integer>> solve(RouteProblem problem, String setting, double seconds);

  /**
   * Returns the seconds of travel that one unit of value counts for, if a mean task is worth so
   * many mean legs.
   */
  static double priceOfValue(RouteProblem problem, double legs) {
    double meanLeg =
        IntStream.range(1, problem.tasks)
            .map(t -> problem.legs.seconds(0, problem.startOf(0), t))
            .average()
            .orElse(1);
    return legs
        * Math.max(1, meanLeg)
        / problem.round.tasks().stream().mapToDouble(Task::value).average().orElse(1);
  }
}
