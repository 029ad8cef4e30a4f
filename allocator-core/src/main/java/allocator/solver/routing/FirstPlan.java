package allocator.solver.routing;

import allocator.round.Assignment;
import allocator.round.Limits;
import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.RoutePlans;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.routing.moves.Settling;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The plans that the search may start from. Each keeps every rule. */
final class FirstPlan {
  /** Spreading tries each task in each gap of some routes, which takes too long past this. */
  private static final double MOST_TASKS_BY_STOPS = 1e8;

  /** Where more than this share of the tasks is served, the baseline is slow and no better. */
  private static final double NEARLY_ALL = 0.97;

  private static final int BASELINE_TURNS_FOR_A_TASK = 6;

  private final Takers takers;
  private final Annealing annealing;
  private final Routes routes;
  private final RouteProblem problem;
  private final Settling settling;

  /** Most urgent first, then the most value for the time, then the oldest. */
  private final int[] order;

  FirstPlan(Annealing annealing, Takers takers, Settling settling) {
    this.annealing = annealing;
    this.settling = settling;
    this.takers = takers;
    routes = annealing.routes;
    problem = routes.problem;
    order =
        Arrays.stream(takers.hopeful)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(t -> -problem.priority[t])
                    .thenComparingDouble(
                        t ->
                            problem.isEmergency(t)
                                ? problem.opens[t]
                                : (double) -problem.worth[t] / problem.duration[t])
                    .thenComparingInt(t -> problem.rank[t]))
            .mapToInt(t -> t)
            .toArray();
  }

  /**
   * Returns the best: the earlier plan completed, if there is one, and up to three made from
   * nothing.
   */
  Itineraries make(List<Assignment> earlier) {
    boolean longRoutes =
        (double) order.length * order.length / problem.workers > MOST_TASKS_BY_STOPS;
    Itineraries best = longRoutes ? pack() : spread();
    if (!longRoutes && best.total.served < order.length) {
      best = better(best, pack());
    }
    if ((double) best.total.served < NEARLY_ALL * order.length) {
      clear();
      new SoonestFirst(routes, takers)
          .run((long) BASELINE_TURNS_FOR_A_TASK * order.length + problem.workers);
      best = better(best, settled());
    }
    if (!earlier.isEmpty()) {
      clear();
      RoutePlans.resume(routes, earlier);
      best = better(settled(), best);
    }
    return best;
  }

  /** Each task goes where it waits least. This suits a fleet that keeps up. */
  private Itineraries spread() {
    clear();
    insertDownTo(0);
    return settled();
  }

  /** Each worker in turn packs its time. This suits a fleet that cannot keep up. */
  private Itineraries pack() {
    clear();
    insertDownTo(Limits.MAX_PRIORITY);
    for (int w = 0; w < problem.workers; w++) {
      routes.touch(w);
      annealing.filling.apply();
      routes.commit();
    }
    return settled();
  }

  private void insertDownTo(int leastPriority) {
    for (int i = 0; i < order.length && problem.priority[order[i]] >= leastPriority; i++) {
      annealing.insertion.insert(order[i]);
      routes.commit();
    }
  }

  private void clear() {
    routes.load(new Itineraries(problem.workers));
  }

  private Itineraries settled() {
    settling.apply();
    return routes.committed.copy();
  }

  static Itineraries better(Itineraries one, Itineraries other) {
    return other.total.isBetterThan(one.total) ? other : one;
  }
}
