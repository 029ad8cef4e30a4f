package allocator.solver.routing.model;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;

import allocator.round.Assignment;
import allocator.round.Mode;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Unassigned;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import allocator.solver.search.Ints;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Between the search's numbers and the API's plans. */
public final class RoutePlans {
  private RoutePlans() {}

  /**
   * Times each route, adds up the model's terms, and may list each task left out with its reason.
   */
  public static Plan toPlan(
      RouteProblem problem,
      Takers takers,
      Itineraries plan,
      double valueBound,
      boolean withReasons) {
    Policy policy = problem.round.policy();
    List<Assignment> assignments = new ArrayList<>();
    boolean[] served = new boolean[problem.tasks];
    double efficiency = 0;
    double totalCost = 0;
    double initialCost = 0;
    for (int w = 0; w < problem.workers; w++) {
      Worker worker = problem.worker(w);
      RouteClock clock = new RouteClock(worker, problem.round.travel());
      for (int task : plan.stops[w].toArray()) {
        assignments.add(clock.visit(problem.task(task), Phase.INITIAL));
        served[task] = true;
      }
      initialCost += policy.cost(worker.onlineSeconds(), clock.missionSeconds());
      int delay = 0;
      if (plan.extension[w] != Itineraries.NO_TASK) {
        assignments.add(clock.visit(problem.task(plan.extension[w]), Phase.ELASTIC));
        served[plan.extension[w]] = true;
        delay = clock.delay();
      }
      // A worker may both wait between its tasks and run late.
      totalCost +=
          policy.cost(worker.onlineSeconds(), clock.missionSeconds() - delay)
              + policy.cost(0, delay);
      efficiency += Math.min(1, (double) clock.missionSeconds() / worker.onlineSeconds());
    }
    assignments.sort(comparing(Assignment::workerId));
    List<Unassigned> unassigned = new ArrayList<>();
    BigDecimal value = BigDecimal.ZERO;
    for (int t = 0; t < problem.tasks; t++) {
      if (served[t]) {
        value = value.add(BigDecimal.valueOf(problem.task(t).value()));
      } else if (withReasons) {
        unassigned.add(new Unassigned(problem.task(t).id(), RouteReasons.of(problem, takers, t)));
      }
    }
    unassigned.sort(comparing(Unassigned::taskId));
    double total = value.doubleValue();
    // The two sums round differently. Only that is evened out, never a real gap.
    double bound = Math.abs(valueBound - total) < 1e-10 * total ? total : valueBound;
    return new Plan(
        assignments,
        unassigned,
        efficiency,
        problem.workers,
        totalCost,
        initialCost,
        Mode.ROUTES,
        total,
        bound);
  }

  /** Gives empty routes as much of an earlier plan as the rules still allow, in its order. */
  public static void resume(Routes routes, List<Assignment> earlier) {
    RouteProblem problem = routes.problem;
    Map<String, Integer> tasks = new HashMap<>();
    IntStream.range(0, problem.tasks).forEach(t -> tasks.put(problem.task(t).id(), t));
    Map<String, List<Assignment>> byWorker =
        earlier.stream()
            .sorted(comparingInt(Assignment::startSeconds))
            .collect(Collectors.groupingBy(Assignment::workerId));
    for (int w = 0; w < problem.workers; w++) {
      Ints stops = new Ints();
      int last = Itineraries.NO_TASK;
      for (Assignment each : byWorker.getOrDefault(problem.worker(w).id(), List.of())) {
        Integer task = tasks.remove(each.taskId());
        if (task != null && problem.isEligible(w, task)) {
          stops.add(task);
          last = task;
        }
      }
      routes.vacate(w);
      // An extension runs past the shift, so this leaves it out.
      routes.set(w, stops);
      if (last != Itineraries.NO_TASK
          && routes.workerOf[last] == Routes.OUT
          && routes.times.delayIfExtended(w, last) >= 0) {
        routes.extend(w, last);
      }
    }
    routes.commit();
  }
}
