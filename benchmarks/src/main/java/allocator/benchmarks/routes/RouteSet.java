package allocator.benchmarks.routes;

import allocator.benchmarks.common.RoundSource;
import allocator.round.Mode;
import allocator.solver.Solver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The rounds of routes mode, and what their values are measured against. */
final class RouteSet extends RoundSource {
  @Option(
      names = "--best-known",
      paramLabel = "FILE",
      description =
          "Only the rounds of this tab-separated table: after its header, a name and a value on"
              + " each line.")
  @Nullable Path bestKnown;

  RouteSet() {
    super(Mode.ROUTES, RouteGenerator.USUAL, RouteGenerator::round);
  }

  /** Returns the rounds by name, each with its best known value, or else 0. */
  Map<String, Double> yardsticks() {
    Map<String, Double> values = new LinkedHashMap<>();
    try {
      if (bestKnown == null) {
        names().forEach(name -> values.put(name, 0.0));
      } else {
        Files.readAllLines(bestKnown).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .forEach(cells -> values.put(cells[0], Double.valueOf(cells[1])));
        values.keySet().retainAll(names());
      }
      return values;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double gapPercent(double value, double best) {
    return 100 * (best - value) / best;
  }

  /** Lets the JIT see the solver's paths. */
  static void warmUp() {
    for (int seed = 0; seed < 3; seed++) {
      for (String name : RouteGenerator.USUAL) {
        Solver.WHALE.solve(RouteGenerator.round(name, -seed), seed, 1);
      }
    }
  }
}
