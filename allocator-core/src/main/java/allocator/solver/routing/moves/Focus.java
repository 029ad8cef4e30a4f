package allocator.solver.routing.moves;

import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.search.Dice;

/**
 * Where the next move is made. On a large round it sweeps over the map, so that one move finds in
 * the processor's cache what the last ones read. On a small one it is anywhere.
 */
public final class Focus {
  private static final int MANY_TASKS = 4_096;
  private static final int WIDTH = 1_024;
  private static final int STRIDE = 2;

  private final Routes routes;
  private final Takers takers;
  private final Dice dice;
  private final boolean sweeps;
  private int first;

  public Focus(Routes routes, Takers takers, Dice dice) {
    this.routes = routes;
    this.takers = takers;
    this.dice = dice;
    sweeps = takers.hopeful.length > MANY_TASKS;
  }

  public void advance() {
    first = (first + STRIDE) % takers.hopeful.length;
  }

  int anyTask() {
    int[] tasks = takers.hopeful;
    return tasks[sweeps ? (first + dice.below(WIDTH)) % tasks.length : dice.below(tasks.length)];
  }

  int anyWorker() {
    if (!sweeps) {
      return dice.below(routes.problem.workers);
    }
    int task = anyTask();
    return routes.workerOf[task] >= 0 ? routes.workerOf[task] : takers.of(task)[0];
  }
}
