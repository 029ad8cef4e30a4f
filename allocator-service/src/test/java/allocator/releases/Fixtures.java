package allocator.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;

import allocator.cli.Cli;
import allocator.streams.TestCluster;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.file.PathUtils;

/** What the releases really wrote. The README of each says how. */
public final class Fixtures {
  public static final Path RELEASE_1 = Path.of("src/test/resources/release-1");

  public static final Path RELEASE_2 = Path.of("src/test/resources/release-2");

  private Fixtures() {}

  public static Path of(int release) {
    return release == 1 ? RELEASE_1 : RELEASE_2;
  }

  /** Returns a new folder that holds the release's data folder as {@code data}. */
  static Path unpackTheFolder(Path release) throws IOException {
    Path folder = TestCluster.folder("old-data");
    try (FileSystem zip = FileSystems.newFileSystem(release.resolve("runs/data-folder.zip"))) {
      PathUtils.copyDirectory(zip.getPath("/allocator-data"), folder.resolve("data"));
    }
    return folder;
  }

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
