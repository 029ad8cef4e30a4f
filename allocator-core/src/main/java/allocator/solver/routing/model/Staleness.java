package allocator.solver.routing.model;

import allocator.schedule.Freshness;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * What the visits of a round cost by their starts. A whole period of staleness costs what a task of
 * the site's value is worth, so a visit is worth the staleness that it prevents.
 */
final class Staleness {
  /**
   * In this last share of its period a site costs a little, which keeps slack for what is to come.
   */
  private static final double MARGIN_SHARE = 0.05;

  private static final double MARGIN_WEIGHT = 0.2;

  /** The most that a site counts for by its age, against one of the median age. */
  private static final double MOST_WEIGHT = 1_000;

  /** A site that has been stale for two periods then outweighs a whole route of others. */
  private static final int AGE_POWER = 6;

  /** It keeps a round's sum clear of overflow. */
  private static final double MOST_COST = 1e14;

  /** The last start that keeps the site fresh. */
  private final int[] lastStart;

  private final int[] marginSeconds;

  /** The cost of a stale second; 0 for a task that is no visit. */
  private final double[] rate;

  /** {@code worth} gives that of a task, by its value. */
  Staleness(RouteProblem problem, Map<String, Freshness> visits, IntToDoubleFunction worth) {
    lastStart = new int[problem.tasks];
    marginSeconds = new int[problem.tasks];
    rate = new double[problem.tasks];
    // Weights are relative, so that after a night off the sites do not all outweigh other tasks.
    double[] weights =
        visits.values().stream().mapToDouble(Staleness::weightByAge).sorted().toArray();
    double usual = weights[weights.length / 2];
    for (int t = 0; t < problem.tasks; t++) {
      Freshness visit = visits.get(problem.task(t).id());
      if (visit != null) {
        double weight =
            Math.max(1 / MOST_WEIGHT, Math.min(MOST_WEIGHT, weightByAge(visit) / usual));
        lastStart[t] = visit.dueSeconds() - problem.duration[t];
        marginSeconds[t] = (int) (MARGIN_SHARE * visit.periodSeconds());
        rate[t] = weight * worth.applyAsDouble(t) * (1 << visit.priority()) / visit.periodSeconds();
      }
    }
  }

  boolean isVisit(int task) {
    return rate[task] > 0;
  }

  boolean isFresh(int task) {
    return lastStart[task] > 0;
  }

  double cost(int task, int start) {
    int late = start - lastStart[task];
    return Math.min(
        MOST_COST,
        rate[task] * (Math.max(0, late) + MARGIN_WEIGHT * Math.max(0, late + marginSeconds[task])));
  }

  /**
   * It grows slowly at first, so that a short fleet serves the cheap sites most, and yet starves
   * none.
   */
  private static double weightByAge(Freshness visit) {
    double periods = Math.max(0, -visit.dueSeconds()) / (double) visit.periodSeconds();
    return 1 + StrictMath.pow(periods, AGE_POWER);
  }
}
