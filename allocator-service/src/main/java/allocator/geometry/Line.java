package allocator.geometry;

import allocator.round.Place;
import java.util.List;
import java.util.function.Consumer;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;

/** A line, measured in metres. */
final class Line {
  static final GeometryFactory PLANE = new GeometryFactory();

  /** Along a stretch this short, a degree of longitude hardly changes its length. */
  private static final double LONGEST_STRETCH_DEGREES = 0.1;

  final double meters;
  private final Coordinate[] corners;

  Line(LineString line) {
    corners =
        (line.getLength() > LONGEST_STRETCH_DEGREES
                ? Densifier.densify(line, LONGEST_STRETCH_DEGREES)
                : line)
            .getCoordinates();
    double sum = 0;
    for (int i = 1; i < corners.length; i++) {
      sum += Degrees.meters(corners[i - 1], corners[i]);
    }
    meters = sum;
  }

  static Line through(List<Place> places) {
    return new Line(
        PLANE.createLineString(
            places.stream()
                .map(place -> new Coordinate(place.lon(), place.lat()))
                .toArray(Coordinate[]::new)));
  }

  /** Returns how far it gets from its start, however it winds. */
  double reachMeters() {
    Place start = Degrees.place(corners[0].x, corners[0].y);
    double most = 0;
    for (Coordinate corner : corners) {
      most = Math.max(most, start.metersTo(Degrees.place(corner.x, corner.y)));
    }
    return most;
  }

  /** Gives places one step apart, with equal rests at both ends. A short line gives its middle. */
  void walk(double stepMeters, Consumer<Place> visitor) {
    double next = meters % stepMeters / 2;
    double done = 0;
    for (int i = 1; i < corners.length; i++) {
      Coordinate from = corners[i - 1];
      Coordinate to = corners[i];
      double length = Degrees.meters(from, to);
      for (; next <= done + length; next += stepMeters) {
        double share = length == 0 ? 0 : (next - done) / length;
        visitor.accept(
            Degrees.place(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)));
      }
      done += length;
    }
  }
}
