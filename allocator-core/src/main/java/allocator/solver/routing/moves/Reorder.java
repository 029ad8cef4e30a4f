package allocator.solver.routing.moves;

import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.search.Dice;
import allocator.solver.search.Ints;

/**
 * Changes of order that taking out and filling would seldom find. Each brings a stop next to one of
 * its neighbours. What is then late drops out.
 *
 * <pre>
 * reverse   a B c D e        ->  a B D c e
 * shift     a B c D e        ->  a B D e c
 * tails     a B c  |  x Y z  ->  a B Y z  |  x c
 * </pre>
 */
public final class Reorder {
  private static final int LONGEST_SHIFT = 8;
  private static final double SHIFT_CHANCE = 0.25;

  private final Routes routes;
  private final RouteProblem problem;
  private final Neighbours neighbours;
  private final Focus focus;
  private final Dice dice;
  private final Ints first = new Ints();
  private final Ints second = new Ints();

  public Reorder(Routes routes, Neighbours neighbours, Focus focus, Dice dice) {
    this.focus = focus;
    this.routes = routes;
    this.neighbours = neighbours;
    this.dice = dice;
    problem = routes.problem;
  }

  /** Reverses or shifts a stretch of one route. Returns false if it found none. */
  public boolean withinRoute() {
    int worker = focus.anyWorker();
    Ints old = routes.committed.stops[worker];
    int at = dice.below(old.size + 1) - 1;
    int other = partner(worker, at, true);
    if (other < 0) {
      return false;
    }
    int there = old.indexOf(other);
    first.clear();
    if (dice.chance(SHIFT_CHANCE)) {
      shift(old, at, there);
    } else {
      int back = Math.min(at, there) >= 0 ? dice.below(2) : 0;
      reverse(old, Math.min(at, there) + 1 - back, Math.max(at, there) - back);
    }
    routes.vacate(worker);
    routes.set(worker, first);
    return true;
  }

  /** Lets two routes swap their ends. Returns false if it found no pair. */
  public boolean betweenRoutes() {
    int worker = focus.anyWorker();
    Ints own = routes.committed.stops[worker];
    int at = dice.below(own.size + 1) - 1;
    int other = partner(worker, at, false);
    if (other < 0) {
      return false;
    }
    int otherWorker = routes.workerOf[other];
    Ints theirs = routes.committed.stops[otherWorker];
    int there = theirs.indexOf(other);
    routes.vacate(worker);
    routes.vacate(otherWorker);
    join(worker, own, at + 1, theirs, there, 0, first);
    // The second seam was not chosen, so it gets room to be mended.
    join(otherWorker, theirs, there, own, at + 1, 2, second);
    routes.set(worker, first);
    routes.set(otherWorker, second);
    return true;
  }

  /** Returns a neighbour of the stop at this index, -1 being the start, or -1 if there is none. */
  private int partner(int worker, int index, boolean sameRoute) {
    Evaluator times = routes.times;
    int node = index < 0 ? problem.startOf(worker) : routes.committed.stops[worker].values[index];
    int span =
        (problem.until(worker) - problem.opens[problem.startOf(worker)])
            * 2
            / (routes.committed.stops[worker].size + 1);
    int found = -1;
    int toSkip = dice.below(4);
    for (int task : neighbours.after(node)) {
      int holder = routes.workerOf[task];
      routes.steps++;
      if (sameRoute
          ? holder == worker && task != times.next[node]
          : holder >= 0
              && holder != worker
              && Math.abs(times.freeAt(task) - times.freeAt(node)) <= span) {
        found = task;
        if (toSkip-- == 0) {
          break;
        }
      }
    }
    return found;
  }

  private void reverse(Ints old, int from, int to) {
    for (int i = 0; i < old.size; i++) {
      first.add(old.values[i >= from && i <= to ? from + to - i : i]);
    }
  }

  private void shift(Ints old, int after, int from) {
    int to = Math.min(from > after ? old.size : after, from + 1 + dice.below(LONGEST_SHIFT));
    for (int i = -1; i < old.size; i++) {
      if (i >= 0 && (i < from || i >= to)) {
        first.add(old.values[i]);
      }
      for (int moved = from; i == after && moved < to; moved++) {
        first.add(old.values[moved]);
      }
    }
  }

  private void join(
      int worker, Ints head, int headEnd, Ints tail, int tailStart, int seam, Ints joined) {
    int keptUntil = headEnd - dice.below(seam + 1);
    int keptFrom = tailStart + dice.below(seam + 1);
    joined.clear();
    for (int i = 0; i < headEnd; i++) {
      keepIf(i < keptUntil, head.values[i], joined);
    }
    for (int i = tailStart; i < tail.size; i++) {
      keepIf(i >= keptFrom && problem.isEligible(worker, tail.values[i]), tail.values[i], joined);
    }
  }

  private void keepIf(boolean keep, int task, Ints joined) {
    if (keep) {
      joined.add(task);
    } else {
      routes.free(task);
    }
  }
}
