package allocator.cli;

import static java.util.Objects.requireNonNull;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.cli.options.ClusterOptions;
import allocator.cli.options.FileOptions;
import allocator.cli.options.LoopOptions;
import allocator.cli.options.PolicyOptions;
import allocator.cli.options.ReportOption;
import allocator.cli.options.TableOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Span;
import allocator.evaluation.report.ReplayReport;
import allocator.evaluation.report.Report;
import allocator.evaluation.report.ShownFigures;
import allocator.evaluation.report.StopWords;
import allocator.files.LogFile;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.Times;
import allocator.files.tables.Staff;
import allocator.files.tables.Tables;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.output.Table;
import allocator.round.InvalidValueException;
import allocator.wire.Cluster;
import allocator.wire.avro.Outputs;
import allocator.wire.json.FlatJson;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "replay",
    header = "Run a log or a journal through the engine, with no broker.",
    description =
        "A journal replays exactly. A plain log, or a journal with a policy option changed, is a"
            + " what-if. With --closed-loop, its workers take the times that were really seen. With"
            + " no LOG it reads the journal from a cluster.",
    footer = {
      "",
      "Examples:",
      "  allocator replay examples/day.jsonl --report day.html",
      "  allocator replay --tasks examples/tables/requests.csv --fleet 4 --speed 20 --time-zone"
          + " UTC",
      "  allocator replay --zone harbour --from 2026-03-02T08:00:00Z --format jsonl"
    })
final class ReplayCommand implements Runnable {
  enum Format {
    SUMMARY,
    JSONL,
    CSV,
    JSON
  }

  /**
   * What a replay gave.
   *
   * @param what words for its input and its kind
   * @param figures by name
   * @param asItWent a line on the real day, or nothing
   */
  private record Result(String what, Map<String, Number> figures, String asItWent) {}

  @ParentCommand Main main;

  @Parameters(
      paramLabel = "LOG",
      arity = "0..1",
      description = "JSON Lines, a JSON array, CSV or Avro, gzipped or not; - for standard input.")
  @Nullable String name;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "summary (default); jsonl for the decisions; csv or json for the figures.")
  Format format = Format.SUMMARY;

  @Option(names = "--zone", paramLabel = "ZONE", description = "Only this zone.")
  @Nullable String zone;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Of a journal: leave out what was decided before this time.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Of a journal: stop before this time.")
  @Nullable String to;

  @Mixin TableOptions tables;
  @Mixin ReportOption report;
  @Mixin PolicyOptions policy;
  @Mixin LoopOptions loop;
  @Mixin FileOptions files;
  @Mixin ClusterOptions where;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    policy.warn(terminal);
    if (loop.areGiven()) {
      policy.requireReports();
    }
    policy.roads().cacheForUser(terminal);
    ReadOptions options = files.readOptions(terminal).withMode(policy.modeOfFiles());
    Span span =
        new Span(
            zone,
            from == null ? Long.MIN_VALUE : Times.parse("--from", from, options),
            to == null ? Long.MAX_VALUE : Times.parse("--to", to, options));
    Replayer replayer = new Replayer(terminal, span, loop, false);
    boolean ofTables = tables.areGiven(name);
    Evaluation evaluation =
        new Evaluation(
            output -> {
              if (format == Format.JSONL) {
                terminal.line(FlatJson.line(Outputs.toEnvelope(output)));
              }
            },
            replayer.rejections(ofTables),
            report.check(),
            span);
    Result result;
    if (ofTables) {
      result = replayTables(replayer, options, evaluation);
    } else if (name == null) {
      result = replayCluster(replayer, evaluation);
    } else {
      result = replayFile(name, replayer, options, evaluation);
    }
    print(terminal, result);
    replayer.requireExact();
    report.write(terminal, files, () -> toReport(result, evaluation, ofTables));
    files.reportSkipped(terminal);
  }

  private Report toReport(Result result, Evaluation evaluation, boolean ofTables) {
    Report page =
        new ReplayReport(evaluation, files.shownZone(), policy.roads().opened())
            .toReport(result.what, ofTables ? tables.size() : 0);
    if (ofTables) {
      page.basis("Workers", tables.staffInWords());
    }
    if (result.figures.containsKey(ShownFigures.MARGIN)) {
      page.basis("Drawn days", "This report shows only the first.");
    }
    return result.asItWent.isEmpty() ? page : page.basis("The real day", result.asItWent);
  }

  private Result replayCluster(Replayer replayer, Evaluation evaluation) {
    if (zone == null && from == null && to == null && where.bootstrapServers == null) {
      throw new InvalidValueException(
          "LOG",
          "missing",
          "a file, or --tasks, or --zone, --from, --to or --bootstrap-server to read the journal"
              + " from a cluster");
    }
    Cluster cluster = where.cluster(main.configuration);
    return replayJournal(
        "the journal of " + cluster, JournalSource.of(cluster), replayer, evaluation);
  }

  /** It replays exactly, unless an option differs from what it records. */
  private Result replayJournal(
      String what, JournalSource journal, Replayer replayer, Evaluation evaluation) {
    Replayer.Survey survey = replayer.survey(journal);
    boolean unchanged =
        survey.settings.stream().allMatch(recorded -> policy.over(recorded).equals(recorded));
    Result result;
    if (unchanged && !loop.areGiven()) {
      replayer.replayExactly(journal, survey, evaluation);
      result = new Result(what + ", replayed exactly", evaluation.figures(), "");
    } else {
      Settings settings = policy.over(survey.firstSettings());
      result =
          whatIf(
              what + ", as a what-if",
              replayer.of(journal, survey, List.of(settings)),
              settings,
              evaluation,
              unchanged
                  ? "This is a what-if. "
                  : "A policy option differs from the journal's, so this is a what-if. ");
    }
    replayer.noteRejections(evaluation);
    return result;
  }

  private Result whatIf(
      String what, WhatIfs whatIfs, Settings settings, Evaluation evaluation, String why) {
    Map<String, Number> figures = whatIfs.run(settings, evaluation, main.terminal);
    if (!why.isEmpty()) {
      main.terminal.note(why + whatIfs.leftOut(evaluation));
    }
    return new Result(
        what + (whatIfs.isClosed() ? ", where " + whatIfs.inWords() : ""),
        figures,
        whatIfs.asItWent());
  }

  private Result replayFile(
      String path, Replayer replayer, ReadOptions options, Evaluation evaluation) {
    try (InputFile file = InputFile.of(path, main.terminal.in());
        LogFile log = new LogFile(file, options, null, Progress.on(main.terminal))) {
      if (log.isJournal()) {
        return replayJournal(log.name(), log::forEachJournalEntry, replayer, evaluation);
      }
      if (from != null || to != null) {
        throw new BadInputException(
            log.name(), "--from and --to need a journal, and this is a plain log");
      }
      Settings settings = policy.settings();
      replayer.warn(log, List.of(settings));
      String what = log.name() + Replayer.inWords(settings);
      Result result;
      if (loop.areGiven()) {
        result =
            whatIf(
                what,
                replayer.of(log, List.of(settings)),
                settings,
                evaluation,
                "This is a what-if. ");
      } else {
        replayer.replay(log, settings, evaluation);
        result = new Result(what, evaluation.figures(), "");
      }
      replayer.ended(evaluation);
      return result;
    }
  }

  private Result replayTables(Replayer replayer, ReadOptions options, Evaluation evaluation) {
    if (from != null || to != null) {
      throw new BadInputException("--tasks", "--from and --to need a journal, and this is a table");
    }
    int size = tables.size();
    Settings settings = policy.settings();
    try (Tables read = tables.read(main.terminal, options)) {
      Staff staff = read.staff(size, true);
      replayer.warn(read.tasks, List.of(settings));
      String what =
          read.tasks.name()
              + (size > 0 ? " with a fleet of " + size : "")
              + Replayer.inWords(settings);
      Result result =
          whatIf(what, replayer.of(read.tasks, staff, List.of(settings)), settings, evaluation, "");
      replayer.ended(evaluation);
      return result;
    }
  }

  private void print(Terminal terminal, Result result) {
    Map<String, Number> figures = result.figures;
    Table row = new Table(List.copyOf(figures.keySet())).add(figures.values().toArray());
    Table column = new Table("figure", "value");
    figures.entrySet().stream()
        .filter(
            figure ->
                ShownFigures.isShown(
                    figure.getKey(), name -> requireNonNull(figures.get(name)).doubleValue() != 0))
        .forEach(figure -> column.add(figure.getKey(), figure.getValue()));
    terminal.print(
        switch (format) {
          case SUMMARY ->
              column.toText()
                  + Stream.of(StopWords.sumUp(figures), result.asItWent)
                      .filter(line -> !line.isEmpty())
                      .map(line -> "\n" + line + "\n")
                      .collect(Collectors.joining());
          case CSV -> row.toCsv();
          case JSON -> row.toJson().get(0) + "\n";
          case JSONL -> "";
        });
  }
}
