package allocator.schedule;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a worker needs on a route beside its tasks. Times are seconds from the route's beginning.
 *
 * @param breaks those that it has yet to take, in their order
 * @param charge its battery, if it has one
 * @param margins those of the zone's level
 * @param waySpread the spread of its ways
 * @param lazy whether it stops only when the next task would not fit, as the baseline does
 */
public record StopTerms(
    List<Rest> breaks, @Nullable Charge charge, Margins margins, double waySpread, boolean lazy) {
  /** A break of so many seconds, which starts between these two times. */
  public record Rest(int seconds, int opens, int lastStart) {}

  /**
   * A battery.
   *
   * @param full the seconds that it lasts
   * @param recharge the seconds at the base that make it full
   * @param left the seconds that are left when the route begins
   * @param atBase whether the route begins at the base, where waiting takes none
   */
  public record Charge(int full, int recharge, int left, boolean atBase) {}
}
