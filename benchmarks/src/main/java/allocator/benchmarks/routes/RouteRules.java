package allocator.benchmarks.routes;

import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import allocator.schedule.Timing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The safety rules, by which every solver's plan is checked before its value counts. */
final class RouteRules {
  private RouteRules() {}

  /**
   * Returns the value of assignments that stand in each worker's order, or throws if they break a
   * rule.
   */
  static double valueOf(Round round, List<Assignment> assignments) {
    Map<String, Task> open = new HashMap<>();
    round.tasks().forEach(task -> open.put(task.id(), task));
    Map<String, List<Assignment>> byWorker =
        assignments.stream().collect(Collectors.groupingBy(Assignment::workerId));
    double value = 0;
    for (Worker worker : round.workers()) {
      RouteClock clock = new RouteClock(worker, round.travel());
      List<Assignment> route = byWorker.getOrDefault(worker.id(), List.of());
      for (int i = 0; i < route.size(); i++) {
        Assignment each = route.get(i);
        Task task = open.remove(each.taskId());
        boolean last = i == route.size() - 1;
        if (task == null
            || !worker.isEligibleFor(task)
            || !clock.visit(task, each.phase()).equals(each)
            || each.endSeconds() > task.deadlineSeconds()
            || !(each.phase() == Phase.INITIAL
                ? clock.delay() <= 0
                : last && mayExtend(round.policy(), worker, each, clock))) {
          throw new IllegalStateException("this breaks a rule: " + each);
        }
        value += task.value();
      }
    }
    return value;
  }

  private static boolean mayExtend(
      Policy policy, Worker worker, Assignment last, RouteClock clock) {
    return policy.isWilling(worker.possibility())
        && Timing.mayExtendRoute(
            worker,
            policy,
            last.startSeconds() - last.travelSeconds(),
            last.endSeconds() + clock.wayHome(),
            Timing.routeStart(worker) + worker.onlineSeconds());
  }
}
