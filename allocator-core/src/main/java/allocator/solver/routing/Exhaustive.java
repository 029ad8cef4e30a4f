package allocator.solver.routing;

import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Score;
import allocator.solver.routing.model.Takers;
import allocator.solver.routing.moves.KeptRoute;

/** Branch and bound over every plan of a tiny round. It finds the optimum under all the rules. */
final class Exhaustive {

  private static final int MOST_TASKS = 9;

  private final Routes routes;
  private final RouteProblem problem;
  private final Evaluator times;
  private final int[] tasks;
  private final int[] workers;
  private final KeptRoute kept;
  private final Itineraries draft;
  private final Itineraries best;
  private final boolean[] used;

  /** The score so far, as if every task not yet used were served at once. */
  private final Score hope = new Score();

  /** The same for a whole draft, with only the tasks that it serves. */
  private final Score reached = new Score();

  Exhaustive(Routes routes, Takers takers) {
    this.routes = routes;
    problem = routes.problem;
    times = routes.times;
    tasks = takers.hopeful;
    workers = problem.usableWorkers().toArray();
    kept = new KeptRoute(routes);
    draft = new Itineraries(problem.workers);
    best = new Itineraries(problem.workers);
    used = new boolean[problem.tasks];
    for (int task : tasks) {
      hope.worth += problem.prices.worth[task];
      hope.cost -= problem.prices.prize[task];
      hope.emergencies += problem.isEmergency(task) ? 1 : 0;
    }
  }

  /** Counts the ways to share some of the tasks out in order. Its bounds know no stops. */
  static boolean isWorthTrying(RouteProblem problem, Takers takers, double mostPlans) {
    int tasks = takers.hopeful.length;
    double plans = 1;
    double ofThatSize = 1;
    for (int size = 1; size <= Math.min(tasks, MOST_TASKS); size++) {
      ofThatSize *= (double) (tasks - size + 1) * (problem.workers + size - 1) / size;
      plans += ofThatSize;
    }
    // Each plan is walked worker by worker.
    return !problem.hasStops() && tasks <= MOST_TASKS && plans * problem.workers <= mostPlans;
  }

  /** Takes a plan that keeps the rules. */
  Itineraries improve(Itineraries known) {
    best.set(known);
    nextWorker(0);
    return best;
  }

  private void nextWorker(int index) {
    if (index == workers.length) {
      judge();
    } else {
      branch(index, times.begin(workers[index]));
    }
  }

  private void branch(int index, Evaluator.Visit last) {
    if (hope.isSurelyWorseThan(best.total)) {
      return;
    }
    int worker = workers[index];
    boolean mayStop = times.getsHome(last);
    for (int task : tasks) {
      Evaluator.Visit visit = used[task] ? null : times.visit(last, task);
      if (visit == null || !times.isInTime(visit) || !problem.isEligible(worker, task)) {
        continue;
      }
      use(task, visit.leg(), visit.start(), 1);
      if (times.endsInShift(visit)) {
        draft.stops[worker].add(task);
        branch(index, visit);
        draft.stops[worker].size--;
      }
      if (mayStop && times.mayExtend(visit)) {
        draft.extension[worker] = task;
        nextWorker(index + 1);
        draft.extension[worker] = Itineraries.NO_TASK;
      }
      use(task, visit.leg(), visit.start(), -1);
    }
    if (mayStop) {
      nextWorker(index + 1);
    }
  }

  private void use(int task, int leg, int start, int sign) {
    long wait = (long) start - problem.opens[task];
    used[task] = sign > 0;
    hope.cost += sign * ((long) problem.prices.travel * leg + problem.prices.ofStart(task, start));
    hope.emergencyWait += problem.isEmergency(task) ? sign * wait : 0;
  }

  /** Rule Q3 needs no test, since a plan that broke it could be bettered. */
  private void judge() {
    reached.set(hope);
    for (int task : tasks) {
      reached.emergencies -= !used[task] && problem.isEmergency(task) ? 1 : 0;
      reached.worth -= used[task] ? 0 : problem.prices.worth[task];
      reached.cost += used[task] ? 0 : problem.prices.prize[task];
    }
    if (reached.isSurelyWorseThan(best.total)) {
      return;
    }
    routes.load(draft);
    if (routes.committed.total.isBetterThan(best.total) && leavesOutOnlyWhatCannotFit()) {
      best.set(routes.committed);
    }
  }

  private boolean leavesOutOnlyWhatCannotFit() {
    for (int task : tasks) {
      for (int i = 0; routes.owes(task) && i < workers.length; i++) {
        if (fits(task, workers[i], problem.priority[task]) || fits(task, workers[i], 0)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean fits(int task, int worker, int leastPriority) {
    kept.lay(worker, leastPriority);
    return kept.gapFor(task) >= 0;
  }
}
