package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import allocator.cli.Cli;
import allocator.http.access.HttpProblem;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SitePreviewsTest {
  private static final List<String> FORM = List.of("repeatSeconds=2h", "durationSeconds=5m");
  private final SitePreviews previews = new SitePreviews(null);

  private static String square(String properties) {
    return ("{'type':'Feature','properties':{"
            + properties
            + "},'geometry':{'type':'Polygon','coordinates':[[[7,45],[7.02,45],[7.02,45.02],[7,45.02]]]}}")
        .replace('\'', '"');
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  @Test
  void itGivesTheCommandsEventsWithNoTime() throws IOException {
    byte[] file = gzip(square("'name':'città'").getBytes(StandardCharsets.UTF_16));
    String printed =
        Cli.run(
                Map.of(),
                file,
                "sites",
                List.of(
                    "-",
                    "--spacing=250m",
                    "--set=zone=air",
                    "--set",
                    FORM.get(0),
                    "--set",
                    FORM.get(1)))
            .ok();

    JsonNode preview = Cli.parse(previews.preview(file, "air", "250m", FORM).toString());

    assertThat(preview.path("events"))
        .hasSizeGreaterThan(40)
        .containsExactlyElementsOf(
            printed
                .lines()
                .map(line -> ((ObjectNode) Cli.parse(line)).<JsonNode>without("time"))
                .toList());
    assertThat(preview.path("warnings")).isEmpty();
  }

  @Test
  void theSpacingThatARefusalNamesFits() {
    byte[] file = square("").getBytes(UTF_8);
    HttpProblem refusal =
        catchThrowableOfType(HttpProblem.class, () -> previews.preview(file, "z", "10m", FORM));
    String detail = refusal.json.path("detail").asText();

    assertThat(detail).contains("Spacing is 10m", "over 10,000 sites");
    assertThat(refusal.json.path("field").asText()).isEqualTo("spacing");
    assertThat(
            previews
                .preview(file, "z", detail.replaceAll(".*; (\\S+) would fit", "$1"), FORM)
                .path("events"))
        .hasSizeBetween(5_000, 10_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          |      | durationSeconds=5m   | fill in Spacing
          | wide | durationSeconds=5m   | Spacing is 'wide'
          | 1km  | repeatSeconds=2h     | Takes is missing
          | 1km  | durationSeconds=long | Takes is 'long'
          | 1km  | lat=1                | set is 'lat'
          | 1km  | time=now             | when they are posted
          'repeatSeconds':60               | 1km | durationSeconds=5m | lengthen Every
          'durationSeconds':'long'         | 1km | durationSeconds=5m | remove 'durationSeconds' from the file
          'deadline':'2030-01-01T08:00:00' | 1km | durationSeconds=5m | add Z or an offset
          """)
  void aRefusalSpeaksOfTheFormAndOfNoOption(
      @Nullable String properties, @Nullable String spacing, String set, String words) {
    byte[] file = square(properties == null ? "" : properties).getBytes(UTF_8);

    assertThatThrownBy(() -> previews.preview(file, "z", spacing, List.of(set)))
        .isInstanceOf(HttpProblem.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("--");
  }

  @Test
  void aWarningSpeaksOfNoOptionEither() {
    byte[] file = square("'colour':'rosé'").getBytes(StandardCharsets.ISO_8859_1);

    assertThat(
            previews
                .preview(file, "z", "1km", List.of("durationSeconds=5m"))
                .path("warnings")
                .toString())
        .contains("fill in Every", "colour", "save it as UTF-8")
        .doesNotContain("--");
  }

  @Test
  void aSmallFileThatUnpacksToMuchIsRefused() throws IOException {
    byte[] file = gzip(new byte[9 << 20]);

    assertThatThrownBy(() -> previews.preview(file, "z", "1km", FORM))
        .hasMessageContaining("unpacks to over 8 MiB");
  }
}
