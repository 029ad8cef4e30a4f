package allocator.round;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A worker's sensors and radius as a few numbers, which rule out most of the tasks that it is not
 * eligible for at a fraction of the exact test's cost. Internal to the allocator: not part of its
 * API.
 */
public final class Reach {
  private final Worker worker;
  private final long lacks;
  private final double x;
  private final double y;
  private final double z;
  private final double mostChordSquared;

  public Reach(Worker worker) {
    this.worker = worker;
    lacks = ~bits(worker.sensors());
    Place place = worker.place();
    Double radius = worker.radiusMeters();
    x = place == null ? 0 : place.x;
    y = place == null ? 0 : place.y;
    z = place == null ? 0 : place.z;
    double arc = place == null || radius == null ? 3 : radius / Place.EARTH_RADIUS_METERS + 1e-12;
    mostChordSquared = arc * arc;
  }

  /** Returns a bit for each sensor. Sensors may share one. */
  public static long bits(Set<String> sensors) {
    long bits = 0;
    for (String sensor : sensors) {
      bits |= 1L << sensor.hashCode();
    }
    return bits;
  }

  public Worker worker() {
    return worker;
  }

  /**
   * Whether the worker is surely not eligible for a task with these {@link #bits} and this place.
   */
  public boolean rulesOut(long needs, @Nullable Place place) {
    if ((needs & lacks) != 0) {
      return true;
    }
    if (place == null) {
      return false;
    }
    double dx = x - place.x;
    double dy = y - place.y;
    double dz = z - place.z;
    return dx * dx + dy * dy + dz * dz > mostChordSquared;
  }
}
