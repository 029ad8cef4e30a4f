package allocator.evaluation.report;

import static java.util.Objects.requireNonNull;

import allocator.evaluation.report.Comparison.Run;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The answer of a comparison.
 *
 * @param runs what each found
 * @param names of those runs
 * @param wanted the share that a fleet should reach
 */
record Verdict(Map<Run, Findings> runs, RunNames names, double wanted) {
  String sentence() {
    // Of runs that serve as much, the one with the shorter wait is the better.
    Comparator<Run> bestFirst =
        Comparator.<Run>comparingDouble(run -> -of(run).score())
            .thenComparingInt(Run::fleet)
            .thenComparingDouble(run -> of(run).get("meanWaitMinutes"));
    List<Run> ranked = runs.keySet().stream().sorted(bestFirst).toList();
    Run best = ranked.get(0);
    if (names.sizesAFleet()) {
      String goal = Wording.perCent(wanted);
      return ranked.stream()
          .filter(run -> of(run).score() >= wanted - 1e-9)
          .min(Comparator.comparingInt(Run::fleet).thenComparing(bestFirst))
          .map(
              run ->
                  told(run)
                      + " That is the smallest of these fleets to reach "
                      + goal
                      + "."
                      + doubt(run))
          .orElse("None of these fleets reaches " + goal + ". At best, " + told(best));
    }
    Run worst = ranked.get(ranked.size() - 1);
    if (ranked.size() == 1) {
      return told(best);
    }
    if (of(best).score() - of(worst).score() > 1e-9) {
      return told(best)
          + " That is the best of "
          + ranked.size()
          + " runs; the worst ("
          + names.inWords(worst, false)
          + ") reaches "
          + Wording.perCent(of(worst).score())
          + ".";
    }
    String shortest = Wording.number(of(best).get("meanWaitMinutes"));
    String longest = Wording.number(of(worst).get("meanWaitMinutes"));
    return of(best).sentence(best.fleet())
        + " in each of "
        + ranked.size()
        + " runs."
        + (shortest.equals(longest)
            ? ""
            : " The mean wait goes from "
                + shortest
                + " minutes ("
                + names.inWords(best, false)
                + ") to "
                + longest
                + " ("
                + names.inWords(worst, false)
                + ").");
  }

  /** A mean over a few drawn days may lie on either side of the goal by chance. */
  private String doubt(Run chosen) {
    Findings found = of(chosen);
    String margin =
        " Its margin of error is " + Wording.number(100 * found.margin()) + " points, so ";
    if (found.score() - found.margin() < wanted - 1e-9) {
      return margin + "more --repeats are needed to be sure.";
    }
    boolean smallerMight =
        runs.keySet().stream()
            .anyMatch(
                run ->
                    run.fleet() < chosen.fleet() && of(run).score() + of(run).margin() >= wanted);
    return smallerMight ? " A smaller one is within its margin of error of that." : "";
  }

  private String told(Run run) {
    return of(run).sentence(run.fleet()) + " (" + names.inWords(run, false) + ").";
  }

  private Findings of(Run run) {
    return requireNonNull(runs.get(run));
  }
}
