package allocator.solver.routing;

import allocator.round.Assignment;
import allocator.round.Plan;
import allocator.round.Round;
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
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Routes mode's search: a first plan, a hunt for value, and then less travel and wait at that
 * value. A tiny round is then solved exactly. Work is counted in steps, each about one insertion
 * test.
 */
public final class RouteSolver {
  // The budget at effort 1: it rises to the usual one for small rounds, and past it for large ones.
  private static final double STEPS_FOR_A_PAIR = 4_000;
  private static final double USUAL_STEPS = 16e6;
  private static final double STEPS_FOR_A_TASK = 4_000;

  private static final double MOST_PLANS_TRIED = 3e6;

  // Temperatures, as shares of a served task's mean value, and of its mean cost.
  private static final double HUNT_HOT = 0.85;
  private static final double HUNT_COLD = 0.09;
  private static final double POLISH_HOT = 0.3;
  private static final double POLISH_COLD = 0.01;

  // The steps for each served task from which each of these pays.
  private static final double STEPS_FOR_FULL_HEAT = 3e5;
  private static final double STEPS_FOR_A_POD = 1e5;
  private static final double STEPS_FOR_A_LARGE_POD = 1e7;

  private final RouteProblem problem;
  private final Takers takers;
  private final ValueBound bound;

  public RouteSolver(Round round, @Nullable Outlook outlook) {
    this(round, outlook, Map.of());
  }

  /** The same with the breaks and batteries of some workers, by their ids. */
  public RouteSolver(Round round, @Nullable Outlook outlook, Map<String, StopTerms> stops) {
    problem = new RouteProblem(round, false, outlook, Map.of(), stops);
    takers = new Takers(problem);
    bound = new ValueBound(problem, takers, true);
  }

  /** Returns the plan of the baseline, which keeps only the safety rules. */
  public Plan soonestFirst() {
    return toPlan(new SoonestFirst(new Routes(problem), takers).run(Long.MAX_VALUE));
  }

  /** Returns a plan no worse than what the rules leave of the earlier one. */
  public Plan search(List<Assignment> earlier, long seed, double effort) {
    Routes routes = new Routes(problem);
    if (takers.hopeful.length == 0) {
      return toPlan(routes.committed);
    }
    Dice dice = new Dice(seed);
    Annealing annealing = new Annealing(routes, takers, dice);
    Settling settling = new Settling(routes, takers, annealing.insertion);
    Itineraries first = new FirstPlan(annealing, takers, settling).make(earlier);
    long budget = (long) (effort * usualSteps());
    long end = routes.steps + budget;
    Itineraries hunted = settle(hunt(annealing, first, budget), routes, settling);
    Itineraries polished = settle(polish(annealing, hunted, end - routes.steps), routes, settling);
    // Settling may undo a gain, so an earlier stage may have had the best plan.
    Itineraries best = FirstPlan.better(first, FirstPlan.better(hunted, polished));
    return toPlan(
        Exhaustive.isWorthTrying(problem, takers, MOST_PLANS_TRIED)
            ? new Exhaustive(routes, takers).improve(best)
            : best);
  }

  private double usualSteps() {
    double tasks = takers.hopeful.length;
    // With no table of legs, a step takes about twice as long.
    double usual = problem.legs.hasTable() ? USUAL_STEPS : USUAL_STEPS / 2;
    return Math.max(Math.min(STEPS_FOR_A_PAIR * tasks * tasks, usual), STEPS_FOR_A_TASK * tasks);
  }

  private Itineraries hunt(Annealing annealing, Itineraries first, long budget) {
    // The nearer it is to serving all, the more of the work is left for travel and wait.
    double share = (double) first.total.served / takers.hopeful.length;
    long steps = (long) ((double) budget * (0.96 - 0.4 * StrictMath.pow(share, 16)));
    double each = perTask(steps, first);
    int whales = each < STEPS_FOR_A_POD ? 1 : each < STEPS_FOR_A_LARGE_POD ? 4 : 8;
    double scale = heat(each) * perTask(first.total.worth, first);
    return new Pod(annealing, first, whales)
        .hunt(steps, HUNT_HOT * scale, HUNT_COLD * scale, bound.worth());
  }

  private static Itineraries polish(Annealing annealing, Itineraries plan, long steps) {
    double scale = heat(perTask(steps, plan)) * perTask(plan.total.cost, plan);
    annealing.startFrom(plan);
    annealing.run(
        Annealing.Aim.COST, steps, POLISH_HOT * scale, POLISH_COLD * scale, Long.MAX_VALUE);
    return annealing.best;
  }

  private static Itineraries settle(Itineraries plan, Routes routes, Settling settling) {
    routes.load(plan);
    settling.apply();
    return routes.committed.copy();
  }

  /** Up to 1. With few steps for each task, a hot walk would not find its way back. */
  private static double heat(double stepsForEach) {
    return Math.min(1, Math.sqrt(stepsForEach / STEPS_FOR_FULL_HEAT));
  }

  private static double perTask(long amount, Itineraries plan) {
    return (double) Math.max(1, amount) / (double) Math.max(1, plan.total.served);
  }

  private Plan toPlan(Itineraries plan) {
    return RoutePlans.toPlan(problem, takers, plan, bound.value(), true);
  }
}
