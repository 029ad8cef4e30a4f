package allocator.solver.routing.moves;

import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.search.Ints;
import java.util.function.IntToLongFunction;

/** The test of rule Q2: what is left of one route when its less urgent tasks are dropped. */
public final class KeptRoute {
  /** Past this many dropped stops, seeking the best gap for each would take too long. */
  private static final int MOST_TRIED_SINGLY = 12;

  final Evaluator times;
  private final Routes routes;
  private final RouteProblem problem;
  private final Ints stops = new Ints();
  private final Ints dropped = new Ints();
  private final Ints merged = new Ints();
  private final Ints lost = new Ints();
  private final IntToLongFunction urgentFirst;
  private int worker;

  public KeptRoute(Routes routes) {
    this.routes = routes;
    problem = routes.problem;
    times = Evaluator.of(problem, false);
    urgentFirst = task -> -problem.priority[task];
  }

  /** Becomes the worker's tasks of this priority or more. Returns whether that drops any. */
  public boolean lay(int forWorker, int leastPriority) {
    worker = forWorker;
    stops.clear();
    dropped.clear();
    for (int t = routes.times.next[problem.startOf(worker)];
        t < problem.tasks;
        t = routes.times.next[t]) {
      (problem.priority[t] >= leastPriority ? stops : dropped).add(t);
    }
    times.lay(worker, stops.values, stops.size);
    routes.steps += 3L * stops.size + dropped.size + 5;
    return dropped.size > 0;
  }

  /** Returns the last gap that the task fits, where it delays the fewest others, or -1. */
  public int gapFor(int task) {
    routes.steps++;
    if (!problem.isEligible(worker, task)) {
      return -1;
    }
    for (int node = problem.endOf(worker);
        node != problem.startOf(worker);
        node = times.previous[node]) {
      routes.steps++;
      int gap = times.previous[node];
      if (times.fits(worker, task, gap)) {
        return gap;
      }
    }
    return -1;
  }

  /**
   * Makes it the real route with the task in the gap, and puts back what still fits. Lay it again
   * after.
   */
  void admit(int task, int gap, CheapestInsertion insertion) {
    routes.release(task);
    stops.clear();
    for (int node = problem.startOf(worker);
        node != problem.endOf(worker);
        node = times.next[node]) {
      if (node < problem.tasks) {
        stops.add(node);
      }
      if (node == gap) {
        stops.add(task);
      }
    }
    if (dropped.size > MOST_TRIED_SINGLY && !times.hasStops(worker)) {
      keepInPlace(task);
    }
    routes.vacate(worker);
    routes.set(worker, stops);
    dropped.sortBy(urgentFirst);
    for (int i = 0; i < dropped.size; i++) {
      routes.free(dropped.values[i]);
      insertion.insertInto(worker, dropped.values[i]);
    }
  }

  /** Leaves each dropped stop where it was if it still fits there, in one pass over the route. */
  private void keepInPlace(int task) {
    times.lay(worker, stops.values, stops.size);
    merged.clear();
    lost.clear();
    Evaluator.Visit last = times.begin(worker);
    int ahead = times.next[last.node()];
    int old = routes.times.next[last.node()];
    while (old < problem.tasks || ahead == task) {
      // The new task comes as late as it can: just before the next stop that is kept.
      boolean isNew = ahead == task && (old == times.next[task]);
      int stop = isNew ? task : old;
      old = isNew ? old : routes.times.next[old];
      Evaluator.Visit visit = times.visit(last, stop);
      if (stop == ahead || (times.isInTime(visit) && times.mayGoOn(visit, ahead))) {
        merged.add(stop);
        last = visit;
        ahead = stop == ahead ? times.next[ahead] : ahead;
      } else {
        lost.add(stop);
      }
    }
    routes.steps += 6L * merged.size;
    stops.set(merged);
    dropped.set(lost);
  }
}
