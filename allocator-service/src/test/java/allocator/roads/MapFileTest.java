package allocator.roads;

import static allocator.roads.Sketch.at;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.files.text.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapFileTest {
  private static final String XML =
      new Sketch().road("0,0 0,1000 500,1000 500,0", "name=Q &amp; &quot;A&quot;").xml();

  @TempDir Path folder;

  private RoadMap open(Path file) {
    return new MapCache(folder.resolve("cache"), line -> {}).open(file, Vehicle.CAR);
  }

  @ParameterizedTest
  @CsvSource({"1,true", "-1,false"})
  void aPbfFileMayBeOutOfOrderOrHaveNegativeIds(int sign, boolean waysFirst) throws IOException {
    RoadMap map = open(TestMap.write(folder.resolve("town"), "residential", sign, waysFirst));

    assertThat(map.seconds(TestMap.WEST_BANK, TestMap.EAST_BANK, null)).isBetween(470, 480);
  }

  @Test
  void xmlIsReadHoweverItIsSavedWithoutWhatItsEditorDeleted() throws IOException {
    String edited =
        XML.replace(
            "</osm>",
            "<way id='9' action='delete'><nd ref='-1'/><nd ref='-4'/><tag k='highway'"
                + " v='primary'/></way></osm>");
    try (OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(folder.resolve("gz")));
        OutputStream bzip2 =
            new BZip2CompressorOutputStream(Files.newOutputStream(folder.resolve("bz2")))) {
      gzip.write(edited.getBytes(UTF_8));
      bzip2.write(edited.getBytes(UTF_8));
    }
    Files.writeString(folder.resolve("marked"), "\ufeff" + edited);
    Files.writeString(folder.resolve("wide"), edited, UTF_16);

    for (String name : List.of("gz", "bz2", "marked", "wide")) {
      assertThat(open(folder.resolve(name)).seconds(at(0, 0), at(500, 0), null))
          .as(name)
          .isBetween(248, 252);
    }
  }

  @Test
  void badXmlIsRefusedWithItsCause() throws IOException {
    Map<String, String> cases =
        Map.of(
            XML.replace("</osm>", ""),
            "cut off or damaged",
            XML.replace("lat='45.0'", "lat='45,0'"),
            "at line 5, the lat of <node> is '45,0'",
            XML.replace("ref='-2'", ""),
            "the ref of <nd> is missing",
            "",
            "not an OpenStreetMap PBF or XML file",
            "{\"elements\": []}",
            "not an OpenStreetMap PBF or XML file",
            "<osm/>",
            "no road for travel by car");
    for (Map.Entry<String, String> bad : cases.entrySet()) {
      Path file = Files.writeString(folder.resolve("bad.osm"), bad.getKey());
      assertThatThrownBy(() -> open(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(bad.getValue());
    }
  }
}
