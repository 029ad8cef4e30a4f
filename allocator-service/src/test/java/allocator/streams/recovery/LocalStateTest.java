package allocator.streams.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.streams.clients.OwnTopics;
import allocator.wire.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalStateTest {
  private static final long HOUR = 3_600_000;
  private static final long NOW = 1_772_409_600_000L;

  @Test
  void onlyAStoreThatWasCurrentWithinHalfTheTombstonesTimeIsKept(@TempDir Path folder)
      throws IOException {
    LocalState local =
        new LocalState(
            folder, new OwnTopics(new Cluster("", "", "", Map.of())), Duration.ofDays(1));
    for (int partition = 0; partition < 4; partition++) {
      Files.createDirectories(folder.resolve("allocator/1_" + partition + "/rocksdb"));
    }
    local.noteCurrent(List.of("1_0", "1_1"), NOW - 13 * HOUR);
    local.noteCurrent(List.of("1_0"), NOW - 11 * HOUR);
    local.noteCurrent(List.of("1_2"), NOW + HOUR);

    local.dropOld(NOW);

    assertThat(folder.resolve("allocator").toFile().list()).containsExactly("1_0");
  }
}
