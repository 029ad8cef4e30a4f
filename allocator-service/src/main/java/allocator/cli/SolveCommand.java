package allocator.cli;

import allocator.cli.console.Terminal;
import allocator.cli.options.FileOptions;
import allocator.cli.options.ModeOptions;
import allocator.cli.options.ReportOption;
import allocator.cli.options.RoundOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.report.PlanViews;
import allocator.files.RoundFiles;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.round.InvalidValueException;
import allocator.round.Plan;
import allocator.round.Round;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "solve",
    header = "Solve one round from two tables.",
    description = "It prints the plan, its proven bound, and why each other task was left.",
    footer = {
      "",
      "Examples:",
      "  allocator solve examples/tasks.csv examples/workers.csv",
      "  allocator solve examples/routes/tasks.csv examples/routes/workers.csv \\",
      "    --mode routes --report routes.html"
    })
final class SolveCommand implements Runnable {
  enum Format {
    TABLE,
    JSON,
    CSV
  }

  enum PlanFormat {
    TABLE,
    JSON,
    CSV,
    GEOJSON
  }

  @ParentCommand Main main;

  @Parameters(
      index = "0",
      paramLabel = "TASKS",
      description =
          "taskId, durationSeconds; optionally priority, deadlineSeconds, sensors, lat, lon;"
              + " in routes mode notBeforeSeconds, value.")
  String tasksName;

  @Parameters(
      index = "1",
      paramLabel = "WORKERS",
      description =
          "workerId, onlineSeconds; optionally possibility, sensors, lat, lon, radiusMeters,"
              + " maxExtensionSeconds; in routes mode speedKmh, startSeconds, endLat, endLon.")
  String workersName;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (default), json, csv or geojson.")
  PlanFormat format = PlanFormat.TABLE;

  @Option(
      names = "--start-clock",
      paramLabel = "HH:MM",
      description =
          "The time of day at which the round starts, for the report's table. Default: 00:00.")
  String startClock = "00:00";

  @Mixin ReportOption report;
  @Mixin ModeOptions mode;
  @Mixin RoundOptions policy;
  @Mixin FileOptions files;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    Settings settings = policy.settings();
    ReadOptions options = files.readOptions(terminal);
    settings.solver().requireFor(mode.mode());
    report.check();
    LocalTime clock = clock();
    mode.roads.cacheForUser(terminal);
    Round round;
    try (InputFile tasks = InputFile.of(tasksName, terminal.in());
        InputFile workers = InputFile.of(workersName, terminal.in())) {
      round =
          mode.complete(
              RoundFiles.read(tasks, workers, options, settings.policy(), mode.mode()),
              options.warnings());
    }
    long start = System.nanoTime();
    Plan plan = settings.solver().solve(round, settings.seed(), settings.effort());
    PlanViews views = new PlanViews(round, plan, (double) (System.nanoTime() - start) / 1e6);
    terminal.print(
        switch (format) {
          case TABLE -> views.toText();
          case JSON -> views.toJson() + "\n";
          case CSV -> views.everyTask().toCsv();
          case GEOJSON -> views.toGeoJson() + "\n";
        });
    report.write(
        terminal,
        files,
        () ->
            views.toReport(
                tasksName + " and " + workersName + ", by the " + settings.solver() + " solver",
                clock));
    files.reportSkipped(terminal);
  }

  private LocalTime clock() {
    try {
      return LocalTime.parse(startClock.strip(), DateTimeFormatter.ofPattern("H:mm", Locale.ROOT));
    } catch (DateTimeParseException e) {
      throw new InvalidValueException(
          "--start-clock", BadInputException.quote(startClock), "a time of day such as 08:30");
    }
  }
}
