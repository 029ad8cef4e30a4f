package allocator.cli;

import allocator.cli.console.Terminal;
import allocator.cli.options.FileOptions;
import allocator.cli.options.PolicyOptions;
import allocator.dispatch.event.ZoneInput;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Span;
import allocator.evaluation.replay.Replay;
import allocator.files.LogReader;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.files.text.BadRows;
import allocator.wire.ServiceException;
import allocator.wire.avro.Outputs;
import allocator.wire.json.FlatJson;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "step",
    header = "Run the engine in lockstep with a simulator, with no broker.",
    description =
        "It reads JSON Lines from standard input. An event moves the clock to its time, if that is"
            + " later, and is applied. {\"type\": \"Tick\", \"time\": T} runs the clock to T; it"
            + " then prints the decisions since the last tick, and the tick. A bad line is named on"
            + " standard error, and skipped.",
    footer = {"", "Example:", "  allocator step --speed 20 --on-time 0.9"})
final class StepCommand implements Runnable {
  @ParentCommand Main main;
  @Mixin PolicyOptions policy;
  @Mixin FileOptions files;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    policy.warn(terminal);
    policy.roads().cacheForUser(terminal);
    Evaluation evaluation =
        new Evaluation(
            output -> terminal.line(FlatJson.line(Outputs.toEnvelope(output))),
            terminal::note,
            false,
            Span.ALL);
    Replay replay = new Replay(policy.settings(), evaluation);
    ReadOptions options =
        files
            .readOptions(terminal)
            .withMode(policy.modeOfFiles())
            .withBadRows(new BadRows(BadRows.Way.STOP));
    try (LogReader lines = new LogReader("standard input", terminal.in(), options)) {
      follow(lines, replay, terminal);
    } catch (IOException e) {
      throw BadInputException.of("standard input", e);
    }
  }

  private static void follow(LogReader lines, Replay replay, Terminal terminal) {
    long clock = Long.MIN_VALUE;
    for (Object entry = next(lines, terminal); entry != null; entry = next(lines, terminal)) {
      if (entry instanceof ZoneInput event) {
        clock = Math.max(clock, event.input().time());
        replay.advanceTo(clock);
        replay.apply(event, clock, lines::place);
      } else if (entry instanceof LogReader.Tick tick) {
        clock = Math.max(clock, tick.time());
        replay.advanceTo(clock);
        terminal.lineNow(
            "{\"type\":\"Tick\",\"time\":\"" + Instant.ofEpochMilli(tick.time()) + "\"}");
        if (terminal.out().checkError()) {
          throw new ServiceException("standard output is closed, so no one reads the decisions");
        }
      } else {
        terminal.note(
            lines.place() + ": skipped an entry of a journal; 'allocator replay' takes those");
      }
    }
  }

  private static @Nullable Object next(LogReader lines, Terminal terminal) {
    while (true) {
      try {
        return lines.next();
      } catch (BadInputException e) {
        terminal.note(e.getMessage() + ". The line is skipped.");
      }
    }
  }
}
