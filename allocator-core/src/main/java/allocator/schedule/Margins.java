package allocator.schedule;

import allocator.round.Travel;

/**
 * The room that a chance of being on time needs. The route search and a zone's routes both ask
 * here, so they agree to the second.
 *
 * @param deviations how many standard deviations must lie before a limit, to keep it at the level
 * @param quickShare a task might still be on time if this share of its expected work fits before
 *     its deadline
 */
public record Margins(double deviations, double quickShare) {
  public static final Margins NONE = new Margins(0, 1);

  /** Returns those of this level, where work has this spread. */
  public static Margins of(double level, double spread) {
    // Ways and sums of tasks are less skewed than one task's work.
    double deviations = Math.max(deviationsOf(level, spread), deviationsOf(level, spread / 2));
    return new Margins(
        Math.max(0, deviations), Math.min(1, new Lognormal(1, spread).quantile(level / 2)));
  }

  private static double deviationsOf(double level, double spread) {
    return (new Lognormal(1, spread).quantile(level) - 1) / spread;
  }

  /** Returns the seconds to keep free before a limit, after times of this variance. */
  public int seconds(double variance) {
    return deviations == 0 ? 0 : Math.min(Travel.NO_WAY, (int) (deviations * Math.sqrt(variance)));
  }

  /** Returns the seconds in which work that is expected to take so many might be done. */
  public int quickest(int work) {
    return (int) (work * quickShare + 0.5);
  }

  /** Returns the variance of a time with this mean and spread. */
  public static double variance(int seconds, double spread) {
    return seconds * spread * seconds * spread;
  }

  /** Returns how much of the variance of a worker's finish outlasts so many seconds of waiting. */
  public static double carried(double variance, int idleSeconds) {
    if (idleSeconds <= 0) {
      return variance;
    }
    double left = Math.max(0, Math.sqrt(variance) - idleSeconds / 2.0);
    return left * left;
  }
}
