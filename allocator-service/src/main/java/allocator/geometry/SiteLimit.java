package allocator.geometry;

import allocator.round.InvalidValueException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Refuses a spacing that makes too many sites, and finds one that does not. */
final class SiteLimit {

  /** No position is surer than this. */
  private static final double LEAST_METERS = 1;

  final int most;
  private final List<Line> lines;
  private final List<Area> areas;
  private final long points;
  private final Spacing spacing;
  private final boolean onStreets;

  SiteLimit(List<Shape> shapes, Spacing spacing, boolean onStreets, int most) {
    this.most = most;
    this.spacing = spacing;
    this.onStreets = onStreets;
    lines = shapes.stream().flatMap(shape -> shape.lines.stream()).toList();
    areas = shapes.stream().flatMap(shape -> shape.areas.stream()).toList();
    points = shapes.stream().mapToLong(shape -> shape.points.size()).sum();
  }

  /**
   * Throws if one line or polygon is surely too much. Sums would not be sure, since shapes overlap.
   * What passes is small enough to be covered until the count runs over.
   */
  void checkAhead() {
    double meters = spacing.meters();
    boolean tooFine = meters < LEAST_METERS && !(lines.isEmpty() && areas.isEmpty());
    // On a map, only the streets count.
    if ((tooFine || !onStreets) && (isTooWide(meters) || isTooLong(meters))) {
      throw exceeded();
    }
    if (tooFine) {
      throw new InvalidValueException(
          "the spacing", spacing, "at least 1m; " + fitting() + " or more would fit");
    }
  }

  InvalidValueException exceeded() {
    String over = String.format(Locale.ROOT, "over %,d", most);
    return points + areas.size() + lines.size() >= most
        ? new InvalidValueException(
            "the number of sites",
            over,
            "at most that many; split the file, since each point and polygon gets one")
        : new InvalidValueException(
            "the spacing",
            spacing + ", which would make " + over + " sites",
            "a wider one, or a smaller area; " + fitting() + " would fit");
  }

  private boolean isTooWide(double meters) {
    return areas.stream().anyMatch(area -> area.squareMeters / (meters * meters) > 1.2 * most);
  }

  /** Along a diagonal, a grid's places are nearly one and a half steps apart. */
  private boolean isTooLong(double meters) {
    return allLines().anyMatch(line -> line.reachMeters() / meters > 1.5 * most);
  }

  /** Solves a generous count for the spacing s: surface / s^2 + length / s = room. */
  private Spacing fitting() {
    double surface =
        (onStreets ? 1.5 : 1.05) * areas.stream().mapToDouble(area -> area.squareMeters).sum();
    double length = allLines().mapToDouble(line -> line.meters).sum() / Covering.CLOSEST;
    double room = (double) Math.max(1, most - points - areas.size() - lines.size());
    double meters = (length + Math.sqrt(length * length + 4 * room * surface)) / (2 * room);
    return new Spacing(Math.max(LEAST_METERS, meters)).roundedUp();
  }

  private Stream<Line> allLines() {
    return Stream.concat(lines.stream(), areas.stream().flatMap(area -> area.rings.stream()));
  }
}
