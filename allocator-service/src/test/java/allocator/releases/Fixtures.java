package allocator.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;

import allocator.cli.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** What the first release really wrote. Its README says how. */
public final class Fixtures {
  public static final Path RELEASE_1 = Path.of("src/test/resources/release-1");

  private Fixtures() {}

  public static Path journalOf(String run) {
    return RELEASE_1.resolve("runs/" + run + ".journal.jsonl.gz");
  }

  public static List<String> decisionsOf(String run) {
    return lines(RELEASE_1.resolve("runs/" + run + ".assignments.jsonl.gz"));
  }

  public static List<String> lines(Path gzipped) {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(gzipped))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Kafka keeps order only within a zone. */
  public static Map<String, List<String>> byZone(List<String> lines) {
    return lines.stream().collect(groupingBy(line -> Cli.parse(line).get("zone").asText()));
  }
}
