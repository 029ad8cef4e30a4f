package allocator.solver.routing;

import allocator.round.Assignment;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.schedule.Freshness;
import allocator.schedule.Outlook;
import allocator.schedule.StopTerms;
import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.RoutePlans;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.routing.model.ValueBound;
import allocator.solver.routing.moves.Settling;
import allocator.solver.search.Dice;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The route search for a stream: it mends the plan of the round before, and then improves it near
 * what has changed, with work in proportion to the changes. It keeps the same rules as {@link
 * RouteSolver}, at a stream's prices. Internal to the allocator: not part of its API.
 */
public final class Replanner {
  /**
   * Where a round starts from.
   *
   * @param earlier the plan so far
   * @param newTasks the ids of the tasks that no plan has left out yet
   * @param changedWorkers the ids of the workers whose time, place or route has changed
   */
  public record Start(List<Assignment> earlier, Set<String> newTasks, Set<String> changedWorkers) {}

  private static final double STEPS_FOR_A_PAIR = 400;
  private static final double MOST_STEPS = 1e6;

  /** A round with fewer changes gets only a share of the steps. */
  private static final double MANY_CHANGES = 4;

  private static final double MOST_PLANS_TRIED = 2e4;

  /** Up to this many tasks, a change soon reaches every route. */
  private static final int FEW_TASKS = 400;

  // Temperatures, in seconds of travel.
  private static final double HOT = 300;
  private static final double COLD = 30;

  private final RouteProblem problem;
  private final Takers takers;

  public Replanner(
      Round round,
      @Nullable Outlook outlook,
      Map<String, Freshness> visits,
      Map<String, StopTerms> stops) {
    problem = new RouteProblem(round, true, outlook, visits, stops);
    takers = new Takers(problem);
  }

  /** The plan lists no unassigned task, since a zone has reasons of its own. */
  public Plan replan(Start start, long seed, double effort) {
    Routes routes = new Routes(problem);
    Itineraries best =
        takers.hopeful.length == 0
            ? routes.committed
            : search(routes, start, new Dice(seed), effort);
    return RoutePlans.toPlan(
        problem,
        takers,
        best,
        new ValueBound(problem, takers, takers.hopeful.length <= FEW_TASKS).value(),
        false);
  }

  private Itineraries search(Routes routes, Start start, Dice dice, double effort) {
    Annealing annealing = new Annealing(routes, takers, dice);
    Settling settling = new Settling(routes, takers, annealing.insertion);
    RoutePlans.resume(routes, start.earlier());
    int[] changes = changes(start);
    Arrays.stream(changes)
        .filter(node -> node < problem.tasks)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(t -> -problem.priority[t])
                .thenComparingInt(t -> problem.rank[t]))
        .forEach(task -> annealing.insertion.insert(task));
    settling.apply();
    Itineraries mended = routes.committed.copy();
    if (!problem.prices.weighsEndings()
        && Exhaustive.isWorthTrying(problem, takers, MOST_PLANS_TRIED)) {
      return new Exhaustive(routes, takers).improve(mended);
    }

    double tasks = takers.hopeful.length;
    double share = Math.min(1, Math.max(1, changes.length) / MANY_CHANGES);
    double steps = share * Math.min(STEPS_FOR_A_PAIR * tasks * (tasks + 1), MOST_STEPS);
    if (tasks > FEW_TASKS) {
      annealing.focus.keepNear(changes);
    } else if (!problem.prices.hasVisits()) {
      annealing.focus.keepToTheFront();
    }
    annealing.startFrom(mended);
    annealing.run(
        Annealing.Aim.BLEND,
        (long) (effort * steps),
        HOT * problem.prices.travel,
        COLD * problem.prices.travel,
        Long.MAX_VALUE);
    if (!annealing.best.total.isBetterThan(mended.total)) {
      return mended;
    }
    routes.load(annealing.best);
    settling.apply();
    return FirstPlan.better(mended, routes.committed.copy());
  }

  /**
   * Returns the nodes of the new tasks that someone might serve, and of the changed workers'
   * starts.
   */
  private int[] changes(Start start) {
    return IntStream.concat(
            Arrays.stream(takers.hopeful)
                .filter(t -> start.newTasks().contains(problem.task(t).id())),
            problem
                .usableWorkers()
                .filter(w -> start.changedWorkers().contains(problem.worker(w).id()))
                .map(problem::startOf))
        .toArray();
  }
}
