package allocator.round;

/**
 * Places as points on the unit sphere, where neither the poles nor the date line are special.
 * Internal to the allocator: not part of its API.
 */
public final class Sphere {
  private Sphere() {}

  /** Returns the place's coordinate on axis 0, 1 or 2. */
  public static double coordinate(Place place, int axis) {
    return axis == 0 ? place.x : axis == 1 ? place.y : place.z;
  }

  /** Returns a length that no chord between places at most this far apart exceeds. */
  public static double longestChord(double meters) {
    return meters * (1 / Place.EARTH_RADIUS_METERS) + 1e-12;
  }

  /** Returns the squared straight-line distance to the point stored at {@code at}. */
  public static double chordSquared(Place place, double[] points, int at) {
    double dx = place.x - points[at];
    double dy = place.y - points[at + 1];
    double dz = place.z - points[at + 2];
    return dx * dx + dy * dy + dz * dz;
  }
}
