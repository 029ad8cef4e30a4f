package allocator.geometry;

import allocator.round.InvalidValueException;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;

/**
 * The points, lines and polygons of one feature. It takes them as people draw them: a ring may be
 * open, run either way, cross itself, cross the date line or go round a pole.
 */
public final class Shape {
  final Set<Place> points = new LinkedHashSet<>();
  final List<Line> lines = new ArrayList<>();
  final List<Area> areas = new ArrayList<>();

  /** Takes a position, whose x is the longitude. */
  public Shape addPoint(Coordinate position) {
    points.add(new Place(position.y, Degrees.wrap(position.x)));
    return this;
  }

  public Shape addLine(List<Coordinate> positions) {
    CoordinateList corners = unwrapped(positions, false);
    if (corners.size() == 1) {
      addPoint(corners.get(0));
    } else if (!corners.isEmpty()) {
      lines.add(new Line(Line.PLANE.createLineString(corners.toCoordinateArray())));
    }
    return this;
  }

  /** Takes an outline, and then its holes. An outline with no inside counts as a line. */
  public Shape addPolygon(List<List<Coordinate>> rings) {
    if (rings.isEmpty() || rings.get(0).isEmpty()) {
      return this;
    }
    LinearRing outline = ring(rings.get(0));
    if (GeometryFixer.fix(Line.PLANE.createPolygon(outline)).isEmpty()) {
      return addLine(rings.get(0));
    }
    LinearRing[] holes =
        rings.stream()
            .skip(1)
            .filter(hole -> !hole.isEmpty())
            .flatMap(hole -> turnedInto(outline, ring(hole)).stream())
            .toArray(LinearRing[]::new);
    Geometry polygon = GeometryFixer.fix(Line.PLANE.createPolygon(outline, holes));
    if (polygon.isEmpty()) {
      throw new InvalidValueException(
          "coordinates", "a polygon that its holes cover", "the outline first, and then the holes");
    }
    areas.add(new Area(polygon));
    return this;
  }

  public Collection<Place> points() {
    return Collections.unmodifiableSet(points);
  }

  /** Whether it has a line or a polygon, and so needs a spacing. */
  public boolean hasExtent() {
    return !lines.isEmpty() || !areas.isEmpty();
  }

  public boolean isEmpty() {
    return points.isEmpty() && !hasExtent();
  }

  public boolean isOnePoint() {
    return points.size() == 1 && !hasExtent();
  }

  private static LinearRing ring(List<Coordinate> positions) {
    List<Coordinate> closed = new ArrayList<>(positions);
    closed.add(positions.get(0));
    CoordinateList corners = unwrapped(closed, false);
    if (goesRoundAPole(corners) || isOnOneMeridian(corners)) {
      // An edge from -180 to 180 was meant to span the world, as in a band or a polar cap.
      corners = unwrapped(closed, true);
    }
    Coordinate first = corners.get(0);
    Coordinate last = corners.get(corners.size() - 1);
    if (goesRoundAPole(corners)) {
      double pole = Math.copySign(90, first.y);
      corners.add(new Coordinate(last.x, pole), false);
      corners.add(new Coordinate(first.x, pole), false);
    }
    do {
      corners.add(first.copy(), true);
    } while (corners.size() < 4);
    return Line.PLANE.createLinearRing(corners.toCoordinateArray());
  }

  private static boolean goesRoundAPole(List<Coordinate> ring) {
    return Math.abs(ring.get(0).x - ring.get(ring.size() - 1).x) > 180;
  }

  private static boolean isOnOneMeridian(List<Coordinate> ring) {
    return ring.stream().allMatch(corner -> corner.x == ring.get(0).x);
  }

  /** Each edge takes the shorter way round the earth. */
  private static CoordinateList unwrapped(List<Coordinate> positions, boolean keepsFullTurns) {
    CoordinateList corners = new CoordinateList();
    double turns = 0;
    for (int i = 0; i < positions.size(); i++) {
      Coordinate position = positions.get(i);
      double east = position.x - (i == 0 ? 0 : positions.get(i - 1).x);
      if (!keepsFullTurns || Math.abs(east) != 360) {
        turns -= Math.rint(east / 360);
      }
      corners.add(new Coordinate(position.x + 360 * turns, position.y), false);
    }
    return corners;
  }

  /** A hole may have been written on the other side of the date line. */
  private static List<LinearRing> turnedInto(LinearRing outline, LinearRing hole) {
    List<LinearRing> within = new ArrayList<>();
    for (int turn : Degrees.TURNS) {
      Geometry moved = AffineTransformation.translationInstance(turn, 0).transform(hole);
      if (moved.getEnvelopeInternal().intersects(outline.getEnvelopeInternal())) {
        within.add((LinearRing) moved);
      }
    }
    return within.isEmpty() ? List.of(hole) : within;
  }
}
