package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.roads.Sketch;
import allocator.roads.TestMap;
import allocator.round.Place;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a map. */
class RoadsTest {
  private static final String WORKERS =
      "workerId,onlineSeconds,lat,lon,speedKmh\nwest,3600,45,7,500\neast,3600,45.015,7.004,\n";

  @TempDir static Path folder;
  private static Path map;

  @BeforeAll
  static void drawTheMap() throws IOException {
    map = TestMap.write(folder.resolve("town.osm.pbf"));
  }

  private static Cli run(String stdin, Object... args) {
    return Cli.run(Map.of("XDG_CACHE_HOME", folder.toString()), stdin.getBytes(UTF_8), args);
  }

  private static Cli solve(String tasks, String workers, Object... options) throws IOException {
    return run(
        "taskId,durationSeconds,lat,lon\n" + tasks,
        "solve",
        "-",
        Files.writeString(folder.resolve("workers.csv"), workers),
        List.of(options));
  }

  @Test
  void theWorkerOnTheSameBankGoesThoughTheOtherIsNearer() throws IOException {
    assertThat(solve("t,60,45,7.004\n", WORKERS, "--speed", 36, "--format", "csv").ok())
        .contains("t,west,");
    assertThat(solve("t,60,45,7.004\n", WORKERS, "--roads", map, "--format", "csv").ok())
        .contains("t,east,INITIAL,167,");
  }

  @Test
  void whatIsFarFromTheRoadsIsOutOfReachEvenForAWorkerWithNoPlace() throws IOException {
    Cli run =
        solve(
            "far,60,45.01,7.04\nnear,60,45,7\nnext,60,45,7\nanywhere,3000,,\n",
            "workerId,onlineSeconds,lat,lon\nlost,3600,45.01,7.04\nunplaced,600,,\n",
            "--roads",
            map,
            "--format",
            "csv");

    assertThat(run.ok()).contains("far,,,,,,OUT_OF_REACH", "near,unplaced", "anywhere,lost");
    assertThat(run.err()).contains("no task with a place goes to 'lost'", "more than 1 km");
  }

  @Test
  void anIslandIsServedByItsOwnWorkerAndIsOutOfReachForOthers() throws IOException {
    Path islands =
        new Sketch().road("0,0 0,3000").road("500,0 500,2000").write(folder.resolve("islands.osm"));
    Place shore = Sketch.at(500, 0);
    String tasks = "main,60,45.01,7\nisle,60,45.01," + shore.lon() + "\n";
    String mainland = "workerId,onlineSeconds,lat,lon\nm,36000,45,7\n";

    assertThat(solve(tasks, mainland, "--roads", islands, "--format", "csv").ok())
        .contains("main,m,", "isle,,,,,,OUT_OF_REACH");
    assertThat(
            solve(
                    tasks,
                    mainland + "i,36000,45," + shore.lon() + "\n",
                    "--roads",
                    islands,
                    "--format",
                    "csv")
                .ok())
        .contains("main,m,", "isle,i,");
    String log =
        """
        type,time,workerId,onlineSeconds,taskId,durationSeconds,lat,lon
        WorkerOnline,2026-03-02T08:00:00Z,m,360000,,,45,7
        TaskPublished,2026-03-02T08:00:00Z,,,isle,60,45.01,%s
        """
            .formatted(shore.lon());
    assertThat(
            run(log, "replay", "-", "--roads", islands, "--format", "json")
                .json()
                .get("expiredOutOfReach")
                .asInt())
        .isOne();
  }

  @Test
  void swappedCoordinatesAreNamedWithBothBoxes() throws IOException {
    String words =
        "They lie at lat 7.000 to 7.004 and lon 45.000 to 45.010, and the map covers lat 45.000 to"
            + " 45.020";
    assertThat(solve("a,60,7,45\nb,60,7.004,45.01\nc,60,7,45\n", WORKERS, "--roads", map).err())
        .contains("3 of 5 places", words, "look swapped");
    assertThat(
            run(
                    """
                    type,time,taskId,durationSeconds,lat,lon
                    TaskPublished,2026-03-02T08:00:00Z,t,60,7,45
                    """,
                    "replay",
                    "-",
                    "--roads",
                    map)
                .err())
        .contains("look swapped");
  }

  @Test
  void geoJsonFollowsTheRoadsOverTheStreetsWithTheirCredit() throws IOException {
    JsonNode json =
        solve(
                "t,60,45,7.004\n",
                "workerId,onlineSeconds,lat,lon\nw,3600,45,7\n",
                "--roads",
                map,
                "--format",
                "geojson")
            .json();

    assertThat(json.at("/features/0/properties/attribution").asText())
        .contains("OpenStreetMap contributors");
    assertThat(json.at("/features/0/geometry/coordinates")).hasSize(6);
    assertThat(json.at("/features/2/geometry/coordinates").toString())
        .contains("[7.0,45.02],[7.004,45.02]");
  }

  @Test
  void aSimulatedFleetStaysOnTheMapAndItsLogReplaysAndCompares() {
    String log =
        run(
                "",
                "simulate",
                "--roads",
                map,
                "--vehicle",
                "bike",
                "--duration",
                "1h",
                "--workers",
                4,
                "--tasks-per-hour",
                12,
                "--task-time",
                "5m",
                "--completion",
                "reported")
            .ok();
    JsonNode figures =
        run(
                log,
                "replay",
                "-",
                "--roads",
                map,
                "--vehicle",
                "bike",
                "--completion",
                "reported",
                "--format",
                "json")
            .json();

    assertThat(log).contains("WorkerStatus");
    assertThat(figures.get("served").asInt()).isGreaterThan(5);
    assertThat(figures.get("rejected").asInt() + figures.get("expiredOutOfReach").asInt()).isZero();
    assertThat(run(log, "compare", "-", "--roads", map, "--format", "json").json())
        .hasSize(2)
        .allMatch(row -> row.get("meanTravelMinutes").asDouble() > 0);
  }

  @Test
  void aMapThatCannotBeUsedGetsOneLine() throws IOException {
    byte[] whole = Files.readAllBytes(map);
    byte[] damaged = whole.clone();
    damaged[whole.length - 20] ^= 1;
    Path huge = Files.write(folder.resolve("huge.pbf"), whole);
    try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(Runtime.getRuntime().maxMemory());
    }
    Map<Path, String> cases =
        Map.of(
            folder.resolve("none.pbf"),
            "no such file",
            folder,
            "a folder",
            Files.writeString(folder.resolve("town.osm"), "<?xml version='1.0'?><gpx></gpx>"),
            "not an OpenStreetMap PBF",
            Files.write(folder.resolve("cut.pbf"), Arrays.copyOf(whole, whole.length - 9)),
            "cut off",
            Files.write(folder.resolve("damaged.pbf"), damaged),
            "download it again",
            huge,
            "does not fit the heap");
    for (Map.Entry<Path, String> bad : cases.entrySet()) {
      Cli run = solve("t,60,45,7\n", WORKERS, "--roads", bad.getKey());
      run.fails(2, bad.getKey().toString(), bad.getValue());
      assertThat(run.err()).hasLineCount(1);
    }
    for (String highway : List.of("footway", "cycleway", "bridleway")) {
      solve("t,60,45,7\n", WORKERS, "--roads", TestMap.write(folder.resolve(highway), highway))
          .fails(2, "no road for travel by car");
    }
  }
}
