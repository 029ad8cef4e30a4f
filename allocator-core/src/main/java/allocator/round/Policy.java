package allocator.round;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * Who may be extended, and at what cost.
 *
 * @param confidence a worker is willing if its possibility is below this level
 * @param idleCost the cost of a minute of unused online time
 * @param delayCost the cost of a minute of overtime
 */
public record Policy(double confidence, double idleCost, double delayCost) {
  public static final Policy DEFAULT = new Policy(0.5, 1.0, 0.5);

  public Policy {
    Limits.fraction("confidence", confidence);
    cost("idle-cost", idleCost);
    cost("delay-cost", delayCost);
  }

  private static void cost(String field, double cost) {
    if (!(cost >= 0 && cost <= 1e9)) {
      throw new InvalidValueException(field, cost, "a number from 0 to 1e9");
    }
  }

  public boolean isWilling(@Nullable Double possibility) {
    return possibility != null && possibility < confidence;
  }

  /** Returns the idle or delay cost of a worker with this online time and mission time. */
  public double cost(long onlineSeconds, long missionSeconds) {
    long idle = onlineSeconds - missionSeconds;
    return (idle >= 0 ? idleCost * (double) idle : delayCost * (double) -idle) / 60;
  }

  /**
   * Rule S4: returns the longest task that may extend the worker, were it willing. Any task longer
   * than {@code idleSeconds} and no longer than this is an allowed extension.
   */
  public int longestExtension(Worker worker, int idleSeconds) {
    if (idleSeconds <= 0) {
      return 0;
    }
    double delay =
        delayCost == 0 ? Limits.MAX_SECONDS : (idleCost * idleSeconds + 5e-10) / delayCost;
    int accepted = requireNonNullElse(worker.maxExtensionSeconds(), Limits.MAX_SECONDS);
    return idleSeconds + (int) Math.min(delay, Math.min(accepted, Limits.MAX_SECONDS));
  }
}
