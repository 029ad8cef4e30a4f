package allocator.cli;

import allocator.cli.console.Terminal;
import allocator.cli.options.FileOptions;
import allocator.cli.options.ReportOption;
import allocator.cli.options.RoundOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.report.PlanViews;
import allocator.files.RoundFiles;
import allocator.files.text.InputFile;
import allocator.files.text.ReadOptions;
import allocator.round.Plan;
import allocator.round.Round;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "solve",
    header = "Solve one round from two tables.",
    description = "It prints the plan, its proven bound, and why each other task was left.",
    footer = {"", "Example:", "  allocator solve examples/tasks.csv examples/workers.csv"})
final class SolveCommand implements Runnable {
  enum Format {
    TABLE,
    JSON,
    CSV
  }

  @ParentCommand Main main;

  @Parameters(
      index = "0",
      paramLabel = "TASKS",
      description =
          "taskId, durationSeconds; optionally priority, deadlineSeconds, sensors, lat, lon.")
  String tasksName;

  @Parameters(
      index = "1",
      paramLabel = "WORKERS",
      description =
          "workerId, onlineSeconds; optionally possibility, sensors, lat, lon, radiusMeters,"
              + " maxExtensionSeconds.")
  String workersName;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), json or csv.")
  Format format = Format.TABLE;

  @Mixin ReportOption report;
  @Mixin RoundOptions policy;
  @Mixin FileOptions files;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    Settings settings = policy.settings();
    ReadOptions options = files.readOptions(terminal);
    report.check();
    Round round;
    try (InputFile tasks = InputFile.of(tasksName, terminal.in());
        InputFile workers = InputFile.of(workersName, terminal.in())) {
      round =
          new Round(
              RoundFiles.tasks(tasks, options),
              RoundFiles.workers(workers, options),
              settings.policy());
    }
    long start = System.nanoTime();
    Plan plan = settings.solver().solve(round, settings.seed(), settings.effort());
    PlanViews views = new PlanViews(round, plan, (double) (System.nanoTime() - start) / 1e6);
    terminal
        .out()
        .print(
            switch (format) {
              case TABLE -> views.toText();
              case JSON -> views.toJson() + "\n";
              case CSV -> views.everyTask().toCsv();
            });
    report.write(
        terminal,
        () ->
            views.toReport(
                tasksName + " and " + workersName + ", by the " + settings.solver() + " solver"));
  }
}
