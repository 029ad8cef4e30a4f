package allocator.solver.routing;

import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.Score;
import allocator.solver.search.Dice;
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
  private final Dice dice;
  private final RouteSolver.Variant variant;
  private final int tasks;
  private final List<Whale> whales = new ArrayList<>();
  private final Itineraries best;

  Pod(Annealing annealing, Itineraries start, int size, RouteSolver.Variant variant, Dice dice) {
    this.annealing = annealing;
    this.dice = dice;
    this.variant = variant;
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
        if (variant != RouteSolver.Variant.POD_WITHOUT_MOVES) {
          Exchange.takeBetter(best, annealing.best, tasks);
        } else if (annealing.best.total.isBetterThan(best.total)) {
          best.set(annealing.best);
        }
      }
      if (variant != RouteSolver.Variant.POD_WITHOUT_MOVES) {
        follow((double) turn / turns);
      }
    }
    return best;
  }

  private void follow(double progress) {
    whales.sort(
        (a, b) -> Boolean.compare(b.peak.isBetterThan(a.peak), a.peak.isBetterThan(b.peak)));
    Itineraries leader = whales.get(0).plan;
    if (variant == RouteSolver.Variant.POD_WITH_ALL_MOVES) {
      // The search for prey follows any whale. With time it gives way to the spiral, about the
      // leader.
      for (Whale whale : whales) {
        Exchange.takeBetter(
            whale.plan,
            dice.chance(progress) ? leader : whales.get(dice.below(whales.size())).plan,
            tasks);
      }
    }
    // The last whale encircles the leader: it takes all its routes.
    whales.get(whales.size() - 1).plan.set(leader);
  }
}
