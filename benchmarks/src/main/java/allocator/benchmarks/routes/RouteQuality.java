package allocator.benchmarks.routes;

import allocator.benchmarks.common.Stopwatch;
import allocator.output.Table;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Values and times are over the seeds. With no best known value, the gap is to the bound. */
@Command(
    name = "routes",
    description = "The route search's value, gap and warm time on each round, beside greedy.")
public final class RouteQuality implements Runnable {
  @Mixin RouteSet rounds;

  @Mixin Runs runs;

  @Override
  public void run() {
    RouteSet.warmUp();
    Table table = new Table("round", "meanValue", "gap%", "bound", "greedy", "medianMillis");
    DoubleSummaryStatistics gaps = new DoubleSummaryStatistics();
    DoubleSummaryStatistics boundGaps = new DoubleSummaryStatistics();
    DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    rounds
        .yardsticks()
        .forEach(
            (name, best) -> {
              Round round = rounds.round(name);
              List<Plan> plans = new ArrayList<>();
              double millis =
                  Stopwatch.median(
                      IntStream.rangeClosed(1, runs.seeds)
                          .mapToDouble(
                              seed ->
                                  Stopwatch.millisOf(
                                      () ->
                                          plans.add(
                                              Solver.WHALE.solve(round, seed, runs.effort)))));
              double value =
                  plans.stream()
                          .mapToDouble(plan -> RouteRules.valueOf(round, plan.assignments()))
                          .sum()
                      / runs.seeds;
              double bound = plans.get(0).valueBound();
              double gap = RouteSet.gapPercent(value, best > 0 ? best : bound);
              table.add(
                  name,
                  value,
                  gap,
                  bound,
                  RouteRules.valueOf(round, Solver.GREEDY.solve(round).assignments()),
                  millis);
              gaps.accept(gap);
              boundGaps.accept(RouteSet.gapPercent(value, bound));
              times.accept(millis);
            });
    System.out.print(table.toText());
    System.out.printf(
        "mean gap %.2f%%, to the bound %.1f%%; mean time %.0f ms, longest %.0f ms%n",
        gaps.getAverage(), boundGaps.getAverage(), times.getAverage(), times.getMax());
  }
}
