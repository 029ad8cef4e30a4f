package allocator.roads;

import static allocator.roads.Sketch.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.round.Place;
import allocator.round.Travel;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which roads a place is joined to, and which a way may use. */
class RoadRulesTest {
  @TempDir Path folder;

  private RoadMap open(Sketch sketch, Vehicle vehicle) throws IOException {
    return new MapCache(folder, line -> {}).open(sketch.write(folder.resolve("map.osm")), vehicle);
  }

  private static void assertDrive(RoadMap map, Place from, Place to, double meters) {
    assertThat(map.roadSeconds(from, to)).isCloseTo(meters / 10, within(2.0));
    assertThat(map.route(from, to).roadSeconds()).isCloseTo(meters / 10, within(2.0));
  }

  /** Two streets 500 m apart, whose open link is a long way round to the north. */
  private static Sketch horseshoe() {
    return new Sketch().road("0,-200 0,0 0,2000 500,2000 500,0 500,-200");
  }

  @ParameterizedTest
  @ValueSource(strings = {"highway=motorway", "bridge=yes"})
  void aHouseIsReachedByItsStreetAndAWorkerUnderWayStaysOnItsRoad(String tag) throws IOException {
    RoadMap map =
        open(
            new Sketch().road("0,1000 0,0 5000,0").road("5000,0 5000,1050 -3000,1050", tag),
            Vehicle.CAR);

    assertDrive(map, at(0, 0), at(0, 1045), 1000);
    assertDrive(map, at(4000, 1055), at(5000, 0), 2050);
    assertThat(map.reaches(at(-2500, 1200))).isTrue();
  }

  @Test
  void anIslandHasItsOwnWaysAndNoOneWalksOverTheWater() throws IOException {
    RoadMap map = open(new Sketch().road("0,0 0,3000").road("400,0 400,1500"), Vehicle.CAR);

    assertDrive(map, at(400, 0), at(400, 1000), 1000);
    assertThat(map.joins(at(400, 0), at(400, 1000))).isTrue();
    assertThat(map.joins(at(0, 0), at(400, 0))).isFalse();
    assertThat(map.seconds(at(0, 0), at(400, 0), null)).isEqualTo(Travel.NO_WAY);
  }

  @Test
  void aYardBehindABollardIsReachedOnFoot() throws IOException {
    Sketch yard =
        new Sketch()
            .road("0,0 0,3000")
            .road("0,0 50,0 100,0 100,1500")
            .node("50,0", "barrier=bollard");

    assertThat(open(yard, Vehicle.CAR).seconds(at(0, 500), at(100, 500), null)).isBetween(70, 75);
  }

  @ParameterizedTest
  @ValueSource(strings = {"access=private", "motor_vehicle=destination", "access=customers"})
  void aRoadForAccessLeadsToItsPlacesByTheQuickestEntranceAndIsNoShortCut(String tag)
      throws IOException {
    RoadMap map =
        open(
            horseshoe()
                .road("0,0 100,0 200,0 500,0", tag)
                .road("100,0 100,50")
                .road("200,0 200,50"),
            Vehicle.CAR);

    assertDrive(map, at(0, -200), at(500, -200), 4900);
    assertDrive(map, at(0, -200), at(450, 0), 650);
    assertDrive(map, at(450, 0), at(0, -200), 650);
    assertDrive(map, at(500, -200), at(100, 50), 650);
    assertDrive(map, at(50, 0), at(450, 0), 400);
  }

  @Test
  void aPrivateGateIsNoShortCutButLeadsToWhatIsBehindIt() throws IOException {
    RoadMap map =
        open(
            horseshoe()
                .road("0,0 250,0 500,0")
                .node("250,0", "barrier=gate", "access=private")
                .road("0,-200 0,-300 0,-3000")
                .node("0,-300", "barrier=gate", "access=private"),
            Vehicle.CAR);

    assertDrive(map, at(0, -200), at(500, -200), 4900);
    assertDrive(map, at(0, 0), at(0, -3000), 3000);
  }

  @ParameterizedTest
  @CsvSource({"BIKE,bicycle=yes,foot=yes", "FOOT,foot=yes,bicycle=yes"})
  void theTagForTheVehicleDecides(Vehicle vehicle, String own, String other) throws IOException {
    RoadMap open = open(horseshoe().road("0,0 500,0", "access=private", own), vehicle);
    RoadMap closed = open(horseshoe().road("0,0 500,0", "access=private", other), vehicle);

    assertThat(closed.seconds(at(0, -200), at(500, -200), null))
        .isGreaterThan(3 * open.seconds(at(0, -200), at(500, -200), null));
    assertThat(closed.onStreet(at(250, 0))).matches(place -> place.metersTo(at(250, 0)) < 1);
  }
}
