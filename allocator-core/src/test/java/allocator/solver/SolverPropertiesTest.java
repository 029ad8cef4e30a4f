package allocator.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.round.Plan;
import allocator.round.Round;
import allocator.solver.fill.Problem;
import allocator.solver.packing.Matching;
import allocator.solver.packing.UpperBound;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;

@PropertyDefaults(generation = GenerationMode.RANDOMIZED, edgeCases = EdgeCasesMode.NONE)
class SolverPropertiesTest {
  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Property(tries = 150, seed = "1")
  void everySolverKeepsTheSafetyRules(@ForAll("seeds") long seed) {
    Round round = RandomRounds.of(seed, 40, 10);
    for (Solver solver : Solver.values()) {
      Rules.assertSafe(round, solver.solve(round, seed, 0.05));
    }
  }

  @Property(tries = 600, seed = "2")
  void whaleKeepsTheQualityRules(@ForAll("seeds") long seed) {
    Round round = RandomRounds.of(seed, 40, 14);
    Rules.assertSafe(round, Solver.WHALE.solve(round, seed, 0.3)).assertQuality();
  }

  @Property(tries = 25, seed = "3")
  void whaleKeepsEveryRuleOnRoundsThatSpanManyIndexBlocks(@ForAll("seeds") long seed) {
    Round round = RandomRounds.of(seed, 1300, 200);
    Rules.assertSafe(round, Solver.WHALE.solve(round, seed, 0.1)).assertQuality();
  }

  @Property(tries = 1500, seed = "4")
  void onTinyRoundsWhaleEqualsBruteForceAndNoBoundIsBelowIt(@ForAll("seeds") long seed) {
    Round round = RandomRounds.of(seed, 7, 3);
    double best = new Rules(round).bestByBruteForce();
    Problem problem = new Problem(round);

    Plan plan = Solver.WHALE.solve(round, seed, 1);

    Rules.assertSafe(round, plan).assertQuality();
    assertThat(plan.totalEfficiency()).isCloseTo(best, within(1e-7));
    assertThat(plan.upperBound()).isGreaterThan(best - 1e-7);
    assertThat(UpperBound.of(problem, new Matching(problem).size(), worker -> false))
        .isGreaterThan(best - 1e-9);
  }

  @Property(tries = 300, seed = "5")
  void withFewTasksAndManyWorkersWhaleEqualsBruteForce(@ForAll("seeds") long seed) {
    Round round = RandomRounds.of(seed, 3, 12);

    assertThat(Solver.WHALE.solve(round, seed, 1).totalEfficiency())
        .isCloseTo(new Rules(round).bestByBruteForce(), within(1e-7));
  }

  @Property(tries = 30, seed = "7")
  void theSameSeedGivesTheSamePlanWithShuffledInputOnALoadedMachine(@ForAll("seeds") long seed) {
    Round round = RandomRounds.of(seed, 200, 90);
    for (Solver solver : Solver.values()) {
      List<Plan> plans =
          IntStream.range(0, 4)
              .parallel()
              .mapToObj(
                  i ->
                      solver.solve(
                          new Round(
                              shuffled(round.tasks(), i),
                              shuffled(round.workers(), i),
                              round.policy()),
                          seed,
                          0.03))
              .toList();

      assertThat(plans).containsOnly(plans.get(0));
    }
  }

  @Property(tries = 60, seed = "8")
  void moreEffortIsNeverWorse(@ForAll("seeds") long seed) {
    Round round = RandomRounds.of(seed, 40, 10);

    assertThat(Solver.WHALE.solve(round, seed, 2).totalEfficiency())
        .isGreaterThan(Solver.WHALE.solve(round, seed, 0.2).totalEfficiency() - 1e-7);
  }

  private static <T> List<T> shuffled(List<T> items, long seed) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, new Random(seed));
    return copy;
  }
}
