package allocator.benchmarks.routes;

import static java.util.Objects.requireNonNull;

import allocator.benchmarks.common.Stopwatch;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.replay.Replay;
import allocator.evaluation.simulation.Acts;
import allocator.evaluation.simulation.Scenario;
import allocator.evaluation.simulation.Travellers;
import allocator.files.LogFile;
import allocator.files.Meter;
import allocator.files.columns.ReadOptions;
import allocator.files.text.InputFile;
import allocator.output.Table;
import allocator.round.Mode;
import allocator.round.Policy;
import allocator.solver.Solver;
import allocator.wire.avro.Outputs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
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
      names = "--noise",
      description =
          "Above 0, workers report completions, and each way and task takes up to this share more"
              + " or less than planned.")
  double noise;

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
  }

  private Map<String, Number> play(String log, Solver solver) {
    Settings settings =
        Settings.DEFAULT
            .withMode(Mode.ROUTES)
            .withSolver(solver)
            .withSeed(seed)
            .withPolicy(
                new Policy(confidence, Policy.DEFAULT.idleCost(), Policy.DEFAULT.delayCost()))
            .withCompletion(noise > 0 ? Settings.Completion.REPORTED : Settings.Completion.ASSUMED);
    return play(log, settings, new Scenario.Motion(1, noise, Duration.ZERO, 0, null));
  }

  /** Where completion is reported, workers that move in this way report it. */
  static Map<String, Number> play(String log, Settings settings, Scenario.Motion motion) {
    Acts acts = new Acts();
    Travellers travellers = new Travellers(acts, new Random(settings.seed()), motion, 1);
    Evaluation evaluation =
        new Evaluation(
            output -> {
              if (settings.waitsForReports()) {
                travellers.hear(Outputs.toEnvelope(output));
              }
            });
    try (InputFile file = InputFile.of(log, System.in)) {
      new LogFile(file, ReadOptions.STRICT, null, Meter.NONE)
          .forEachEvent(true, (event, place) -> acts.at(event.input().time(), () -> event));
    }
    Replay replay = new Replay(settings, evaluation);
    acts.play(replay, travellers::see);
    replay.finish();
    return evaluation.figures();
  }
}
