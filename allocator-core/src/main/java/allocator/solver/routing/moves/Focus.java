package allocator.solver.routing.moves;

import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.search.Dice;

/**
 * Where the next move is made. On a large round it sweeps over the map, so that one move finds in
 * the processor's cache what the last ones read. On a small one it is anywhere. In a stream it may
 * keep near what has changed.
 */
public final class Focus {
  private static final int MANY_TASKS = 4_096;
  private static final int WIDTH = 1_024;
  private static final int STRIDE = 2;
  private static final double OWN_CHANCE = 0.3;
  private static final double FRONT_CHANCE = 0.6;
  private static final int RIVALS = 2;
  private static final int NEAREST = 8;

  private final Routes routes;
  private final Takers takers;
  private final Dice dice;
  private final boolean sweeps;
  private final Neighbours neighbours;
  private int first;
  private boolean keepsToTheFront;
  private int[] changes = {};

  public Focus(Routes routes, Takers takers, Neighbours neighbours, Dice dice) {
    this.neighbours = neighbours;
    this.routes = routes;
    this.takers = takers;
    this.dice = dice;
    sweeps = takers.hopeful.length > MANY_TASKS;
  }

  /** From now on it keeps near these nodes: hopeful tasks, and workers' starts. */
  public void keepNear(int[] nodes) {
    changes = nodes;
  }

  public void advance() {
    first = (first + STRIDE) % takers.hopeful.length;
  }

  /** From now on it favours what is about to be published, since later rounds can mend the rest. */
  public void keepToTheFront() {
    keepsToTheFront = true;
  }

  int anyTask() {
    if (keepsToTheFront && dice.chance(FRONT_CHANCE)) {
      int start = earlyStart();
      int[] near = neighbours.after(start);
      if (routes.times.next[start] < routes.problem.tasks && dice.chance(OWN_CHANCE)) {
        return routes.times.next[start];
      } else if (near.length > 0) {
        return near[dice.below(1 + dice.below(Math.min(NEAREST, near.length)))];
      }
    }
    if (changes.length > 0) {
      int node = changes[dice.below(changes.length)];
      int[] near = neighbours.after(node);
      if (node < routes.problem.tasks && (near.length == 0 || dice.chance(OWN_CHANCE))) {
        return node;
      } else if (near.length > 0) {
        return near[dice.below(1 + dice.below(near.length))];
      }
    }
    int[] tasks = takers.hopeful;
    return tasks[sweeps ? (first + dice.below(WIDTH)) % tasks.length : dice.below(tasks.length)];
  }

  int anyWorker() {
    if (!sweeps && changes.length == 0) {
      return dice.below(routes.problem.workers);
    }
    int task = anyTask();
    return routes.workerOf[task] >= 0 ? routes.workerOf[task] : takers.of(task)[0];
  }

  /** Returns the earliest start among a few workers'. */
  private int earlyStart() {
    RouteProblem problem = routes.problem;
    int best = problem.startOf(dice.below(problem.workers));
    for (int i = 0; i < RIVALS; i++) {
      int rival = problem.startOf(dice.below(problem.workers));
      best = problem.opens[rival] < problem.opens[best] ? rival : best;
    }
    return best;
  }
}
