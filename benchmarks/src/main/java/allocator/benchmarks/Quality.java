package allocator.benchmarks;

import allocator.benchmarks.common.Stopwatch;
import allocator.output.Table;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "quality",
    description = "The default solver's efficiency, bound and warm time on each round.")
final class Quality implements Runnable {
  @Mixin RoundSet rounds;

  @Option(
      names = "--seeds",
      description =
          "Solver seeds behind the median time and the worst plan. Default: ${DEFAULT-VALUE}.")
  int seeds = 11;

  @Override
  public void run() {
    RoundSet.warmUp();
    Table table =
        new Table(
            "round", "efficiency", "bound", "gap%", "worstSeed", "medianMillis", "atEffort10");
    List<Plan> plans = new ArrayList<>();
    for (String name : rounds.names()) {
      Round round = rounds.round(name);
      List<Plan> bySeed = new ArrayList<>();
      double millis =
          Stopwatch.median(
              IntStream.rangeClosed(1, seeds)
                  .mapToDouble(
                      seed ->
                          Stopwatch.millisOf(
                              () -> bySeed.add(Solver.WHALE.solve(round, seed, 1)))));
      Plan plan = bySeed.get(0);
      plans.add(plan);
      table.add(
          name,
          exact(plan.totalEfficiency()),
          exact(plan.upperBound()),
          100 * plan.gap(),
          exact(bySeed.stream().mapToDouble(Plan::totalEfficiency).min().orElseThrow()),
          millis,
          exact(Solver.WHALE.solve(round, 1, 10).totalEfficiency()));
    }
    System.out.print(table.toText());
    System.out.printf(
        "median gap %.4f%%%n", 100 * Stopwatch.median(plans.stream().mapToDouble(Plan::gap)));
  }

  static String exact(double efficiency) {
    return String.format(Locale.ROOT, "%.4f", efficiency);
  }
}
