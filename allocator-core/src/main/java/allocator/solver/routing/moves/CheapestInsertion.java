package allocator.solver.routing.moves;

import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.search.Dice;
import allocator.solver.search.IntSet;
import allocator.solver.search.Ints;
import java.util.function.IntToLongFunction;

/** Puts one task at a time where it adds the least travel and wait, on the routes near it. */
public final class CheapestInsertion {
  private static final int MOST_NEAR_ROUTES = 4;
  private static final double BLINK = 0.02;

  private final Routes routes;
  private final RouteProblem problem;
  private final Evaluator times;
  private final Takers takers;
  private final Neighbours neighbours;
  private final Dice dice;
  private final IntSet near;
  private final Ints queue = new Ints();
  private final IntToLongFunction urgentFirst;
  private int bestGap;
  private double leastCost;

  public CheapestInsertion(Routes routes, Takers takers, Neighbours neighbours, Dice dice) {
    this.routes = routes;
    this.takers = takers;
    this.neighbours = neighbours;
    this.dice = dice;
    problem = routes.problem;
    times = routes.times;
    near = new IntSet(problem.workers);
    urgentFirst = task -> -problem.priority[task];
  }

  /**
   * Tries those of this priority or more that the move has left out, at random within a priority.
   */
  public void insertFreed(int leastPriority, boolean countWait) {
    queue.clear();
    for (int i = 0; i < routes.freed.size; i++) {
      int task = routes.freed.values[i];
      if (routes.workerOf[task] == Routes.OUT && problem.priority[task] >= leastPriority) {
        queue.add(task);
      }
    }
    dice.shuffle(queue.values, queue.size);
    queue.sortBy(urgentFirst);
    for (int i = 0; i < queue.size; i++) {
      int task = queue.values[i];
      insert(
          task,
          problem.prices.inStream ? routesNear(task, 1, 1) : routesNear(task),
          countWait,
          BLINK);
    }
  }

  /** Tries one task that is out. */
  public void insert(int task) {
    insert(task, routesNear(task), true, 0);
  }

  /** Each gap is passed over by the chance {@code blink}. */
  private void insert(int task, IntSet workers, boolean countWait, double blink) {
    leastCost =
        problem.prices.isOptional(task) ? (double) problem.prices.prize[task] : Double.MAX_VALUE;
    bestGap = -1;
    for (int i = 0; i < workers.size; i++) {
      scan(workers.values[i], task, countWait, blink);
    }
    if (bestGap >= 0) {
      routes.insert(task, bestGap);
    }
  }

  /** The same, on one route. */
  void insertInto(int worker, int task) {
    leastCost = Double.MAX_VALUE;
    bestGap = -1;
    scan(worker, task, true, 0);
    if (bestGap >= 0) {
      routes.insert(task, bestGap);
    }
  }

  /**
   * Returns the touched routes, some that pass its neighbours, and its takers'. It holds until the
   * next call.
   */
  IntSet routesNear(int task) {
    return routesNear(task, Integer.MAX_VALUE, MOST_NEAR_ROUTES);
  }

  /**
   * A stream's plan is good already, so its moves seldom gain from a route that they have not
   * touched.
   */
  private IntSet routesNear(int task, int mostTakers, int mostPassing) {
    near.clear();
    for (int i = 0; i < routes.touched.size && i < MOST_NEAR_ROUTES; i++) {
      near.add(routes.touched.values[i]);
    }
    int[] able = takers.of(task);
    for (int i = 0; i < able.length && i < mostTakers; i++) {
      near.add(able[i]);
    }
    int most = Math.min(problem.workers, near.size + mostPassing);
    int[] tasks = neighbours.after(task);
    int i = 0;
    for (; i < tasks.length && near.size < most; i++) {
      if (routes.workerOf[tasks[i]] >= 0) {
        near.add(routes.workerOf[tasks[i]]);
      }
    }
    routes.steps += i + near.size;
    return near;
  }

  /** Goes from the back, to know how much wait a second of delay adds behind each gap. */
  private void scan(int worker, int task, boolean countWait, double blink) {
    if (!problem.isEligible(worker, task)) {
      return;
    }
    double ownWait = problem.isEmergency(task) ? 1e6 : countWait ? 1 : 0;
    double behind = 0;
    int steps = 0;
    for (int node = problem.endOf(worker);
        node != problem.startOf(worker) && times.mayPrecede(task, node);
        node = times.previous[node], steps++) {
      int gap = times.previous[node];
      boolean tight = times.isTooTight(gap, problem.duration[task]);
      if (tight && !times.mayWait(worker)) {
        break;
      }
      behind += countWait && node < problem.tasks ? times.delayPrice(worker, node, task) : 0;
      if (!tight && times.mayFit(task, gap)) {
        double cost = times.cost(worker, task, gap, ownWait, behind, leastCost);
        if (cost < leastCost && !(blink > 0 && dice.chance(blink))) {
          leastCost = cost;
          bestGap = gap;
        }
        steps += 2;
      }
      behind = times.waitsAt(node) ? 0 : behind;
    }
    routes.steps += steps;
  }
}
