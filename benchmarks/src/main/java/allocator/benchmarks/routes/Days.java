package allocator.benchmarks.routes;

import static java.util.Objects.requireNonNull;

import allocator.benchmarks.common.Stopwatch;
import allocator.cli.options.RealTimesOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.replay.Replay;
import allocator.evaluation.replay.WhatIf;
import allocator.evaluation.simulation.Acts;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Travellers;
import allocator.files.LogFile;
import allocator.files.Meter;
import allocator.files.columns.ReadOptions;
import allocator.files.text.InputFile;
import allocator.output.Table;
import allocator.round.Mode;
import allocator.round.Policy;
import allocator.solver.Solver;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Whole days in routes mode, by the route search and by the baseline. */
@Command(
    name = "days",
    description = "Tasks served, wait, travel and overtime over logs of a day, in routes mode.")
public final class Days implements Runnable {
  @Parameters(
      paramLabel = "LOG",
      arity = "1..*",
      description = "Logs with no completions, such as 'simulate --completion-rate 0' writes.")
  List<String> logs = List.of();

  @Option(names = "--confidence", description = "Default: ${DEFAULT-VALUE}, for no extensions.")
  double confidence;

  @Option(
      names = "--on-time",
      description = "The level. Workers then report, as they do with a bias or a spread.")
  @Nullable Double onTime;

  @Mixin RealTimesOptions times;

  private final Calibration calibration = new Calibration();

  @Option(names = "--seed", description = "Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(names = "--solver", split = ",", description = "Default: WHALE,GREEDY.")
  List<Solver> solvers = List.of(Solver.WHALE, Solver.GREEDY);

  @Override
  public void run() {
    List<String> shown =
        List.of(
            "tasks",
            "served",
            "servedLate",
            "shiftsOverrun",
            "meanWaitMinutes",
            "meanTravelMinutes",
            "extensions",
            "overtimeMinutes",
            "rounds");
    Table table =
        new Table(
            Stream.of(List.of("log", "solver"), shown, List.of("seconds"))
                .flatMap(List::stream)
                .toList());
    for (Solver solver : solvers) {
      for (String log : logs) {
        Map<String, Number> figures = new HashMap<>();
        double millis = Stopwatch.millisOf(() -> figures.putAll(play(log, solver)));
        List<Object> row =
            new ArrayList<>(List.of(Path.of(log).getFileName().toString(), solver.toString()));
        shown.forEach(name -> row.add(requireNonNull(figures.get(name))));
        row.add(millis / 1000);
        table.add(row.toArray());
      }
    }
    System.out.print(table.toText());
    if (onTime != null) {
      System.out.print("\n" + calibration.table().toText());
    }
  }

  private Map<String, Number> play(String log, Solver solver) {
    Settings settings =
        Settings.DEFAULT
            .withMode(Mode.ROUTES)
            .withSolver(solver)
            .withSeed(seed)
            .withPolicy(
                new Policy(confidence, Policy.DEFAULT.idleCost(), Policy.DEFAULT.delayCost()))
            .withOnTime(onTime)
            .withRetention(Calibration.RETENTION)
            .withCompletion(
                onTime != null || times.areGiven()
                    ? Settings.Completion.REPORTED
                    : Settings.Completion.ASSUMED);
    RealTimes real = times.unsteadiness().over(RealTimes.STATED, seed);
    return play(
        log,
        settings,
        new Travellers.Terms(settings, real, Duration.ofMinutes(1), false, 1),
        calibration);
  }

  /** Where completion is reported, workers that move in this way report it. */
  static Map<String, Number> play(
      String log, Settings settings, Travellers.Terms terms, Calibration calibration) {
    Evaluation evaluation = new Evaluation(output -> {});
    Replay replay =
        new Replay(
            settings.waitsForReports()
                ? WhatIf.closedLoop(
                    settings, () -> new Travellers(new Acts(), new Random(settings.seed()), terms))
                : WhatIf.assumed(settings),
            evaluation);
    try (InputFile file = InputFile.of(log, System.in)) {
      new LogFile(file, ReadOptions.STRICT, null, Meter.NONE)
          .forEachEvent(
              true,
              (event, place) -> {
                replay.apply(event, place);
                calibration.look(replay, event.zone(), event.input().time());
              });
    }
    calibration.settle(replay);
    replay.finish();
    return evaluation.figures();
  }
}
