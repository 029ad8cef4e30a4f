package allocator.round;

import org.jspecify.annotations.Nullable;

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

  public static double chordSquared(Place from, Place to) {
    double dx = from.x - to.x;
    double dy = from.y - to.y;
    double dz = from.z - to.z;
    return dx * dx + dy * dy + dz * dz;
  }

  /** Returns the seconds that one radian takes at this speed; 0 if the speed is unknown. */
  public static double pace(@Nullable Double speedKmh) {
    return speedKmh == null ? 0 : Math.min(1e30, Place.EARTH_RADIUS_METERS * 3.6 / speedKmh);
  }

  /** Returns the seconds along the arc over a chord, rounded up. */
  public static int legSeconds(double chordSquared, double pace) {
    double chord = Math.sqrt(chordSquared);
    // Up to 60 km, the series is as exact as the arc sine, and many times quicker.
    double arc =
        chord < 0.01
            ? chord * (1 + chordSquared * (1.0 / 24 + chordSquared * (3.0 / 640)))
            : 2 * StrictMath.asin(Math.min(1, chord / 2));
    // Rounding noise must not add a second, as between two spellings of a pole.
    return (int) Math.min(Travel.NO_WAY, Math.ceil(arc * pace - 1e-6));
  }

  /** Returns the place that lies this share of the way along the arc. */
  public static Place between(Place from, Place to, double share) {
    double arc = 2 * StrictMath.asin(Math.min(1, Math.sqrt(chordSquared(from, to)) / 2));
    if (share <= 0 || share >= 1 || arc == 0) {
      return share <= 0 ? from : to;
    }
    double behind = StrictMath.sin((1 - share) * arc);
    double ahead = StrictMath.sin(share * arc);
    double x = behind * from.x + ahead * to.x;
    double y = behind * from.y + ahead * to.y;
    double z = behind * from.z + ahead * to.z;
    return new Place(
        StrictMath.toDegrees(StrictMath.atan2(z, StrictMath.hypot(x, y))),
        StrictMath.toDegrees(StrictMath.atan2(y, x)));
  }
}
