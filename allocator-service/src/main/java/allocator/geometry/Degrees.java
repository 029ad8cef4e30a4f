package allocator.geometry;

import allocator.round.Place;
import org.locationtech.jts.geom.Coordinate;

/**
 * The plane in which GeoJSON draws: x is the longitude and y the latitude. A shape that crosses the
 * date line runs on past 180 there, so that it stays in one piece.
 */
final class Degrees {
  /** The length of a degree of latitude, on the sphere that travel is measured on. */
  static final double METERS = new Place(0, 0).metersTo(new Place(1, 0));

  /** Where else in the plane the same place may lie. */
  static final int[] TURNS = {0, -360, 360};

  private Degrees() {}

  /** Returns the length of a degree of longitude. */
  static double metersEastAt(double lat) {
    return METERS * Math.max(1e-12, StrictMath.cos(StrictMath.toRadians(lat)));
  }

  /** Returns the length of a short stretch. */
  static double meters(Coordinate from, Coordinate to) {
    return StrictMath.hypot(
        (to.x - from.x) * metersEastAt((from.y + to.y) / 2), (to.y - from.y) * METERS);
  }

  static double wrap(double lon) {
    return Math.abs(lon) <= 180 ? lon : Math.IEEEremainder(lon, 360);
  }

  /** Returns the place to about a centimetre, which keeps events short. */
  static Place place(double lon, double lat) {
    return new Place(round(Math.max(-90, Math.min(90, lat))), round(wrap(lon)));
  }

  private static double round(double degrees) {
    // Adding zero folds -0.0 into 0.0.
    return Math.rint(degrees * 1e7) / 1e7 + 0.0;
  }
}
