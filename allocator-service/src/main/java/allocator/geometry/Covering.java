package allocator.geometry;

import allocator.round.InvalidValueException;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Places sites on shapes. Every point gets one. Lines and polygons then offer places, first a
 * spacing apart and then much closer, and a place is taken only if no site is near it yet. So
 * nothing is covered twice, and all is within a spacing of a site.
 */
public final class Covering {
  /** In spacings. It is over half a grid's diagonal, so the fine places leave a grid as it is. */
  static final double CLOSEST = 0.75;

  /** In spacings. With half a cell's diagonal and half a step, the closest sums to under 1. */
  private static final double FINE_GRID = 0.25;

  private static final double FINE_STEP = 0.125;

  /** Streets have no grid to keep their sites apart, so these keep all the distance they can. */
  private static final double CLOSEST_ON_STREETS = 1 - FINE_STEP;

  private record Site(Place place, int shape, @Nullable Area area) {}

  private record Part(int shape, Area area) {}

  private final double meters;
  private final @Nullable StreetMap streets;
  private final BiPredicate<Integer, Integer> standsIn;
  private final SiteLimit limit;
  private final Neighbourhood<Site> sites;
  private final List<List<Place>> places = new ArrayList<>();
  private int count;

  private Covering(
      List<Shape> shapes,
      Spacing spacing,
      @Nullable StreetMap streets,
      BiPredicate<Integer, Integer> standsIn,
      int most) {
    this.streets = streets;
    this.standsIn = standsIn;
    meters = spacing.meters();
    limit = new SiteLimit(shapes, spacing, streets != null, most);
    sites = new Neighbourhood<>(meters);
  }

  /**
   * Returns the places of each shape's sites, or throws {@link InvalidValueException} if they are
   * over {@code most}.
   *
   * @param standsIn whether a site of the first shape, by its index, does for the second too
   */
  public static List<List<Place>> of(
      List<Shape> shapes,
      Spacing spacing,
      @Nullable StreetMap streets,
      BiPredicate<Integer, Integer> standsIn,
      int most) {
    return new Covering(shapes, spacing, streets, standsIn, most).cover(shapes);
  }

  private List<List<Place>> cover(List<Shape> shapes) {
    limit.checkAhead();
    List<Part> parts = new ArrayList<>();
    for (int shape = 0; shape < shapes.size(); shape++) {
      places.add(new ArrayList<>());
      for (Place point : shapes.get(shape).points) {
        add(onStreet(point), shape, null);
      }
      for (Area area : shapes.get(shape).areas) {
        parts.add(new Part(shape, area));
      }
    }
    for (double step : new double[] {1, FINE_STEP}) {
      for (int shape = 0; shape < shapes.size(); shape++) {
        for (Line line : shapes.get(shape).lines) {
          coverLine(line, shape, step * meters);
        }
      }
    }
    // A park within a district says more about its ground than the district does.
    parts.sort(Comparator.comparingDouble(part -> part.area.squareMeters));
    parts.forEach(this::coverArea);
    return places;
  }

  private void coverLine(Line line, int shape, double stepMeters) {
    line.walk(
        stepMeters,
        place -> {
          Place moved = isFree(place, shape, CLOSEST) ? onStreet(place) : null;
          if (moved != null && isFree(moved, shape, CLOSEST)) {
            add(moved, shape, null);
          }
        });
  }

  private void coverArea(Part part) {
    int before = count;
    Area area = part.area;
    if (streets != null) {
      walkStreets(streets, area, place -> offer(place, part, CLOSEST_ON_STREETS));
    } else {
      area.grid(meters, place -> offer(place, part, CLOSEST));
      if (count == before) {
        offer(area.middle(), part, CLOSEST);
      }
      area.grid(FINE_GRID * meters, place -> offer(place, part, CLOSEST));
      walkBorder(
          area,
          place -> {
            if (isFree(place, part.shape, CLOSEST)) {
              add(area.inward(place, Math.min(1, meters / 100)), part.shape, area);
            }
          });
    }
    if (count == before && !isServed(part)) {
      Place place = onStreet(area.middle());
      if (place != null && isFree(place, part.shape, 0)) {
        add(place, part.shape, area);
      }
    }
  }

  /** Whether a site lies in it, or near it in a polygon that overlaps it. */
  private boolean isServed(Part part) {
    List<Place> probes = new ArrayList<>();
    part.area.grid(meters, probes::add);
    walkBorder(part.area, probes::add);
    return Stream.concat(Stream.of(part.area.middle()), probes.stream())
        .anyMatch(place -> sites.has(place, meters, site -> serves(site, part)));
  }

  private boolean serves(Site site, Part part) {
    return standsIn.test(site.shape, part.shape)
        && (part.area.contains(site.place) || (site.area != null && site.area.overlaps(part.area)));
  }

  private void walkBorder(Area area, Consumer<Place> visitor) {
    area.rings.forEach(ring -> ring.walk(FINE_STEP * meters, visitor));
  }

  private void walkStreets(StreetMap map, Area area, Consumer<Place> visitor) {
    for (int turn : Degrees.TURNS) {
      double west = Math.max(-180, area.box.getMinX() + turn);
      double east = Math.min(180, area.box.getMaxX() + turn);
      if (west >= east) {
        continue;
      }
      for (List<Place> street : map.within(area.box.getMinY(), west, area.box.getMaxY(), east)) {
        Line.through(street)
            .walk(
                FINE_STEP * meters,
                place -> {
                  if (area.contains(place)) {
                    visitor.accept(place);
                  }
                });
      }
    }
  }

  private @Nullable Place onStreet(Place place) {
    if (streets == null) {
      return place;
    }
    Place nearest = streets.nearest(place);
    return nearest == null ? null : Degrees.place(nearest.lon(), nearest.lat());
  }

  private void offer(Place place, Part part, double spacings) {
    if (isFree(place, part.shape, spacings)) {
      add(place, part.shape, part.area);
    }
  }

  private boolean isFree(Place place, int shape, double spacings) {
    return !sites.has(place, spacings * meters, site -> standsIn.test(site.shape, shape));
  }

  private void add(@Nullable Place place, int shape, @Nullable Area area) {
    if (place == null) {
      return;
    }
    if (++count > limit.most) {
      throw limit.exceeded();
    }
    sites.add(place, new Site(place, shape, area));
    places.get(shape).add(place);
  }
}
