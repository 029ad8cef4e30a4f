package allocator.solver.routing;

import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.Score;
import java.util.ArrayList;
import java.util.List;

/**
 * The paper's population, on whole plans. The whales anneal in turns while all cool together, and
 * between turns they exchange whole routes.
 */
final class Pod {
  private static final int TURNS = 30;

  private record Whale(Itineraries plan, Score peak) {}

  private final Annealing annealing;

  private final int tasks;
  private final List<Whale> whales = new ArrayList<>();
  private final Itineraries best;

  Pod(Annealing annealing, Itineraries start, int size) {
    this.annealing = annealing;

    tasks = annealing.routes.problem.tasks;
    best = start.copy();
    for (int i = 0; i < size; i++) {
      whales.add(new Whale(start.copy(), new Score()));
    }
  }

  /** Returns the best plan after these steps, or as soon as one is worth {@code enough}. */
  Itineraries hunt(long steps, double hot, double cold, long enough) {
    int turns = whales.size() == 1 ? 1 : TURNS;
    for (int turn = 0; turn < turns && best.total.worth < enough; turn++) {
      double from = hot * StrictMath.pow(cold / hot, (double) turn / turns);
      double to = hot * StrictMath.pow(cold / hot, (turn + 1.0) / turns);
      for (Whale whale : whales) {
        annealing.startFrom(whale.plan);
        annealing.run(Annealing.Aim.VALUE, steps / turns / whales.size(), from, to, enough);
        whale.plan.set(annealing.routes.committed);
        whale.peak.set(annealing.best.total);
        Exchange.takeBetter(best, annealing.best, tasks);
      }
      encircle();
    }
    return best;
  }

  /** The last whale takes all the routes of the leader. */
  private void encircle() {
    whales.sort(
        (a, b) -> Boolean.compare(b.peak.isBetterThan(a.peak), a.peak.isBetterThan(b.peak)));
    whales.get(whales.size() - 1).plan.set(whales.get(0).plan);
  }
}
