package allocator.cli;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.cli.options.ClusterOptions;
import allocator.cli.options.FileOptions;
import allocator.cli.options.PolicyOptions;
import allocator.cli.options.ReportOption;
import allocator.cli.options.TableOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Span;
import allocator.evaluation.report.Comparison;
import allocator.evaluation.report.ReplayReport;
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
            + " what-if. With no LOG it reads the journal from a cluster.",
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
  @Mixin FileOptions files;
  @Mixin ClusterOptions where;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    policy.warn(terminal);
    policy.roads().cacheForUser(terminal);
    ReadOptions options = files.readOptions(terminal).withMode(policy.modeOfFiles());
    Span span =
        new Span(
            zone,
            from == null ? Long.MIN_VALUE : Times.parse("--from", from, options),
            to == null ? Long.MAX_VALUE : Times.parse("--to", to, options));
    Replayer replayer = new Replayer(terminal, span);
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
    String what;
    if (ofTables) {
      what = replayTables(replayer, options, evaluation);
    } else if (name == null) {
      what = replayCluster(replayer, evaluation);
    } else {
      what = replayFile(name, replayer, options, evaluation);
    }
    print(terminal, evaluation.figures());
    replayer.requireExact();
    report.write(terminal, () -> ReplayReport.of(what, evaluation, policy.roads().opened()));
    files.reportSkipped(terminal);
  }

  private String replayCluster(Replayer replayer, Evaluation evaluation) {
    if (zone == null && from == null && to == null && where.bootstrapServers == null) {
      throw new InvalidValueException(
          "LOG",
          "missing",
          "a file, or --tasks, or --zone, --from, --to or --bootstrap-server to read the journal"
              + " from a cluster");
    }
    Cluster cluster = where.cluster(main.configuration);
    return "the journal of "
        + cluster
        + replayer.replay(JournalSource.of(cluster), policy, evaluation);
  }

  private String replayFile(
      String path, Replayer replayer, ReadOptions options, Evaluation evaluation) {
    try (InputFile file = InputFile.of(path, main.terminal.in());
        LogFile log = new LogFile(file, options, null, Progress.on(main.terminal))) {
      if (log.isJournal()) {
        return log.name() + replayer.replay(log::forEachJournalEntry, policy, evaluation);
      }
      if (from != null || to != null) {
        throw new BadInputException(
            log.name(), "--from and --to need a journal, and this is a plain log");
      }
      replayer.warn(log, List.of(policy.settings()));
      return log.name() + replayer.replay(log, policy.settings(), evaluation, false);
    }
  }

  private String replayTables(Replayer replayer, ReadOptions options, Evaluation evaluation) {
    if (from != null || to != null) {
      throw new BadInputException("--tasks", "--from and --to need a journal, and this is a table");
    }
    int size = tables.size();
    Settings settings = policy.settings();
    try (Tables read = tables.read(main.terminal, options)) {
      Staff staff = read.staff(size, true);
      replayer.warn(read.tasks, List.of(settings));
      return read.tasks.name()
          + (size > 0 ? " with a fleet of " + size : "")
          + replayer.replay(read.tasks, staff, settings, evaluation);
    }
  }

  private void print(Terminal terminal, Map<String, Number> figures) {
    Table row = new Table(List.copyOf(figures.keySet())).add(figures.values().toArray());
    Table column = new Table("figure", "value");
    figures.entrySet().stream()
        .filter(figure -> !Comparison.isRare(figure.getKey()) || figure.getValue().longValue() != 0)
        .forEach(figure -> column.add(figure.getKey(), figure.getValue()));
    terminal.print(
        switch (format) {
          case SUMMARY -> column.toText();
          case CSV -> row.toCsv();
          case JSON -> row.toJson().get(0) + "\n";
          case JSONL -> "";
        });
  }
}
