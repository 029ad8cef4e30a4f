package allocator.cli.options;

import allocator.cli.console.Terminal;
import allocator.evaluation.report.Report;
import allocator.files.text.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The option that asks for a report. */
public final class ReportOption {
  private static final Pattern INSTANT = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z");

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a report: one file that opens offline.")
  @Nullable Path file;

  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  CommandLine.Model.CommandSpec command;

  /** Returns whether one is wanted. A path that cannot be written is refused before the work. */
  public boolean check() {
    if (file != null) {
      Path folder = file.toAbsolutePath().getParent();
      if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
        throw new BadInputException(
            file.toString(), "cannot write a report there; name a file in a folder that exists");
      }
      if (Files.isRegularFile(file)
          && !file.toString().toLowerCase(Locale.ROOT).matches(".*\\.html?")
          && file.toFile().length() > 0) {
        throw new BadInputException(
            file.toString(),
            "the report would overwrite this file; give a name that ends in .html");
      }
    }
    return file != null;
  }

  /** Writes one that also tells its reader what only the terminal was told. */
  public void write(Terminal terminal, FileOptions files, Supplier<Report> report) {
    write(terminal, () -> withCaveats(report.get(), terminal, files));
  }

  public void write(Terminal terminal, Supplier<Report> report) {
    if (file != null) {
      report.get().write(file);
      terminal.note("wrote " + file);
    }
  }

  private Report withCaveats(Report report, Terminal terminal, FileOptions files) {
    Object map = command.commandLine().getParseResult().matchedOptionValue("--roads", null);
    if (map != null) {
      report.basis("Map", map.toString());
    }
    if (files.skippedCount() > 0) {
      report.caveat(
          "This leaves out "
              + files.skippedCount()
              + (files.skippedCount() == 1 ? " row" : " rows")
              + " that could not be read.");
    }
    return report
        .timeZone(files.shownZone())
        .basis("Skipped rows", linesOrNone(files.skipped()))
        .basis("Warnings", inZone(linesOrNone(terminal.warnings()), files.shownZone()));
  }

  private static String inZone(String text, ZoneId zone) {
    return INSTANT.matcher(text).replaceAll(found -> atOffset(found.group(), zone));
  }

  /** A warning may quote a user's text that only looks like a time. */
  private static String atOffset(String instant, ZoneId zone) {
    try {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(Instant.parse(instant).atZone(zone));
    } catch (DateTimeParseException e) {
      return instant;
    }
  }

  private static String linesOrNone(Collection<String> lines) {
    return lines.isEmpty() ? "None." : String.join("\n", lines);
  }
}
