package allocator.solver.routing.model;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far a place is from the tasks to come, for which the waiting ones stand in. A worker with
 * time left pays for ending its route far from them. So remote tasks go to those who are about to
 * leave.
 */
final class Remoteness {
  private static final int SAMPLE = 48;

  /** Fewer tasks say nothing of where the next ones will be. */
  private static final int LEAST_TASKS = 12;

  /** Tasks that open later say nothing of how busy the fleet is. */
  private static final int SOON = 3600;

  /**
   * With this much work waiting for each worker it counts in full. An idle fleet has time to come
   * back.
   */
  private static final double FULL_BACKLOG = 600;

  /** With this much of a shift left it counts in full. */
  private static final double FULL_REST = 2_400;

  private static final double WEIGHT = 1.8;

  private final RouteProblem problem;
  private final double weight;
  private final int[] sample;
  private final int[] legs;
  private final double[] known;
  private final double usual;

  private Remoteness(RouteProblem problem, int[] placed, double weight) {
    this.problem = problem;
    this.weight = weight;
    // Tasks are numbered along a curve over the map, so even steps give an even sample.
    int size = Math.min(SAMPLE, placed.length);
    sample = IntStream.range(0, size).map(i -> placed[i * placed.length / size]).toArray();
    legs = new int[size];
    known = new double[problem.nodes];
    Arrays.fill(known, -1);
    usual = Arrays.stream(sample).mapToDouble(this::of).sum() / size;
  }

  /** Returns null where it would count for nothing. */
  static @Nullable Remoteness of(RouteProblem problem, IntPredicate standsIn) {
    int[] placed =
        IntStream.range(0, problem.tasks).filter(standsIn.and(problem.legs::isPlaced)).toArray();
    if (placed.length < LEAST_TASKS || problem.workers == 0 || problem.legs.areAllZero()) {
      return null;
    }
    double work =
        Arrays.stream(placed)
            .filter(t -> problem.opens[t] < SOON)
            .mapToLong(t -> problem.duration[t])
            .sum();
    return new Remoteness(
        problem, placed, WEIGHT * Math.min(1, work / problem.workers / FULL_BACKLOG));
  }

  /**
   * Returns what ending at this node and time counts for, in seconds of wait. It may be negative.
   */
  double seconds(int worker, int node, int time) {
    double rest = Math.min(1, Math.max(0, problem.until(worker) - time) / FULL_REST);
    return problem.legs.isPlaced(node) ? weight * rest * (of(node) - usual) : 0;
  }

  /** The mean way to the nearer half of the sample, so that a town may have two centres. */
  private double of(int node) {
    if (known[node] < 0) {
      problem.legs.from(problem.legs.typical, node, sample, legs.length, legs);
      Arrays.sort(legs);
      // The nearest is passed over, since it may be the node itself.
      known[node] = Arrays.stream(legs, 1, legs.length / 2).average().orElse(0);
    }
    return known[node];
  }
}
