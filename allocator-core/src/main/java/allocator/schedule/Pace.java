package allocator.schedule;

import allocator.round.Limits;

/**
 * Real time over stated time.
 *
 * @param factor its mean
 * @param spread its standard deviation, as a share of that mean
 */
public record Pace(double factor, double spread) {
  public static final Pace STATED = new Pace(1, 0);

  /** Returns the whole seconds that work of so many stated seconds is expected to take. */
  public int seconds(int stated) {
    return Math.max(1, Math.min(Limits.MAX_SECONDS, (int) (stated * factor + 0.5)));
  }

  /** Returns this pace as changed by one worker's, in which a 1 stands for no change. */
  public Pace times(Pace own) {
    return new Pace(factor * own.factor, spread * own.spread);
  }

  public Lognormal of(double stated) {
    return new Lognormal(stated * factor, stated * factor * spread);
  }
}
