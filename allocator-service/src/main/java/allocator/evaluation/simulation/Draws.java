package allocator.evaluation.simulation;

import allocator.schedule.Pace;
import java.util.Random;
import java.util.SplittableRandom;

/** Random numbers that follow from a seed and some names, whatever was drawn before. */
record Draws(long seed) {
  /** Returns one from 0 to 1. */
  double uniform(String... names) {
    return of(names).nextDouble();
  }

  /** Returns a factor with the mean and the spread of this pace. */
  double factor(Pace pace, String... names) {
    return pace.spread() == 0 ? pace.factor() : pace.of(1).at(of(names).nextGaussian());
  }

  private Random of(String... names) {
    long mixed = seed;
    for (String name : names) {
      mixed = new SplittableRandom(31 * mixed + name.hashCode()).nextLong();
    }
    return new Random(mixed);
  }
}
