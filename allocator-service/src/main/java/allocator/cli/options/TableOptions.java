package allocator.cli.options;

import static java.util.Objects.requireNonNull;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.dispatch.settings.ZoneLimits;
import allocator.files.columns.ReadOptions;
import allocator.files.tables.Tables;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.round.InvalidValueException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that take a table of tasks in place of a log. */
public final class TableOptions {
  @Option(
      names = "--tasks",
      paramLabel = "FILE",
      description =
          "In place of a log: a CSV or .xlsx table with one task in each row, GeoJSON points, or"
              + " what 'sites' writes. It needs --workers or --fleet.")
  @Nullable String tasks;

  @Option(
      names = "--workers",
      paramLabel = "FILE",
      description = "A roster for those tasks, with one shift in each row.")
  @Nullable String workers;

  @Option(
      names = "--fleet",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "N",
      description =
          "So many equal workers for those tasks, with every sensor, in back-to-back shifts of 8"
              + " hours or of --set onlineSeconds.")
  List<Integer> fleets = new ArrayList<>();

  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  CommandLine.Model.CommandSpec command;

  /** Whether tables are given. Throws unless they and the command's own file go together. */
  public boolean areGiven(@Nullable String log) {
    CommandLine.ParseResult given = command.commandLine().getParseResult();
    // A variable or a file may hold these names for another command.
    if (tasks == null || (log != null && !given.hasMatchedOption("--tasks"))) {
      requireNoStaff(given);
      return false;
    }
    if (log != null) {
      throw new InvalidValueException(
          "--tasks", "given beside the log " + BadInputException.quote(log), "one of the two");
    }
    if ((workers == null) == fleets.isEmpty()) {
      throw new InvalidValueException(
          "--tasks",
          workers == null
              ? "given with no one to do them"
              : "given with both --workers and --fleet",
          "either --workers FILE, or --fleet N");
    }
    for (int size : fleets) {
      if (size < 1 || size > ZoneLimits.MAX_WORKERS) {
        throw new InvalidValueException(
            "--fleet", size, "from 1 to " + ZoneLimits.MAX_WORKERS + " workers");
      }
    }
    return true;
  }

  private static void requireNoStaff(CommandLine.ParseResult given) {
    for (String option : List.of("--workers", "--fleet")) {
      if (given.hasMatchedOption(option)) {
        throw new InvalidValueException(
            option, "given with no --tasks", "--tasks FILE too; a log has its own workers");
      }
    }
  }

  /** Returns the sizes of the fleet; a 0 stands for the roster. */
  public List<Integer> sizes() {
    return fleets.isEmpty() ? List.of(0) : fleets.stream().distinct().toList();
  }

  /** Says who does the tasks of the table. */
  public String staffInWords() {
    return workers != null
        ? "The roster " + workers + "."
        : "Equal workers with every sensor, in back-to-back shifts round the clock.";
  }

  /** The same, for a command that runs once. */
  public int size() {
    if (sizes().size() > 1) {
      throw new InvalidValueException(
          "--fleet", "a list", "one number; 'allocator compare' takes several");
    }
    return sizes().get(0);
  }

  public Tables read(Terminal terminal, ReadOptions options) {
    return read(terminal, options, null);
  }

  /** Tasks with no time get {@code now} if it is given, and else begin with the roster. */
  public Tables read(Terminal terminal, ReadOptions options, @Nullable Long now) {
    try (InputFile taskFile = InputFile.of(requireNonNull(tasks), terminal.in());
        InputFile rosterFile = workers == null ? null : InputFile.of(workers, terminal.in())) {
      Tables tables = new Tables(taskFile, rosterFile, options, now, Progress.on(terminal));
      terminal.note(
          String.format(
              "Read %s%s, from %s to %s.",
              tables.tasks.size(),
              (tables.tasks.size() == 1 ? " task" : " tasks"),
              Instant.ofEpochMilli(tables.tasks.survey().firstTime()),
              Instant.ofEpochMilli(tables.tasks.survey().lastTime())));
      return tables;
    }
  }
}
