package allocator.cli;

import allocator.evaluation.Report;
import allocator.files.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that asks for a report. */
final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a report: one file that opens offline.")
  @Nullable Path file;

  /** Returns whether one is wanted. A path that cannot be written is refused before the work. */
  boolean check() {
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

  void write(Terminal terminal, Supplier<Report> report) {
    if (file != null) {
      report.get().write(file);
      terminal.note("wrote " + file);
    }
  }
}
