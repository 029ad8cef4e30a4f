package allocator.roads;

import allocator.round.Place;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;

/** A box of latitudes and longitudes. */
public record Bounds(double south, double west, double north, double east) {
  private static final double METERS_IN_A_DEGREE = 111_000;

  /** Returns the box around one or more places. */
  public static Bounds of(Collection<Place> places) {
    DoubleSummaryStatistics lats = places.stream().mapToDouble(Place::lat).summaryStatistics();
    DoubleSummaryStatistics lons = places.stream().mapToDouble(Place::lon).summaryStatistics();
    return new Bounds(lats.getMin(), lons.getMin(), lats.getMax(), lons.getMax());
  }

  public Bounds widened(double meters) {
    double lat = meters / METERS_IN_A_DEGREE;
    double lon =
        lat / Math.cos(Math.toRadians(Math.min(89, Math.max(Math.abs(south), Math.abs(north)))));
    return new Bounds(south - lat, west - lon, north + lat, east + lon);
  }

  boolean contains(Place place) {
    return contains(place.lat(), place.lon());
  }

  public boolean contains(double lat, double lon) {
    return lat >= south && lat <= north && lon >= west && lon <= east;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "lat %.3f to %.3f and lon %.3f to %.3f", south, north, west, east);
  }
}
