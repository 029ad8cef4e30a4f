package allocator.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import allocator.round.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;

class CoveringTest {
  private static final double SPACING = 100;

  private static List<Place> cover(double meters, Shape... shapes) {
    return Covering.of(List.of(shapes), new Spacing(meters), null, (one, other) -> true, 100_000)
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<Coordinate> path(double... lonsAndLats) {
    return IntStream.range(0, lonsAndLats.length / 2)
        .mapToObj(i -> new Coordinate(lonsAndLats[2 * i], lonsAndLats[2 * i + 1]))
        .toList();
  }

  private static Shape polygon(double... lonsAndLats) {
    return new Shape().addPolygon(List.of(path(lonsAndLats)));
  }

  private static Shape box(double west, double south, double east, double north) {
    return polygon(west, south, east, south, east, north, west, north);
  }

  private static double nearest(Place place, List<Place> sites) {
    return sites.stream().mapToDouble(place::metersTo).min().orElseThrow();
  }

  private static double closestPair(List<Place> sites) {
    return IntStream.range(1, sites.size())
        .mapToDouble(i -> nearest(sites.get(i), sites.subList(0, i)))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Corners in any order within 600 m, so that the path crosses itself. */
  private static List<Coordinate> scribble(Random random, double lon, double lat) {
    List<Coordinate> corners = new ArrayList<>();
    for (int i = 3 + random.nextInt(6); i > 0; i--) {
      corners.add(
          new Coordinate(
              Degrees.wrap(lon + random.nextDouble(-600, 600) / Degrees.metersEastAt(lat)),
              lat + random.nextDouble(-600, 600) / Degrees.METERS));
    }
    return corners;
  }

  @ParameterizedTest
  @CsvSource({"7, 45", "0, 0", "180, -17", "-150, 85", "179.9, -89.9"})
  void allIsNearASiteAndNoTwoSitesAreClose(double lon, double lat) {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      Shape[] shapes = {
        new Shape().addPolygon(List.of(scribble(random, lon, lat))),
        new Shape().addPolygon(List.of(scribble(random, lon, lat))),
        new Shape().addLine(scribble(random, lon, lat))
      };
      List<List<Place>> ofEach =
          Covering.of(List.of(shapes), new Spacing(SPACING), null, (one, other) -> true, 100_000);
      List<Place> sites = ofEach.stream().flatMap(List::stream).toList();

      List<Place> probes = new ArrayList<>();
      shapes[2].lines.get(0).walk(37, probes::add);
      for (int i = 0; i < 2; i++) {
        Area area = shapes[i].areas.get(0);
        assertThat(ofEach.get(i)).as("seed %s", seed).allMatch(area::contains);
        area.rings.forEach(ring -> ring.walk(37, probes::add));
        for (int tries = 0; tries < 40; tries++) {
          scribble(random, lon, lat).stream()
              .map(corner -> new Place(corner.y, corner.x))
              .filter(area::contains)
              .forEach(probes::add);
        }
      }
      assertThat(probes).as("seed %s", seed).allMatch(place -> nearest(place, sites) <= SPACING);
      assertThat(closestPair(sites)).as("seed %s", seed).isGreaterThan(0.73 * SPACING);
    }
  }

  @ParameterizedTest
  @CsvSource({"7, 0", "7, 45", "-70, 80", "179.995, -60"})
  void aSquareKilometreGetsFourRowsOfFourAnywhere(double west, double south) {
    double east = Degrees.wrap(west + 1000 / Degrees.metersEastAt(south));
    List<Place> sites = cover(250, box(west, south, east, south + 1000 / Degrees.METERS));

    assertThat(sites).hasSize(16);
    assertThat(closestPair(sites)).isCloseTo(250, within(0.5));
  }

  @Test
  void aHoleStaysEmptyEvenIfItIsWrittenAcrossTheDateLine() {
    List<Coordinate> outline = path(179.99, 0, -179.99, 0, -179.99, 0.02, 179.99, 0.02);
    List<Coordinate> hole = path(-179.995, 0.005, -179.995, 0.015, 179.995, 0.015, 179.995, 0.005);

    assertThat(cover(SPACING, new Shape().addPolygon(List.of(outline, hole))))
        .hasSizeBetween(340, 450)
        .noneMatch(site -> Math.abs(site.lon()) > 179.995 && Math.abs(site.lat() - 0.01) < 0.005);
  }

  @Test
  void aRingRoundAPoleIsCoveredUpToThePoleInBothSpellings() {
    for (Shape cap :
        List.of(polygon(0, 89.99, 120, 89.99, -120, 89.99), box(-180, 89.99, 180, 90))) {
      List<Place> sites = cover(250, cap);

      assertThat(sites).hasSizeBetween(55, 85);
      assertThat(nearest(new Place(90, 0), sites)).isLessThan(250);
      assertThat(closestPair(sites)).isGreaterThan(180);
    }
  }

  @Test
  void eachSmallPolygonGetsOneSiteButACopyGetsNone() {
    Shape plot = box(7, 45, 7.0001, 45.0001);
    Shape next = box(7.0001, 45, 7.0002, 45.0001);

    assertThat(cover(250, plot, next, box(7, 45, 7.0001, 45.0001)))
        .hasSize(2)
        .anyMatch(plot.areas.get(0)::contains)
        .anyMatch(next.areas.get(0)::contains);
  }

  @Test
  void aLongLineKeepsItsSpacingFromTheEquatorToTheArctic() {
    List<Place> sites = new ArrayList<>(cover(50_000, new Shape().addLine(path(0, 0, 90, 80))));
    sites.sort(Comparator.comparingDouble(Place::lat));

    assertThat(
            IntStream.range(1, sites.size()).mapToObj(i -> sites.get(i).metersTo(sites.get(i - 1))))
        .hasSizeGreaterThan(200)
        .allMatch(meters -> Math.abs(meters - 50_000) < 50);
  }

  @Test
  void tooFineASpacingIsRefusedWithOneThatFits() {
    Shape country = box(0, 43, 7, 50);
    Shape sliver = polygon(0, 0, 40, 40, 40, 40.000000001);

    assertThat(catchThrowable(() -> cover(1, sliver))).hasMessageContaining("over 100,000");
    String refusal = catchThrowable(() -> cover(0.001, country)).getMessage();
    Spacing advice = Spacing.parse("", StringUtils.substringBetween(refusal, "area; ", " would"));
    assertThat(cover(advice.meters(), country).size()).isBetween(80_000, 100_000);
  }
}
