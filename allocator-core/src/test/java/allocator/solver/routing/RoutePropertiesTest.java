package allocator.solver.routing;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.round.Assignment;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.round.WorkerBuilder;
import allocator.solver.Solver;
import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.RoutePlans;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Score;
import allocator.solver.routing.model.Takers;
import allocator.solver.routing.model.ValueBound;
import allocator.solver.routing.moves.Settling;
import allocator.solver.search.Dice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

@PropertyDefaults(generation = GenerationMode.RANDOMIZED, edgeCases = EdgeCasesMode.NONE)
class RoutePropertiesTest {
  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Property(tries = 400, seed = "1")
  void aTinyRoundGetsTheOptimumInEveryTermAndNoPlanPassesTheBound(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 6, 3);
    RouteRules rules = new RouteRules(round);
    BruteForce all = new BruteForce(round);

    Plan plan = Solver.WHALE.solve(round, seed, 0.1);

    assertThat(rules.objective(rules.assertAllRules(plan))).isEqualTo(all.best);
    assertThat(plan.valueBound()).isGreaterThanOrEqualTo(all.mostValue);
  }

  /** Workers that can take nothing put the round past the exact search. */
  @Test
  void theSearchAloneNearlyAlwaysFindsTheOptimalValue() {
    long misses =
        IntStream.range(0, 150)
            .filter(
                seed -> {
                  Round round = RandomRoutes.of(seed * 7919L, 6, 2);
                  List<Worker> crowd =
                      Stream.concat(
                              round.workers().stream(),
                              IntStream.range(0, 60).mapToObj(i -> Worker.of("idle" + i, 1)))
                          .toList();
                  Plan plan =
                      Solver.WHALE.solve(
                          Round.ofRoutes(round.tasks(), crowd, round.policy())
                              .withTravel(round.travel()),
                          seed,
                          3);
                  return Math.round(4 * plan.totalValue()) != -new BruteForce(round).best[2];
                })
            .count();

    assertThat(misses).isLessThanOrEqualTo(6);
  }

  @Property(tries = 150, seed = "2")
  void theSearchKeepsEveryRuleAndTheBaselineIsSafe(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 70, 12);

    new RouteRules(round).assertAllRules(Solver.WHALE.solve(round, seed, 0.01));
    new RouteRules(round).assertSafe(Solver.GREEDY.solve(round));
  }

  @Property(tries = 2, seed = "3")
  void aRoundTooLargeForATableKeepsEveryRule(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 9000, 60);

    new RouteRules(round).assertAllRules(Solver.WHALE.solve(round, seed, 0.05));
  }

  @Property(tries = 60, seed = "10")
  void longRoutesKeepEveryRule(@ForAll("seeds") long seed) {
    Round drawn = RandomRoutes.of(seed, 160, 2);
    List<Worker> workers =
        drawn.workers().stream()
            .map(
                each ->
                    WorkerBuilder.builder(each)
                        .onlineSeconds(8 * each.onlineSeconds() + 9000)
                        .build())
            .toList();
    Round round = Round.ofRoutes(drawn.tasks(), workers, drawn.policy()).withTravel(drawn.travel());

    new RouteRules(round).assertAllRules(Solver.WHALE.solve(round, seed, 0.005));
  }

  @Property(tries = 120, seed = "4")
  void afterEveryMoveThePlanIsSafeAndItsScoreIsTheSumFromScratch(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 30, 5);
    RouteRules rules = new RouteRules(round);
    RouteProblem problem = new RouteProblem(round, false, null);
    Takers takers = new Takers(problem);
    Assume.that(takers.hopeful.length > 0);
    Routes routes = new Routes(problem);
    Annealing annealing = new Annealing(routes, takers, new Dice(seed));
    annealing.startFrom(routes.committed.copy());

    for (int move = 0; move < 150; move++) {
      annealing.move(move % 2 == 0 ? Annealing.Aim.VALUE : Annealing.Aim.COST, 1 / problem.unit);

      for (Itineraries plan : List.of(routes.committed, annealing.best)) {
        Score score = plan.total;
        assertThat(
                new long[] {
                  -score.emergencies,
                  score.emergencyWait,
                  -Math.round((double) score.worth * problem.unit * 4),
                  score.cost,
                  score.overtime
                })
            .isEqualTo(
                rules.objective(
                    rules.assertSafe(RoutePlans.toPlan(problem, takers, plan, 1e9, true))));
      }
    }
  }

  @Property(tries = 200, seed = "5")
  void theQuickInsertionTestAgreesWithTimingTheWholeRoute(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 12, 1);
    RouteProblem problem = new RouteProblem(round, false, null);
    Assume.that(!problem.stranded[0]);
    int[] tasks = IntStream.range(0, problem.tasks).filter(t -> problem.isEligible(0, t)).toArray();
    new Dice(seed).shuffle(tasks, tasks.length);
    Evaluator times = Evaluator.of(problem, false);

    for (int count = 0; count < Math.min(5, tasks.length); count++) {
      times.lay(0, tasks, count);
      for (int extra = count; extra < tasks.length; extra++) {
        for (int at = 0; at <= count; at++) {
          List<Task> stops =
              new ArrayList<>(Arrays.stream(tasks, 0, count).mapToObj(problem::task).toList());
          stops.add(at, problem.task(tasks[extra]));
          assertThat(times.fits(0, tasks[extra], at == 0 ? problem.startOf(0) : tasks[at - 1]))
              .isEqualTo(new RouteRules(round).fits(problem.worker(0), stops));
        }
      }
    }
  }

  @Property(tries = 40, seed = "6")
  void theOrderOfTheInputChangesNothing(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 40, 6);
    List<Task> tasks = new ArrayList<>(round.tasks());
    List<Worker> workers = new ArrayList<>(round.workers());
    Collections.shuffle(tasks, new Random(seed));
    Collections.shuffle(workers, new Random(seed));

    assertThat(
            Solver.WHALE.solve(
                Round.ofRoutes(tasks, workers, round.policy()).withTravel(round.travel()), 5, 0.02))
        .isEqualTo(Solver.WHALE.solve(round, 5, 0.02));
  }

  @Property(tries = 60, seed = "7")
  void aSearchFromAGivenPlanEndsNoWorse(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 50, 6);
    RouteRules rules = new RouteRules(round);
    Plan given = Solver.WHALE.solve(round, 1, 0.1);

    Plan plan = Solver.WHALE.solve(round, 2, 0.0001, given.assignments());

    assertThat(
            Arrays.compare(
                rules.objective(rules.assertAllRules(plan)),
                rules.objective(rules.assertSafe(given))))
        .isNotPositive();
  }

  @Property(tries = 100, seed = "8")
  void aGivenPlanOfAnotherRoundIsMended(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 40, 6);
    List<Assignment> stale =
        new ArrayList<>(Solver.GREEDY.solve(RandomRoutes.of(seed + 1, 50, 8)).assignments());
    stale.addAll(Solver.GREEDY.solve(round).assignments());

    Routes routes = new Routes(new RouteProblem(round, false, null));
    RoutePlans.resume(routes, stale);

    new RouteRules(round).assertAllRules(settled(routes));
  }

  @Property(tries = 60, seed = "2")
  void aPodOfWhalesKeepsEveryRule(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 70, 12);
    Routes routes = new Routes(new RouteProblem(round, false, null));
    Takers takers = new Takers(routes.problem);
    Assume.that(takers.hopeful.length > 0);
    Pod pod = new Pod(new Annealing(routes, takers, new Dice(seed)), routes.committed, 4);

    routes.load(pod.hunt(100_000, (double) routes.problem.worth[0], 1, Long.MAX_VALUE));

    new RouteRules(round).assertAllRules(settled(routes));
  }

  private static Plan settled(Routes routes) {
    Takers takers = new Takers(routes.problem);
    new Settling(routes, takers, new Annealing(routes, takers, new Dice(0)).insertion).apply();
    return RoutePlans.toPlan(
        routes.problem,
        takers,
        routes.committed,
        new ValueBound(routes.problem, takers, true).value(),
        true);
  }

  @Property(tries = 100, seed = "9")
  void anExchangeOfRoutesIsSafeAndNoWorseThanEitherPlan(@ForAll("seeds") long seed) {
    Round round = RandomRoutes.of(seed, 40, 10);
    RouteProblem problem = new RouteProblem(round, false, null);
    List<Itineraries> plans =
        IntStream.range(0, 2)
            .mapToObj(
                i -> {
                  Routes routes = new Routes(problem);
                  RoutePlans.resume(routes, Solver.WHALE.solve(round, i, 0.003).assignments());
                  return routes.committed;
                })
            .toList();
    Itineraries child = plans.get(0).copy();

    Exchange.takeBetter(child, plans.get(1), problem.tasks);

    new RouteRules(round)
        .assertSafe(RoutePlans.toPlan(problem, new Takers(problem), child, 1e9, true));
    assertThat(plans).noneMatch(parent -> parent.total.isBetterThan(child.total));
  }
}
