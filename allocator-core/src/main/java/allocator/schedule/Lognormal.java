package allocator.schedule;

/**
 * A time that is not known yet, by its mean and standard deviation. It is seldom much shorter, and
 * now and then much longer.
 */
public record Lognormal(double mean, double deviation) {
  // The normal distribution is taken as a logistic curve of a cubic, which is within 0.0002 of it.
  private static final double LINEAR = 1.5976;
  private static final double CUBIC = 0.070566;

  /** Past this many deviations the curve says nothing of the tail. */
  private static final double FAR = 3;

  /** Returns the one whose logarithm has this mean and variance. */
  public static Lognormal ofLogs(double mean, double variance) {
    double expected = StrictMath.exp(mean + variance / 2);
    return new Lognormal(expected, expected * Math.sqrt(StrictMath.expm1(variance)));
  }

  public double logVariance() {
    return StrictMath.log1p(deviation * deviation / (mean * mean)) + 1e-12;
  }

  public double logMean() {
    return StrictMath.log(mean) - logVariance() / 2;
  }

  /** Returns the chance that it takes no longer than this. */
  public double chanceWithin(double time) {
    return time <= 0 ? 0 : below(standard(time));
  }

  /** Returns the time that it stays within with this chance. */
  public double quantile(double chance) {
    // Cardano's root of the cubic.
    double half = StrictMath.log(chance / (1 - chance)) / CUBIC / 2;
    double root = Math.sqrt(half * half + StrictMath.pow(LINEAR / CUBIC / 3, 3));
    return at(StrictMath.cbrt(half + root) + StrictMath.cbrt(half - root));
  }

  /** Returns the time that lies so many deviations up, in logarithms. */
  public double at(double deviations) {
    return StrictMath.exp(logMean() + deviations * Math.sqrt(logVariance()));
  }

  /** Returns what is left of it, if it has not ended after so long. */
  public Lognormal restAfter(double elapsed) {
    if (elapsed <= 0) {
      return new Lognormal(mean - elapsed, deviation);
    }
    double sigma = Math.sqrt(logVariance());
    double z = Math.min(FAR, standard(elapsed));
    double reached = at(z);
    double open = below(-z);
    double first = mean * below(sigma - z) / open;
    double second = (mean * mean + deviation * deviation) * below(2 * sigma - z) / open;
    // What is overdue past all expectation will take a good share as long again.
    double rest = Math.max(first - reached, 1e-3) + Math.max(0, elapsed - reached) / 2;
    return new Lognormal(rest, z < FAR ? Math.sqrt(Math.max(0, second - first * first)) : rest);
  }

  private double standard(double time) {
    return (StrictMath.log(time) - logMean()) / Math.sqrt(logVariance());
  }

  private static double below(double z) {
    return 1 / (1 + StrictMath.exp(-z * (LINEAR + CUBIC * z * z)));
  }
}
