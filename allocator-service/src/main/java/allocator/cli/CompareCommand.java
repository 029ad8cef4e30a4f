package allocator.cli;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.cli.launch.SideBySide;
import allocator.cli.options.FileOptions;
import allocator.cli.options.LoopOptions;
import allocator.cli.options.PolicyOptions;
import allocator.cli.options.ReportOption;
import allocator.cli.options.RoundOptions;
import allocator.cli.options.TableOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Figures;
import allocator.evaluation.figures.Span;
import allocator.evaluation.report.Comparison;
import allocator.evaluation.report.Report;
import allocator.files.LogFile;
import allocator.files.columns.ReadOptions;
import allocator.files.tables.Staff;
import allocator.files.tables.Tables;
import allocator.files.text.InputFile;
import allocator.round.InvalidValueException;
import allocator.round.Policy;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "compare",
    header = "Replay a log under several settings, side by side.",
    description =
        "Give lists to --mode, --solver, --confidence, --window, --lead, --on-time, --horizon,"
            + " --idle-cost and --delay-cost; it runs every combination. With no list it compares"
            + " the solvers of the mode. A list for --fleet runs each size with and without"
            + " extensions. A * marks the best of each figure.",
    footer = {
      "",
      "Examples:",
      "  allocator compare examples/day.jsonl --solver whale,greedy --confidence 0.3,0.7",
      "  allocator compare --tasks examples/tables/requests.csv --fleet 2,4,8 --speed 20"
          + " --time-zone UTC"
    })
final class CompareCommand implements Runnable {
  private static final long BYTES_FOR_A_RUN = 24 << 20;
  private static final long BYTES_FOR_AN_EVENT = 700;

  @ParentCommand Main main;

  @Parameters(
      paramLabel = "LOG",
      arity = "0..1",
      description = "A log or a journal; - for standard input.")
  @Nullable String name;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), json or csv.")
  SolveCommand.Format format = SolveCommand.Format.TABLE;

  @Option(
      names = "--fresh",
      paramLabel = "SHARE",
      description =
          "With sites and a list for --fleet: how fresh they should be kept. Default:"
              + " ${DEFAULT-VALUE}.")
  double fresh = 0.95;

  @Mixin TableOptions tables;
  @Mixin ReportOption report;
  @Mixin PolicyOptions policy;
  @Mixin LoopOptions loop;
  @Mixin FileOptions files;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    report.check();
    policy.warn(terminal);
    if (loop.areGiven()) {
      policy.requireReports();
    }
    policy.roads().cacheForUser(terminal);
    Comparison comparison = new Comparison(fresh);
    Replayer replayer = new Replayer(terminal, Span.ALL, loop, true);
    ReadOptions options = files.readOptions(terminal).withMode(policy.modeOfFiles());
    String what =
        tables.areGiven(name)
            ? ofTables(replayer, options, comparison)
            : ofLog(replayer, options, comparison);
    terminal.print(
        switch (format) {
          case TABLE -> comparison.toText();
          case JSON -> comparison.toTable().toJson() + "\n";
          case CSV -> comparison.toTable().toCsv();
        });
    report.write(
        terminal,
        files,
        () -> {
          Report page = comparison.toReport(what, files.shownZone());
          return tables.areGiven(name) ? page.basis("Workers", tables.staffInWords()) : page;
        });
    files.reportSkipped(terminal);
  }

  private String ofLog(Replayer replayer, ReadOptions options, Comparison comparison) {
    Terminal terminal = main.terminal;
    if (name == null) {
      throw new InvalidValueException("LOG", "missing", "a file, or --tasks");
    }
    try (InputFile file = InputFile.of(name, terminal.in());
        LogFile log = new LogFile(file, options, null, Progress.on(terminal))) {
      Replayer.Survey survey =
          log.isJournal() ? replayer.survey(log::forEachJournalEntry) : new Replayer.Survey();
      List<Settings> variants = variants(survey.firstSettings());
      replayer.warn(log, variants);
      WhatIfs whatIfs =
          log.isJournal()
              ? replayer.of(log::forEachJournalEntry, survey, variants)
              : replayer.of(log, variants);
      describe(whatIfs, comparison);
      List<SideBySide.Job> jobs = new ArrayList<>();
      for (Settings settings : variants) {
        // Each run would report the same input again, so only the first names it.
        boolean first = jobs.isEmpty();
        jobs.add(
            (own, inOrder) -> {
              Evaluation evaluation =
                  new Evaluation(
                      output -> {}, first ? own::note : rejection -> {}, false, Span.ALL);
              Map<String, Number> figures = whatIfs.run(settings, evaluation, own);
              if (!log.isJournal()) {
                replayer.on(own).ended(evaluation);
              }
              if (first && evaluation.leftOut() > 0) {
                own.note("Each run is a what-if. " + whatIfs.leftOut(evaluation));
              }
              inOrder.execute(
                  adding(comparison, new Comparison.Run(settings, 0), figures, evaluation));
            });
      }
      runAll(jobs, log.size());
      return log.name();
    }
  }

  private String ofTables(Replayer replayer, ReadOptions options, Comparison comparison) {
    List<Integer> sizes = tables.sizes();
    List<Settings> variants =
        sizes.size() == 1
            ? variants(Settings.DEFAULT)
            : policy.variantsOf(Settings.DEFAULT).stream()
                .flatMap(settings -> Stream.of(settings, withoutExtensions(settings)))
                .distinct()
                .toList();
    Consumer<String> rejections = replayer.rejections(true);
    try (Tables read = tables.read(main.terminal, options)) {
      List<SideBySide.Job> jobs = new ArrayList<>();
      for (int size : sizes) {
        Staff staff = read.staff(size, true);
        if (size == sizes.get(0)) {
          replayer.warn(read.tasks, variants);
        }
        WhatIfs whatIfs = replayer.of(read.tasks, staff, variants);
        describe(whatIfs, comparison);
        for (Settings settings : variants) {
          jobs.add(
              (own, inOrder) -> {
                Consumer<String> few =
                    Replayer.firstFew(text -> inOrder.execute(() -> rejections.accept(text)));
                Evaluation evaluation = new Evaluation(output -> {}, few, false, Span.ALL);
                Map<String, Number> figures = whatIfs.run(settings, evaluation, own);
                replayer.on(own).ended(evaluation);
                inOrder.execute(
                    adding(comparison, new Comparison.Run(settings, size), figures, evaluation));
              });
        }
      }
      runAll(jobs, read.tasks.size());
      return read.tasks.name();
    }
  }

  /** A run may wait long for those before it, so this keeps no more of it than its totals. */
  private static Runnable adding(
      Comparison comparison,
      Comparison.Run run,
      Map<String, Number> figures,
      Evaluation evaluation) {
    Figures totals = evaluation.figures.shrunk();
    return () -> comparison.add(run, figures, totals);
  }

  private void runAll(List<SideBySide.Job> jobs, long events) {
    new SideBySide(main.terminal, BYTES_FOR_A_RUN + BYTES_FOR_AN_EVENT * events).run(jobs);
  }

  private static void describe(WhatIfs whatIfs, Comparison comparison) {
    comparison.describe(whatIfs.isClosed(), whatIfs.inWords(), whatIfs.asItWent());
  }

  private static Settings withoutExtensions(Settings settings) {
    return settings.withPolicy(
        new Policy(0, settings.policy().idleCost(), settings.policy().delayCost()));
  }

  private List<Settings> variants(Settings base) {
    List<Settings> variants = policy.variantsOf(base);
    return variants.size() == 1 && policy.solvers.isEmpty()
        ? RoundOptions.vary(
            variants,
            Arrays.stream(Solver.values())
                .filter(solver -> solver.serves(variants.get(0).mode()))
                .toList(),
            Settings::withSolver)
        : variants;
  }
}
