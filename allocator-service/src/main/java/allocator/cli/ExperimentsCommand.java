package allocator.cli;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.cli.options.ReportOption;
import allocator.cli.options.RoundOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.experiments.Experiments;
import allocator.solver.Solver;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "experiments",
    header = "Run the paper's experiments, and judge its claims.",
    description = "--solver chooses the solver of Figures 6-10. Default: paper.",
    footer = {"", "Example:", "  allocator experiments --report experiments.html"})
final class ExperimentsCommand implements Runnable {
  @ParentCommand Main main;

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Seeded rounds behind each point. Default: ${DEFAULT-VALUE}.")
  int repeats = 30;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), json or csv.")
  SolveCommand.Format format = SolveCommand.Format.TABLE;

  @Mixin ReportOption report;
  @Mixin RoundOptions policy;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    report.check();
    Experiments experiments;
    try (Progress progress = new Progress(terminal, "experiments", repeats)) {
      experiments =
          new Experiments(
              policy.over(Settings.DEFAULT.withSolver(Solver.PAPER)), repeats, progress::step);
    }
    terminal.print(
        switch (format) {
          case TABLE -> experiments.toText();
          case JSON -> toJson(experiments) + "\n";
          case CSV -> experiments.points().toCsv();
        });
    report.write(terminal, experiments::toReport);
  }

  private static ObjectNode toJson(Experiments experiments) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("parameters", experiments.parameters()).set("claims", experiments.claims().toJson());
    return json.set("points", experiments.points().toJson());
  }
}
