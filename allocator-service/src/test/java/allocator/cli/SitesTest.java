package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.roads.TestMap;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From GeoJSON to the events of sites. The JSON here has apostrophes for quotes. */
class SitesTest {
  private static final Path EXAMPLE = Cli.example("campaign/area.geojson");
  private static final List<String> USUAL =
      List.of("--set=repeatSeconds=2h", "--set=durationSeconds=5m", "--set=time=2026-03-02T08:00Z");
  private static final String PARK =
      "{'type':'Polygon','coordinates':[[[7,45],[7.01,45],[7.01,45.01],[7,45.01]]]}";

  private static Cli sites(String geoJson, Object... options) {
    return Cli.piping(geoJson.replace('\'', '"'), "sites", "-", USUAL, List.of(options));
  }

  static String feature(String properties, String geometry) {
    return "{'type':'Feature','properties':{" + properties + "},'geometry':" + geometry + "}";
  }

  static String point(double lon, double lat) {
    return "{'type':'Point','coordinates':[" + lon + "," + lat + "]}";
  }

  static String collection(String... features) {
    return "{'type':'FeatureCollection','features':[\n" + String.join(",\n", features) + "]}";
  }

  private static List<String> all(String field, Cli run) {
    return run.jsonLines().stream().map(event -> event.path(field).asText()).toList();
  }

  @Test
  void theExampleMakesALogThatReplayReads() {
    Cli run =
        Cli.run(
            "sites", EXAMPLE, "--spacing=250m", USUAL, "--set=zone=air", "--set=repeatUntil=8h");

    assertThat(all("taskId", run)).hasSizeBetween(15, 25).doesNotHaveDuplicates();
    assertThat(run.out())
        .contains(
            """
            {"type":"TaskPublished","time":"2026-03-02T08:00:00Z","zone":"air","taskId":"station",\
            "durationSeconds":300,"priority":0,"lat":45.012,"lon":7.009,"repeatSeconds":7200,\
            "repeatUntil":"2026-03-02T16:00:00Z"}
            """);
    assertThat(run.err()).doesNotContain("warning").contains("in the zone 'air', at lat 45.0");
    assertThat(Cli.piping(run.out(), "replay", "-", "--speed=20").ok()).isNotEmpty();
  }

  @Test
  void aFileInUtf16AndGzipGivesTheSameSites() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(Files.readString(EXAMPLE).replace("\n", "\r\n").getBytes(UTF_16));
    }

    assertThat(Cli.run(Map.of(), bytes.toByteArray(), "sites", "-", "--spacing=.25km", USUAL).ok())
        .isEqualTo(Cli.run("sites", EXAMPLE, "--spacing=250m", USUAL).ok());
  }

  @Test
  void aPropertyBeatsAConstantAndAnEmptyOneDoesNot() {
    List<JsonNode> events =
        sites(
                collection(
                    feature("'Repeat (min)':30,'payload':{'dB':1.50},'skills':'a,b'", point(7, 45)),
                    feature("'Repeat (min)':'','assignTo':'','priority':null", point(8, 45))))
            .jsonLines();

    assertThat(events.get(0).toString())
        .contains("\"repeatSeconds\":1800", "{\\\"dB\\\":1.50}", "[\"a\",\"b\"]");
    assertThat(events.get(1).path("repeatSeconds").asInt()).isEqualTo(7200);
  }

  @Test
  void idsComeFromNamesAndWhereThoseSayTooLittleFromPlaces() {
    String file =
        collection(
            feature("'taskId':7,'name':'x'", point(1, 1)),
            feature("'id':1,'Name':'School'", point(2, 1)),
            feature("'name':'gate~1'", point(3, 1)),
            feature("'id':2", point(10.40744, 57.64911)),
            feature("'name':'twin'", point(0, 0)),
            feature("'name':'twin'", point(0, 0)),
            "{'id':'own','type':'Feature','properties':null,'geometry':" + point(4, 1) + "}");

    assertThat(all("taskId", sites(file)))
        .containsExactly(
            "7", "School", "gate-1", "2-u4pruydqq", "twin-s00000000", "twin-s00000000-2", "own");
    assertThat(all("taskId", sites(file, "--set=taskId=air")))
        .allMatch(id -> id.startsWith("air-"));
    assertThat(all("taskId", sites(PARK, "--spacing=250m")))
        .doesNotContainAnyElementsOf(
            all("taskId", sites(PARK.replace("45", "46"), "--spacing=250m")));
  }

  @Test
  void theSameGroundIsCoveredAgainOnlyForAnotherSensor() {
    String noise = feature("'sensors':'noise'", PARK);
    int once = sites(noise, "--spacing=250m").jsonLines().size();

    assertThat(sites(collection(noise, noise), "--spacing=250m").jsonLines()).hasSize(once);
    assertThat(
            all(
                "taskId",
                sites(collection(noise, feature("'sensors':'air'", PARK)), "--spacing=250")))
        .hasSize(2 * once)
        .doesNotHaveDuplicates();
  }

  @Test
  void everyKindOfGeometryIsReadInAnyOrderOfMembers() {
    Cli run =
        sites(
            """
            {'features':[
              {'geometry':null,'type':'Feature'},
              {'geometry':{'geometries':[
                {'coordinates':[[1,1,250],[2,1,251],[1,1,252]],'type':'MultiPoint'},
                {'coordinates':[],'type':'Point'},
                {'coordinates':[[[3,1],[3,1.001]],[[4,1],[4,1]]],'type':'MultiLineString'},
                {'coordinates':[[[[5,1],[5,1.001],[5.001,1]]],[[[6,1],[6,1.001],[6,1]]]],
                 'type':'MultiPolygon'}],'type':'GeometryCollection'},'type':'Feature'}],
             'crs':{'type':'name','properties':{'name':'urn:ogc:def:crs:OGC:1.3:CRS84'}},
             'type':'FeatureCollection'}
            """,
            "--spacing=1km");

    assertThat(all("lon", run).stream().map(lon -> lon.substring(0, 1)))
        .containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6");
    assertThat(run.err()).contains("line 2, feature 1: it has no geometry");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type':'Point','coordinates':[779236,5621521]}       | projected metres; export it
          {'type':'Point','coordinates':[35.7,139.7]}           | [35.7,139.7]; expected a latitude
          {'type':'Point','coordinates':[7,5,45,2]}             | no decimal comma
          {'type':'Polygon','coordinates':[[7,45],[8,45]]}      | coordinates is misshapen at 7
          {'type':'LineString','coordinates':[[7,45],[8,45]]}   | give --spacing
          {'type':'Topology','objects':{}}                      | has the type 'Topology'
          {'type':'FeatureCollection','features':[]}            | it has no point, line or polygon
          {'type':'FeatureCollection','features':[{'type':      | cut off
          {'features':[],'crs':{'properties':{'name':'EPSG:3857'}}} | line 1: crs is 'EPSG:3857'
          <kml>                                                 | it is not GeoJSON
          """)
  void badGeoJsonIsRefusedWithItsPlaceAndTheFix(String geoJson, String words) {
    sites(geoJson).fails(2, "standard input", words);
  }

  @Test
  void aBadFeatureAtTheEndStopsEverything() {
    String good = feature("'taskId':'a'", point(7, 45));

    sites(collection(good, feature("'repeatSeconds':60", point(8, 45))))
        .fails(2, "line 3, feature 2: repeatSeconds is 60; expected at least the duration");
    sites(collection(good, feature("'lat':45,'lon':8", point(45, 8)))).fails(2, "look swapped");
    sites(collection(good, good)).fails(2, "feature 2: taskId is 'a'", "feature 1 has it");
    sites(good, "--set=repeatUntil=2026-03-01T08:00Z").fails(2, "a time after the sites' own");
    sites(PARK, "--spacing=1mm").fails(2, "over 100,000 sites", "would fit");
    sites(PARK, "--spacing=5ft").fails(2, "--spacing is '5ft'", "250m");
  }

  @Test
  void aPropertyThatIsTakenForTheTimeIsNamed() {
    String marked = feature("'time':'2019-05-01T10:00Z'", point(7, 45)).replace('\'', '"');
    String bus = feature("'from':'Port'", point(7, 45)).replace('\'', '"');

    assertThat(Cli.piping(marked, "sites", "-", "--set=durationSeconds=5m").err())
        .contains("its property 'time' is the time of its events", "visited only once");
    Cli.piping(bus, "sites", "-", "--set=durationSeconds=5m")
        .fails(2, "time is 'Port'", "--ignore-column 'from'");
  }

  @Test
  void onAMapTheSitesLieOnItsMainStreets(@TempDir Path folder) throws IOException {
    Map<String, String> cache = Map.of("XDG_CACHE_HOME", folder.toString());
    List<Object> command =
        List.of(
            "sites", "-", USUAL, "--spacing=250m", "--roads", TestMap.write(folder.resolve("t")));
    String file =
        collection(
            feature("'name':'park'", PARK.replace("7,", "7.001,")),
            feature(
                "'name':'path'",
                "{'type':'LineString','coordinates':[[6.995,45.005],[6.995,45.015]]}"),
            feature("'name':'door'", point(7.0005, 45.015)),
            feature("'name':'island'", point(7.04, 45.01)));
    Cli run = Cli.run(cache, file.replace('\'', '"').getBytes(UTF_8), command);

    assertThat(all("lon", run)).containsOnly("7.004", "6.996", "7.0").hasSizeBetween(9, 13);
    assertThat(all("taskId", run)).contains("door").doesNotContain("island");
    assertThat(run.err()).contains("lon 7.040 to 7.040 is more than 1 km");
    Cli.run(cache, point(45.01, 7).replace('\'', '"').getBytes(UTF_8), command)
        .fails(2, "look swapped");
  }
}
