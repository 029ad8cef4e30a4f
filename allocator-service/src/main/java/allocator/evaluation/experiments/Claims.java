package allocator.evaluation.experiments;

import static java.util.Comparator.comparingDouble;

import allocator.evaluation.experiments.Experiments.Figure;
import allocator.evaluation.experiments.Experiments.Point;
import allocator.evaluation.figures.Sample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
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

  /** With no case in this many, the true share is below 1% at the 95% level. */
  private static final int ENOUGH_CASES = 300;

  record Verdict(String claim, String verdict, String evidence) {}

  /** From the most favourable to the least. */
  private enum Finding {
    HOLDS("Holds"),
    NOT_SHOWN("Not shown"),
    FAILS("Does not hold");

    final String words;

    Finding(String words) {
      this.words = words;
    }

    static Finding of(boolean holds, boolean fails) {
      return fails ? FAILS : holds ? HOLDS : NOT_SHOWN;
    }
  }

  /** How far a share lies from what is claimed, with the half-width of its interval. */
  private record Offset(double size, double margin) {
    Finding verdict() {
      return Finding.of(size + margin <= 0.1, size - margin > 0.1);
    }

    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.3f ± %.3f", size, margin);
    }
  }

  private record Difference(String name, Sample sample) {
    double low() {
      return sample.mean() - sample.margin();
    }

    double high() {
      return sample.mean() + sample.margin();
    }
  }

  private final Experiments experiments;
  private final List<Verdict> verdicts = new ArrayList<>();

  Claims(Experiments experiments) {
    this.experiments = experiments;
  }

  List<Verdict> judgeAll() {
    rises(
        "More workers are elastic at a higher confidence level (Table 2).", Figure.ELASTIC_WORKERS);
    shareEqualsConfidence();
    isBest("confidence level (Figure 3)", Figure.BY_CONFIDENCE);
    rises("Efficiency rises with the confidence level (Figure 3).", Figure.BY_CONFIDENCE);
    rises("Total efficiency rises with the number of workers (Figure 4).", Figure.BY_WORKERS);
    isBest("number of workers (Figure 4)", Figure.BY_WORKERS);
    rises(
        "Efficiency rises with the number of elastic workers (Figure 5).",
        Figure.BY_ELASTIC_WORKERS);
    isBest("number of elastic workers (Figure 5)", Figure.BY_ELASTIC_WORKERS);
    judge(
        "Elastic online time raises total efficiency (Figures 6-9).",
        List.of(inTotal(Figure.WORKER_EFFICIENCY, Experiments.ELASTIC, Experiments.FIXED)));
    judge(
        "Elastic online time lowers total cost (Figure 10).",
        List.of(inTotal(Figure.WORKER_COST, Experiments.FIXED, Experiments.ELASTIC)));
    noWorkerCostsMore();
    return verdicts;
  }

  private void rises(String claim, Figure figure) {
    List<Double> xs = experiments.xsOf(figure);
    List<Difference> gains = new ArrayList<>();
    for (String solver : THE_PAPERS_SOLVERS) {
      Sample gain = at(figure, solver, xs.get(xs.size() - 1)).minus(at(figure, solver, xs.get(0)));
      gains.add(new Difference("last minus first for " + solver, gain));
    }
    judge(claim, gains);
  }

  private void isBest(String atEvery, Figure figure) {
    List<Difference> leads = new ArrayList<>();
    for (double x : experiments.xsOf(figure)) {
      for (String baseline : BASELINES) {
        Sample lead = at(figure, "paper", x).minus(at(figure, baseline, x));
        leads.add(new Difference("paper minus " + baseline + " at " + x, lead));
      }
    }
    judge("The paper's search beats the three baselines at every " + atEvery + ".", leads);
  }

  private void judge(String claim, List<Difference> differences) {
    Difference worst = Collections.min(differences, comparingDouble(Difference::high));
    Difference weakest = Collections.min(differences, comparingDouble(Difference::low));
    boolean fails = worst.high() < 0;
    Difference shown = fails ? worst : weakest;
    String verdict = Finding.of(weakest.low() > 0, fails).words;
    String which = differences.size() > 1 ? "the weakest case, " : "";
    verdicts.add(new Verdict(claim, verdict, which + shown.name + ": " + shown.sample));
  }

  private void shareEqualsConfidence() {
    Offset willing = furthestFromConfidence(Experiments.WILLING);
    Offset extended = furthestFromConfidence("paper");
    verdicts.add(
        new Verdict(
            "The share of elastic workers is about the confidence level, to within 0.1 (Table 2).",
            willing.verdict() == Finding.HOLDS && extended.verdict() == Finding.FAILS
                ? "Holds for the willing only"
                : Collections.max(List.of(willing.verdict(), extended.verdict())).words,
            "the share is off by "
                + willing
                + " for willing workers, and by "
                + extended
                + " for those that the paper's search extends"));
  }

  /** Returns the level that speaks most against the claim. */
  private Offset furthestFromConfidence(String series) {
    return experiments.xsOf(Figure.ELASTIC_WORKERS).stream()
        .map(
            level -> {
              Sample workers = at(Figure.ELASTIC_WORKERS, series, level);
              return new Offset(
                  Math.abs(workers.mean() / Experiments.WORKERS - level),
                  workers.margin() / Experiments.WORKERS);
            })
        .max(
            Comparator.comparing(Offset::verdict)
                .thenComparingDouble(offset -> offset.size + offset.margin))
        .orElseThrow();
  }

  private void noWorkerCostsMore() {
    List<Double> rises = new ArrayList<>();
    for (int w = 1; w <= Experiments.WORKERS; w++) {
      Sample elastic = at(Figure.WORKER_COST, Experiments.ELASTIC, w);
      rises.addAll(elastic.minus(at(Figure.WORKER_COST, Experiments.FIXED, w)).values());
    }
    long dearer = rises.stream().filter(rise -> rise > 1e-9).count();
    verdicts.add(
        new Verdict(
            "No worker costs more with elastic online time than without (Figure 10).",
            Finding.of(rises.size() >= ENOUGH_CASES, dearer > 0).words,
            dearer
                + " of "
                + rises.size()
                + " workers cost more than in the separate fixed run; within one plan, rule S4"
                + " forbids it"));
  }

  private Difference inTotal(Figure figure, String more, String less) {
    return new Difference(more + " minus " + less, total(figure, more).minus(total(figure, less)));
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
