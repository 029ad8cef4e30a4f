package allocator.evaluation.experiments;

import static java.util.Comparator.comparingDouble;

import allocator.evaluation.experiments.Experiments.Figure;
import allocator.evaluation.experiments.Experiments.Point;
import allocator.evaluation.report.Sample;
import allocator.output.Table;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Judges each claim of the paper from the measurements. A claim is a set of differences that should
 * be above zero: it holds if each one's 95% interval is, and fails if any interval lies wholly
 * below.
 */
final class Claims {
  private static final List<String> BASELINES = List.of("genetic", "greedy", "random");
  private static final List<String> THE_PAPERS_SOLVERS =
      List.of("paper", "genetic", "greedy", "random");

  private final Experiments experiments;
  private final Table table = new Table("claim", "verdict", "evidence");

  Claims(Experiments experiments) {
    this.experiments = experiments;
  }

  Table toTable() {
    rises(
        "More workers are elastic at a higher confidence level (Table 2).",
        Figure.ELASTIC_WORKERS,
        Experiments.CONFIDENCES);
    shareEqualsConfidence();
    isBest(
        "The paper's search beats the three baselines at every confidence level (Figure 3).",
        Figure.BY_CONFIDENCE,
        Experiments.CONFIDENCES);
    rises(
        "Efficiency rises with the confidence level (Figure 3).",
        Figure.BY_CONFIDENCE,
        Experiments.CONFIDENCES);
    rises(
        "Total efficiency rises with the number of workers (Figure 4).",
        Figure.BY_WORKERS,
        Experiments.WORKER_COUNTS);
    isBest(
        "The paper's search beats the three baselines at every number of workers (Figure 4).",
        Figure.BY_WORKERS,
        Experiments.WORKER_COUNTS);
    rises(
        "Efficiency rises with the number of elastic workers (Figure 5).",
        Figure.BY_ELASTIC_WORKERS,
        Experiments.ELASTIC_COUNTS);
    isBest(
        "The paper's search beats the three baselines at every number of elastic workers (Figure"
            + " 5).",
        Figure.BY_ELASTIC_WORKERS,
        Experiments.ELASTIC_COUNTS);
    judge(
        "Elastic online time raises total efficiency (Figures 6-9).",
        Map.of(
            "elastic minus fixed",
            total(Figure.WORKER_EFFICIENCY, Experiments.ELASTIC)
                .minus(total(Figure.WORKER_EFFICIENCY, Experiments.FIXED))));
    judge(
        "Elastic online time lowers total cost (Figure 10).",
        Map.of(
            "fixed minus elastic",
            total(Figure.WORKER_COST, Experiments.FIXED)
                .minus(total(Figure.WORKER_COST, Experiments.ELASTIC))));
    noWorkerCostsMore();
    return table;
  }

  private void rises(String claim, Figure figure, List<Double> xs) {
    Map<String, Sample> gains = new LinkedHashMap<>();
    THE_PAPERS_SOLVERS.forEach(
        solver ->
            gains.put(
                "last minus first for " + solver,
                at(figure, solver, xs.get(xs.size() - 1)).minus(at(figure, solver, xs.get(0)))));
    judge(claim, gains);
  }

  private void isBest(String claim, Figure figure, List<Double> xs) {
    Map<String, Sample> leads = new LinkedHashMap<>();
    for (double x : xs) {
      BASELINES.forEach(
          baseline ->
              leads.put(
                  "paper minus " + baseline + " at " + x,
                  at(figure, "paper", x).minus(at(figure, baseline, x))));
    }
    judge(claim, leads);
  }

  private void judge(String claim, Map<String, Sample> differences) {
    Map.Entry<String, Sample> worst =
        Collections.min(
            differences.entrySet(),
            comparingDouble(each -> each.getValue().mean() + each.getValue().margin()));
    Map.Entry<String, Sample> weakest =
        Collections.min(
            differences.entrySet(),
            comparingDouble(each -> each.getValue().mean() - each.getValue().margin()));
    boolean fails = worst.getValue().mean() + worst.getValue().margin() < 0;
    boolean holds = weakest.getValue().mean() - weakest.getValue().margin() > 0;
    Map.Entry<String, Sample> shown = fails ? worst : weakest;
    table.add(
        claim,
        fails ? "Does not hold" : holds ? "Holds" : "Not shown",
        (differences.size() > 1 ? "the weakest case, " : "")
            + shown.getKey()
            + ": "
            + shown.getValue());
  }

  private void shareEqualsConfidence() {
    ToDoubleFunction<String> furthest =
        series ->
            Experiments.CONFIDENCES.stream()
                .mapToDouble(
                    level ->
                        Math.abs(
                            at(Figure.ELASTIC_WORKERS, series, level).mean() / Experiments.WORKERS
                                - level))
                .max()
                .orElseThrow();
    double willing = furthest.applyAsDouble(Experiments.WILLING);
    double extended = furthest.applyAsDouble("paper");
    table.add(
        "The share of elastic workers is about the confidence level, to within 0.1 (Table 2).",
        willing > 0.1 ? "Does not hold" : extended > 0.1 ? "Holds for the willing only" : "Holds",
        String.format(
            Locale.ROOT,
            "the share is off by at most %.3f for willing workers, and %.3f for those that the"
                + " paper's search extends",
            willing,
            extended));
  }

  private void noWorkerCostsMore() {
    List<Double> rises =
        IntStream.rangeClosed(1, Experiments.WORKERS)
            .boxed()
            .flatMap(
                w ->
                    at(Figure.WORKER_COST, Experiments.ELASTIC, w)
                        .minus(at(Figure.WORKER_COST, Experiments.FIXED, w))
                        .values()
                        .stream())
            .toList();
    long dearer = rises.stream().filter(rise -> rise > 1e-9).count();
    table.add(
        "No worker costs more with elastic online time than without (Figure 10).",
        dearer == 0 ? "Holds" : "Does not hold",
        dearer
            + " of "
            + rises.size()
            + " workers cost more than in the separate fixed run; within one plan, rule S4 forbids"
            + " it");
  }

  /** Returns the sum over the workers, repeat by repeat. */
  private Sample total(Figure figure, String series) {
    int repeats = at(figure, series, 1).values().size();
    return new Sample(
        IntStream.range(0, repeats)
            .mapToObj(
                i ->
                    IntStream.rangeClosed(1, Experiments.WORKERS)
                        .mapToDouble(w -> at(figure, series, w).values().get(i))
                        .sum())
            .toList());
  }

  private Sample at(Figure figure, String series, double x) {
    return experiments.sample(new Point(figure, series, x));
  }
}
