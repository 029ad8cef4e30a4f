package allocator.benchmarks;

import allocator.files.RoundFiles;
import allocator.files.text.InputFile;
import allocator.files.text.ReadOptions;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.solver.Solver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the rounds. */
final class RoundSet {
  @Option(
      names = "--folder",
      description = "Read the rounds from its subfolders, each with tasks.csv and workers.csv.")
  @Nullable Path folder;

  @Option(
      names = "--rounds",
      split = ",",
      description = "Only these: subfolders, or generated ones such as field-10000x100000.")
  List<String> names = new ArrayList<>();

  @Option(names = "--draw", description = "The generators' seed. Default: ${DEFAULT-VALUE}.")
  long draw = 1;

  List<String> names() {
    if (!names.isEmpty() || folder == null) {
      return names.isEmpty() ? Generators.USUAL : names;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(Files::isDirectory)
          .map(entry -> entry.getFileName().toString())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Round round(String name) {
    if (folder == null) {
      return Generators.round(name, draw);
    }
    try (InputFile tasks =
            InputFile.of(folder.resolve(name).resolve("tasks.csv").toString(), System.in);
        InputFile workers =
            InputFile.of(folder.resolve(name).resolve("workers.csv").toString(), System.in)) {
      return new Round(
          RoundFiles.tasks(tasks, ReadOptions.STRICT),
          RoundFiles.workers(workers, ReadOptions.STRICT),
          Policy.DEFAULT);
    }
  }

  /** Lets the JIT see every path of the solver. */
  static void warmUp() {
    for (int seed = 0; seed < 12; seed++) {
      for (String name : Generators.USUAL) {
        Solver.WHALE.solve(Generators.round(name, -seed), seed, 1);
      }
    }
  }
}
