package allocator.solver.routing.moves;

import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.search.Dice;

/**
 * Takes strings of stops out of the routes near a seed task, and may push the seed into one.
 *
 * <pre>
 * a b c d e  ->  a . S . e    and the gaps are then filled again
 * </pre>
 */
public final class Ruin {
  /** A seed to be pushed in is the best of a few random tasks. */
  private static final int MOST_RIVALS = 4;

  private static final double TAKER_CHANCE = 0.1;

  private final Routes routes;
  private final RouteProblem problem;
  private final Evaluator times;
  private final Takers takers;
  private final Neighbours neighbours;
  private final Focus focus;
  private final Dice dice;

  public Ruin(Routes routes, Takers takers, Neighbours neighbours, Focus focus, Dice dice) {
    this.focus = focus;
    this.routes = routes;
    this.takers = takers;
    this.neighbours = neighbours;
    this.dice = dice;
    problem = routes.problem;
    times = routes.times;
  }

  /** With {@code push}, the seed goes in whatever it displaces, which no filling would choose. */
  public void apply(int mostRoutes, int longestString, boolean push) {
    int seed = focus.anyTask();
    for (int rivals = push ? dice.below(MOST_RIVALS + 1) : 0; rivals > 0; rivals--) {
      int rival = focus.anyTask();
      seed = density(rival) > density(seed) ? rival : seed;
    }
    routes.release(seed);
    int wanted = routes.touched.size + 1 + dice.below(Math.min(problem.workers, mostRoutes));
    int target = routes.workerOf[seed];
    if (target >= 0) {
      cutAround(seed, longestString);
    }
    int[] near = neighbours.after(seed);
    for (int i = 0; i < near.length && routes.touched.size < wanted; i++) {
      int worker = routes.workerOf[near[i]];
      if (worker >= 0 && !routes.touched.contains(worker) && problem.isEligible(worker, seed)) {
        cutAround(near[i], longestString);
        target = worker;
      }
    }
    // An idle worker has no stop by which it could be found.
    if (target < 0 || dice.chance(TAKER_CHANCE)) {
      int[] able = takers.of(seed);
      target = able[dice.below(able.length)];
      routes.touch(target);
    }
    routes.free(seed);
    if (push) {
      push(seed, target);
    }
  }

  /** Puts an emergency ahead of a worker's other work, among its emergencies. */
  public void rush(int emergency) {
    int[] able = takers.of(emergency);
    int worker = able[dice.below(1 + dice.below(able.length))];
    routes.release(emergency);
    if (routes.workerOf[emergency] >= 0) {
      cut(routes.workerOf[emergency], emergency, 1);
    }
    int gap = problem.startOf(worker);
    for (int t = times.next[gap]; t < problem.tasks; t = times.next[t]) {
      boolean ahead =
          problem.isEmergency(t)
              ? dice.chance(0.7)
              : times.startIn(worker, emergency, t) == problem.opens[emergency];
      gap = ahead ? t : gap;
    }
    routes.free(emergency);
    place(emergency, worker, gap, false);
  }

  /** Value for its time, with a usual leg. */
  private double density(int task) {
    int[] needed = neighbours.secondsNeeded(task);
    return (double) problem.worth[task]
        / (problem.duration[task] + (needed.length == 0 ? 0 : needed[0] / 2.0));
  }

  private void cutAround(int task, int longest) {
    int length = 1 + dice.below(longest);
    int first = task;
    for (int back = dice.below(length); back > 0 && times.previous[first] < problem.tasks; back--) {
      first = times.previous[first];
    }
    cut(routes.workerOf[task], first, length);
  }

  private void cut(int worker, int first, int length) {
    int last = first;
    for (int i = 0; i < length && last < problem.tasks; i++) {
      last = times.next[last];
    }
    routes.splice(worker, times.previous[first], Itineraries.NO_TASK, last);
  }

  /** Chooses the gap with the least detour and lateness. */
  private void push(int task, int worker) {

    int best = -1;
    int least = Integer.MAX_VALUE;
    for (int gap = problem.startOf(worker);
        gap != problem.endOf(worker) && !times.isLate(task, times.freeAt(gap));
        gap = times.next[gap]) {
      int harm = times.harm(worker, task, gap);
      if (harm < least) {
        least = harm;
        best = gap;
      }
      routes.steps += 2;
    }
    if (best >= 0) {
      place(task, worker, best, true);
    }
  }

  /** Widens the gap until the task fits, at the front too if {@code eitherSide}. */
  private void place(int task, int worker, int gap, boolean eitherSide) {

    int before = gap;
    int after = times.next[gap];
    while (true) {
      int start = times.startIn(worker, task, before);
      if (times.allows(worker, task, before, after)) {
        routes.splice(worker, before, task, after);
        return;
      }
      boolean frontHelps = before < problem.tasks && start > problem.opens[task];
      if (after < problem.tasks
          && !times.isLate(task, start)
          && !(eitherSide && frontHelps && dice.chance(0.5))) {
        after = times.next[after];
      } else if (frontHelps) {
        before = times.previous[before];
      } else {
        return;
      }
    }
  }
}
