package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.settings.Settings;
import allocator.round.Place;

/**
 * Tells the positions that a phone gives when it has lost its way from those that can be believed.
 */
final class Fixes {
  private static final Place NOWHERE = new Place(0, 0);
  private static final double FAR_METERS = 100_000;
  private static final double MOST_KMH = 300;
  private static final double MOST_TIMES_OWN_SPEED = 3;

  private Fixes() {}

  /** A receiver with no fix often says 0, 0. */
  static boolean isBlank(Place position, WorkerEntry worker) {
    Place last = worker.place();
    return position.equals(NOWHERE) && last != null && last.metersTo(NOWHERE) > FAR_METERS;
  }

  /**
   * Whether no one could have got there from the last position, nor from a doubted one that this
   * would bear out.
   */
  static boolean isWild(Sighting seen, WorkerEntry worker, Settings settings) {
    WorkerEntry.Status status = worker.status();
    Sighting last = worker.position();
    if (status == null || last == null || seen.time() < last.time()) {
      return false;
    }
    Double own = worker.shift() == null ? null : settings.speedOf(worker.lastShift().spec());
    double mostKmh = Math.max(MOST_KMH, own == null ? 0 : MOST_TIMES_OWN_SPEED * own);
    Sighting doubted = status.doubted();
    return !isWithin(mostKmh, last, seen)
        && !(doubted != null && doubted.time() < seen.time() && isWithin(mostKmh, doubted, seen));
  }

  private static boolean isWithin(double kmh, Sighting from, Sighting to) {
    return requireNonNull(from.place()).metersTo(requireNonNull(to.place()))
        <= kmh * (double) (to.time() - from.time()) / 3600;
  }
}
