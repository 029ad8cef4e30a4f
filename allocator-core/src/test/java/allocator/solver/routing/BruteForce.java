package allocator.solver.routing;

import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Tries every plan of a tiny round, with no cleverness. */
final class BruteForce {
  /** The best objective under all the rules. */
  long[] best;

  /** The highest value under the safety rules alone. */
  double mostValue;

  private final Round round;
  private final RouteRules rules;

  BruteForce(Round round) {
    this.round = round;
    rules = new RouteRules(round);
    go(List.of(), List.of(), round.tasks());
  }

  private void go(List<RouteRules.Route> done, List<Task> stops, List<Task> left) {
    if (done.size() == round.workers().size()) {
      long[] objective = rules.objective(done);
      mostValue = Math.max(mostValue, (double) -objective[2] / 4);
      best =
          (best == null || Arrays.compare(objective, best) < 0) && rules.breach(done) == null
              ? objective
              : best;
      return;
    }
    Worker worker = round.workers().get(done.size());
    close(done, new RouteRules.Route(worker, stops, null), left);
    for (Task task : left) {
      List<Task> rest = left.stream().filter(other -> !other.equals(task)).toList();
      close(done, new RouteRules.Route(worker, stops, task), rest);
      if (rules.trip(worker, plus(stops, task)).inTime()) {
        go(done, plus(stops, task), rest);
      }
    }
  }

  private void close(List<RouteRules.Route> done, RouteRules.Route route, List<Task> left) {
    if (rules.isSafe(route)) {
      go(plus(done, route), List.of(), left);
    }
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
