package allocator.cli.options;

import allocator.cli.console.Terminal;
import allocator.evaluation.report.Report;
import allocator.files.text.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that asks for a report. */
public final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a report: one file that opens offline.")
  @Nullable Path file;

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

  public void write(Terminal terminal, Supplier<Report> report) {
    if (file != null) {
      report.get().write(file);
      terminal.note("wrote " + file);
    }
  }
}
