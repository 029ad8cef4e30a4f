package allocator.benchmarks.routes;

import allocator.evaluation.report.Sample;
import allocator.files.text.Table;
import allocator.round.Round;
import allocator.solver.routing.RouteSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * Gives each search the same work. With no best known value, gaps are to the best plan of this run.
 */
@Command(
    name = "routes-ablation",
    description = "What the pod and its whale moves add to the route search, as gaps in percent.")
public final class RouteAblation implements Runnable {
  @Mixin RouteSet rounds;

  @Mixin Runs runs;

  @Override
  public void run() {
    List<RouteSolver.Variant> variants =
        List.of(
            RouteSolver.Variant.ONE_WHALE,
            RouteSolver.Variant.POD_WITHOUT_MOVES,
            RouteSolver.Variant.POD,
            RouteSolver.Variant.POD_WITH_ALL_MOVES);
    Table table = new Table("round", "oneWhale", "podWithoutMoves", "pod", "podWithAllMoves");
    Map<String, Double> yardsticks = rounds.yardsticks();
    double[][] meanGaps = new double[variants.size()][runs.seeds];
    yardsticks.forEach(
        (name, known) -> {
          Round round = rounds.round(name);
          // Plans do not hang on time, so these may run side by side.
          List<double[]> values =
              variants.stream()
                  .map(
                      variant ->
                          IntStream.rangeClosed(1, runs.seeds)
                              .parallel()
                              .mapToDouble(
                                  seed ->
                                      new RouteSolver(round)
                                          .search(List.of(), seed, runs.effort, variant)
                                          .totalValue())
                              .toArray())
                  .toList();
          double best =
              known > 0
                  ? known
                  : values.stream().flatMapToDouble(Arrays::stream).max().orElseThrow();
          List<Object> row = new ArrayList<>(List.of(name));
          for (int i = 0; i < variants.size(); i++) {
            row.add(RouteSet.gapPercent(Arrays.stream(values.get(i)).sum() / runs.seeds, best));
            for (int seed = 0; seed < runs.seeds; seed++) {
              meanGaps[i][seed] +=
                  RouteSet.gapPercent(values.get(i)[seed], best) / yardsticks.size();
            }
          }
          table.add(row.toArray());
        });
    table.add(
        Stream.concat(
                Stream.of("mean, with its 95% margin"),
                Arrays.stream(meanGaps).map(RouteAblation::meanOf))
            .toArray());
    System.out.print(table.toText());
  }

  private static String meanOf(double[] gaps) {
    Sample sample = new Sample(Arrays.stream(gaps).boxed().toList());
    return String.format(Locale.ROOT, "%.2f +/- %.2f", sample.mean(), sample.margin());
  }
}
