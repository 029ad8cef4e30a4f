package allocator.releases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.cli.Launched;
import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A data folder that release 2 left in the middle of a busy run on a map, opened by today's. */
class SecondReleaseFolderIT {
  private static final Path RUNS = Fixtures.RELEASE_2.resolve("runs");
  private static final List<String> ZONES = List.of("harbour", "Zoë");

  private final int kafka = Ports.anyFree();
  private final int registry = Ports.anyFree();
  private final int http = Ports.anyFree();
  private final Cluster cluster =
      new Cluster("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry, "sensing.", Map.of());

  @Test
  void itsLiveTasksAreServedItsCursorResumesAndItsJournalReplaysAcrossTheUpgrade()
      throws Exception {
    Path folder = Fixtures.unpackTheFolder(Fixtures.RELEASE_2);
    try (Launched unused =
        Launched.allocator(
                folder.resolve("log"),
                List.of(
                    "serve",
                    "--data-dir",
                    folder.resolve("data"),
                    "--http-port",
                    http,
                    "--kafka-port",
                    kafka,
                    "--registry-port",
                    registry),
                List.of(
                    "--roads",
                    Fixtures.RELEASE_2.resolve("town.osm.pbf"),
                    "--window",
                    "1s",
                    "--lead",
                    "none",
                    "--completion",
                    "reported"),
                List.of("--task-ttl", "87600h", "--retention", "87600h"))
            .awaitReady()) {
      for (String zone : ZONES) {
        TestCluster.publish(
            cluster,
            "{'type':'WorkerOffline','zone':'" + zone + "','workerId':'w0'}",
            "{'type':'WorkerOnline','zone':'"
                + zone
                + "','workerId':'new','onlineSeconds':86400,'lat':45,'lon':7}");
      }

      List<String> late =
          ZONES.stream()
              .flatMap(zone -> IntStream.range(0, 6).mapToObj(i -> zone + " late" + i + " new"))
              .toList();
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(assigned())
                      .containsAll(late)
                      .doesNotContainAnyElementsOf(endedForGood()));
      assertThat(
              TestCluster.streamStatus(
                  http, Files.readString(RUNS.resolve("data-folder.cursor.txt")).strip()))
          .isEqualTo(200);
      await().atMost(TestCluster.PATIENCE).untilAsserted(this::assertTheJournalGivesTheDecisions);
    }
  }

  private List<String> assigned() {
    return TestCluster.brief(
        TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 1), "zone", "taskId", "workerId");
  }

  /** Returns how the newcomer's assignment of each task would read whose last entry had ended. */
  private static Set<String> endedForGood() {
    Map<String, Boolean> ended = new HashMap<>();
    for (String line : Fixtures.lines(RUNS.resolve("data-folder.journal.jsonl.gz"))) {
      JsonNode entry = Cli.parse(line);
      entry
          .findValues("task")
          .forEach(
              task ->
                  ended.put(
                      entry.get("zone").asText() + " " + task.get("taskId").asText() + " new",
                      task.has("forgetAt")));
    }
    ended.values().removeIf(each -> !each);
    assertThat(ended).hasSizeGreaterThan(10);
    return ended.keySet();
  }

  private void assertTheJournalGivesTheDecisions() {
    Map<String, List<String>> decided =
        Fixtures.byZone(
            TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 1).stream()
                .map(JsonNode::toString)
                .toList());
    Fixtures.byZone(Fixtures.lines(RUNS.resolve("data-folder.assignments.jsonl.gz")))
        .forEach(
            (zone, old) -> assertThat(decided.get(zone)).startsWith(old.toArray(String[]::new)));
    assertThat(
            Fixtures.byZone(
                Cli.run("replay", "--format", "jsonl", TestCluster.flags(cluster))
                    .ok()
                    .lines()
                    .toList()))
        .isEqualTo(decided);
  }
}
