package allocator.benchmarks;

import static java.util.Comparator.comparingDouble;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningScore;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.localsearch.LocalSearchPhaseConfig;
import ai.timefold.solver.core.config.localsearch.decider.acceptor.LocalSearchAcceptorConfig;
import ai.timefold.solver.core.config.localsearch.decider.forager.LocalSearchForagerConfig;
import ai.timefold.solver.core.config.score.director.ScoreDirectorFactoryConfig;
import ai.timefold.solver.core.config.solver.EnvironmentMode;
import ai.timefold.solver.core.config.solver.SolverConfig;
import ai.timefold.solver.core.config.solver.termination.TerminationConfig;
import allocator.round.Round;
import allocator.solver.fill.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A round as a Timefold model, from the greedy plan. Its open edition solves on one thread, so late
 * acceptance and simulated annealing each get a core, and the better one counts.
 */
@SuppressWarnings("NullAway.Init") // Timefold clones the solution, and sets its score.
public final class TimefoldPeer {
  private TimefoldPeer() {}

  /** A worker's initial tasks, or its extension. */
  public record Seat(int worker, boolean extension) {}

  /** One task, and where it sits. */
  @PlanningEntity
  public static class Choice {
    int task;
    @ValueRangeProvider List<Seat> allowed;

    @PlanningVariable(allowsUnassigned = true)
    @Nullable Seat seat;
  }

  /** Every task's choice. */
  @PlanningSolution
  public static class Choices {
    Problem problem;
    @PlanningEntityCollectionProperty List<Choice> all = new ArrayList<>();
    @PlanningScore HardSoftLongScore score;
  }

  static Peers.Result solve(Round round, int seconds) {
    List<LocalSearchAcceptorConfig> acceptors =
        List.of(
            new LocalSearchAcceptorConfig().withLateAcceptanceSize(400),
            new LocalSearchAcceptorConfig()
                .withSimulatedAnnealingStartingTemperature(
                    "0hard/" + TimefoldScore.FULL / 100 + "soft"));
    ExecutorService cores = Executors.newFixedThreadPool(2);
    try {
      return acceptors.stream()
          .map(
              acceptor ->
                  CompletableFuture.supplyAsync(() -> solve(round, seconds, acceptor), cores))
          .toList()
          .stream()
          .map(CompletableFuture::join)
          .max(
              comparingDouble(Peers.Result::efficiency)
                  .thenComparingDouble(result -> -result.seconds()))
          .orElseThrow();
    } finally {
      cores.shutdown();
    }
  }

  private static Peers.Result solve(Round round, int seconds, LocalSearchAcceptorConfig acceptor) {
    SolverConfig config =
        new SolverConfig()
            .withSolutionClass(Choices.class)
            .withEntityClasses(Choice.class)
            .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
            .withScoreDirectorFactory(
                new ScoreDirectorFactoryConfig()
                    .withIncrementalScoreCalculatorClass(TimefoldScore.class))
            .withTerminationConfig(new TerminationConfig().withSecondsSpentLimit((long) seconds))
            .withPhases(
                new LocalSearchPhaseConfig()
                    .withAcceptorConfig(acceptor)
                    .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(1)));
    var solver = SolverFactory.<Choices>create(config).buildSolver();
    // A limit on the score would stop it too, but would also set the pace of the annealing.
    solver.addEventListener(
        event -> {
          if (event.getNewBestScore().equals(HardSoftLongScore.ZERO)) {
            solver.terminateEarly();
          }
        });
    Choices start = choices(round);
    long began = System.nanoTime();
    HardSoftLongScore score = solver.solve(start).score;
    return new Peers.Result(
        score.isFeasible()
            ? round.workers().size() + (double) score.softScore() / TimefoldScore.FULL
            : 0,
        (double) (System.nanoTime() - began) / 1e9);
  }

  private static Choices choices(Round round) {
    Choices choices = new Choices();
    Problem problem = new Problem(round);
    choices.problem = problem;
    Peers.Start start = Peers.Start.of(round, problem);
    List<Seat> seats =
        IntStream.range(0, 2 * problem.workers).mapToObj(i -> new Seat(i / 2, i % 2 == 1)).toList();
    for (int task : problem.placeable) {
      Choice choice = new Choice();
      choice.task = task;
      choice.allowed =
          seats.stream()
              .filter(
                  seat ->
                      problem.isEligible(seat.worker, task)
                          && (seat.extension
                              ? problem.latestExtensionStart(seat.worker, task) >= 0
                              : problem.fitsAlone(seat.worker, task)))
              .toList();
      choice.seat =
          choice.allowed.stream()
              .filter(seat -> start.has(task, seat.worker, seat.extension))
              .findFirst()
              .orElse(null);
      choices.all.add(choice);
    }
    return choices;
  }
}
