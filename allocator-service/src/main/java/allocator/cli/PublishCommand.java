package allocator.cli;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.cli.options.ClusterOptions;
import allocator.cli.options.FileOptions;
import allocator.cli.options.TableOptions;
import allocator.files.EventLog;
import allocator.files.LogFile;
import allocator.files.columns.ReadOptions;
import allocator.files.tables.Staff;
import allocator.files.tables.Tables;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.round.InvalidValueException;
import allocator.streams.clients.Publisher;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "publish",
    header = "Send a log of events to the topics.",
    description = "The whole file is checked first: one bad line, and nothing is sent.",
    footer = {"", "Example:", "  allocator publish examples/day.jsonl --rebase"})
final class PublishCommand implements Runnable {

  @ParentCommand Main main;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "JSON Lines, a JSON array, CSV or Avro, gzipped or not; - for standard input.")
  @Nullable String name;

  @Option(names = "--rebase", description = "Shift all the log's times to start now.")
  boolean rebase;

  @Option(names = "--pace", description = "Keep the gaps between its events.")
  boolean pace;

  @Mixin TableOptions tables;
  @Mixin ClusterOptions where;
  @Mixin FileOptions files;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    ReadOptions options = files.readOptions(terminal);
    if (tables.areGiven(name)) {
      int size = tables.size();
      try (Tables read =
          tables.read(terminal, options, rebase ? null : System.currentTimeMillis())) {
        publish(read.tasks, read.staff(size, false));
      }
    } else if (name == null) {
      throw new InvalidValueException("FILE", "missing", "a log, or --tasks");
    } else {
      try (InputFile file = InputFile.of(name, terminal.in());
          LogFile log =
              new LogFile(file, options, System.currentTimeMillis(), Progress.on(terminal))) {
        if (log.isJournal()) {
          throw new BadInputException(
              log.name(),
              "this is a journal, which 'allocator replay' reads; publish takes input events");
        }
        publish(log, null);
      }
    }
    files.reportSkipped(terminal);
  }

  private void publish(EventLog log, @Nullable Staff staff) {
    Terminal terminal = main.terminal;
    long now = System.currentTimeMillis();
    if (!rebase && log.survey().shiftsAreOver(now)) {
      String advice =
          "every shift in it is over, so no task would be assigned; --rebase shifts its times to"
              + " start now";
      // Sending old tasks would use up their ids, and the zone would then refuse the rebased ones.
      if (log.survey().hasTasks() && log.survey().lastTime() < now - 60_000) {
        throw new BadInputException(log.name(), advice + ". Nothing was sent");
      }
      terminal.warn(log.name() + ": " + advice);
    }
    try (Publisher publisher = new Publisher(where.cluster(main.configuration))) {
      long sent = new Sender(terminal, publisher, rebase, pace).send(log, staff);
      terminal.lineNow("published " + sent + (sent == 1 ? " event" : " events"));
    }
  }
}
