package allocator.geometry;

import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.index.intervalrtree.SortedPackedIntervalRTree;
import org.locationtech.jts.operation.relateng.RelateNG;

/** A valid polygon with its holes, measured in metres. */
final class Area {
  /** A side that is a little over a whole number of steps gets no further row for that. */
  private static final double SLACK_STEPS = 0.05;

  final List<Line> rings = new ArrayList<>();
  final Envelope box;
  final double squareMeters;

  private final Geometry polygon;
  private final IndexedPointInAreaLocator locator;
  private final SortedPackedIntervalRTree edgesByLatitude = new SortedPackedIntervalRTree();

  Area(Geometry polygon) {
    this.polygon = polygon;
    box = polygon.getEnvelopeInternal();
    locator = new IndexedPointInAreaLocator(polygon);
    squareMeters =
        polygon.getArea() * Degrees.METERS * Degrees.metersEastAt(polygon.getCentroid().getY());
    for (Object each : LinearComponentExtracter.getLines(polygon)) {
      LineString ring = (LineString) each;
      rings.add(new Line(Line.PLANE.createLineString(ring.getCoordinates())));
      for (int i = 1; i < ring.getNumPoints(); i++) {
        LineSegment edge = new LineSegment(ring.getCoordinateN(i - 1), ring.getCoordinateN(i));
        edgesByLatitude.insert(edge.minY(), edge.maxY(), edge);
      }
    }
  }

  boolean contains(Place place) {
    for (int turn : Degrees.TURNS) {
      if (locator.locate(new Coordinate(place.lon() + turn, place.lat())) == Location.INTERIOR) {
        return true;
      }
    }
    return false;
  }

  /** Whether they share more than a border. */
  boolean overlaps(Area other) {
    return RelateNG.relate(polygon, other.polygon, "T********");
  }

  /** Returns a place well inside it, whatever its form. */
  Place middle() {
    Point point = polygon.getInteriorPoint();
    return Degrees.place(point.getX(), point.getY());
  }

  /** Returns a place just inside for one on its border, which rounding may have put outside. */
  Place inward(Place border, double meters) {
    for (double step = meters; step > meters / 100; step /= 4) {
      for (int eighth = 0; eighth < 8; eighth++) {
        double angle = eighth * Math.PI / 4;
        Place moved =
            Degrees.place(
                border.lon() + step * StrictMath.cos(angle) / Degrees.metersEastAt(border.lat()),
                border.lat() + step * StrictMath.sin(angle) / Degrees.METERS);
        if (contains(moved)) {
          return moved;
        }
      }
    }
    return border;
  }

  /**
   * Gives the places inside it of a grid that is centred on it. Each row has its own step in
   * degrees, so the step in metres holds at any latitude. Only the stretches of a row that lie
   * inside are walked, so a thin diagonal costs no more than its sites.
   */
  void grid(double stepMeters, Consumer<Place> visitor) {
    Coordinate centre = box.centre();
    double north = stepMeters / Degrees.METERS;
    double rowShift = shift(box.getHeight() / north);
    double columnShift = shift(box.getWidth() * Degrees.metersEastAt(centre.y) / stepMeters);
    long rows = (long) (box.getHeight() / north / 2) + 1;
    for (long row = -rows; row <= rows; row++) {
      double lat = centre.y + (row + rowShift) * north;
      double east = stepMeters / Degrees.metersEastAt(lat);
      double origin = centre.x + columnShift * east;
      List<Double> crossings = crossings(lat);
      for (int i = 1; i < crossings.size(); i += 2) {
        long column = (long) Math.ceil((crossings.get(i - 1) - origin) / east);
        for (; origin + column * east < crossings.get(i); column++) {
          Place place = Degrees.place(origin + column * east, lat);
          if (contains(place)) {
            visitor.accept(place);
          }
        }
      }
    }
  }

  /** An even number of rows lies on both sides of the centre, and an odd one has a row on it. */
  private static double shift(double steps) {
    return Math.max(1, Math.ceil(steps - SLACK_STEPS)) % 2 == 0 ? 0.5 : 0;
  }

  /** Returns the longitudes at which a parallel enters and leaves it, from the west. */
  private List<Double> crossings(double lat) {
    List<Double> crossings = new ArrayList<>();
    edgesByLatitude.query(
        lat,
        lat,
        item -> {
          Coordinate from = ((LineSegment) item).p0;
          Coordinate to = ((LineSegment) item).p1;
          if ((from.y > lat) != (to.y > lat)) {
            crossings.add(from.x + (lat - from.y) / (to.y - from.y) * (to.x - from.x));
          }
        });
    crossings.sort(null);
    return crossings;
  }
}
