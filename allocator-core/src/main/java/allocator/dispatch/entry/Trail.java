package allocator.dispatch.entry;

import allocator.round.Place;
import allocator.schedule.Timing;
import org.jspecify.annotations.Nullable;

/**
 * What a worker's positions have shown of its way to one task. Ways are in stated seconds.
 *
 * @param setOff when it was to set off
 * @param way the whole way
 * @param left what was left of that at {@code seenAt}
 * @param seenAt the time of its last position on the way, or {@code setOff}
 * @param thereAt the time of its first position at the place, or {@link Timing#NEVER}
 */
public record Trail(long setOff, int way, int left, long seenAt, long thereAt) {
  /** A position this near is at the place. */
  private static final double NEAR_METERS = 100;

  /** With positions further apart than this, only the pace so far says when a worker arrived. */
  private static final long CLOSE_MILLIS = 150_000;

  public static Trail begin(long setOff, int way) {
    return new Trail(setOff, way, way, setOff, Timing.NEVER);
  }

  /** Whether a worker at that position is at the task's place. A task with none is anywhere. */
  public static boolean isAt(Place position, @Nullable Place place) {
    return place == null || position.metersTo(place) <= NEAR_METERS;
  }

  /** Returns it after a position, from which this way is left. */
  public Trail after(long time, boolean atThePlace, int rest) {
    if (time < setOff) {
      return begin(setOff, rest);
    }
    if (hasArrived() || time < seenAt) {
      return this;
    }
    return atThePlace
        ? new Trail(setOff, way, left, seenAt, time)
        : new Trail(setOff, way, rest, time, Timing.NEVER);
  }

  public boolean hasArrived() {
    return thereAt != Timing.NEVER;
  }

  /** Whether the positions show the worker on its way, or at the place. */
  public boolean showsHeadway() {
    return hasArrived() || left < way;
  }

  /** Whether they show when it arrived. */
  public boolean showsArrival() {
    return hasArrived() && (thereAt - seenAt <= CLOSE_MILLIS || 2 * left <= way);
  }

  /**
   * Returns the pace to expect for the rest of the way. The further it has come, the more its own
   * counts.
   */
  public double paceAhead(double usual) {
    int covered = way - left;
    if (covered <= 0) {
      return usual;
    }
    double own = (double) (seenAt - setOff) / 1000 / covered;
    double trust = covered / (covered + 20.0);
    return usual + trust * (Math.max(usual / 4, Math.min(4 * usual, own)) - usual);
  }

  /** Returns when the worker gets there, or got there, if ways usually have this pace. */
  public long arrival(double usual) {
    long expected = seenAt + Math.round(1000 * left * paceAhead(usual));
    // The first position at the place may have come from a few steps before it.
    return hasArrived() ? Math.min(expected, thereAt + (left < way ? 20_000 : 0)) : expected;
  }
}
