package allocator.releases;

import static allocator.releases.Fixtures.byZone;
import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.cli.Launched;
import allocator.embedded.Ports;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A data folder that the first release left in the middle of a busy run, opened by today's. */
class OldDataFolderIT {
  private static final List<String> ZONES = List.of("harbour", "Zoë");

  private final int kafka = Ports.anyFree();
  private final int registry = Ports.anyFree();
  private final Cluster cluster =
      new Cluster("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry, "sensing.", Map.of());

  @ParameterizedTest
  @EnumSource(Mode.class)
  void itsLiveTasksAreServedAndItsJournalReplaysAcrossTheUpgrade(Mode mode) throws Exception {
    Path folder = Fixtures.unpackTheFolder(Fixtures.RELEASE_1);
    try (Launched served = serve(folder, mode, "reported").awaitReady()) {
      Set<String> ended = tasks(Topic.TASKS, event -> is(event, "TaskCancelled"));
      ended.addAll(
          tasks(
              Topic.WORKERS,
              event ->
                  is(event, "TaskCompleted") && event.get("workerId").asText().matches("w\\d")));
      Set<String> live =
          tasks(Topic.TASKS, event -> is(event, "TaskPublished") && !event.has("deadline"));
      live.removeAll(ended);
      assertThat(live).hasSizeGreaterThan(10);

      for (String zone : ZONES) {
        TestCluster.publish(
            cluster,
            "{'type':'WorkerOnline','zone':'"
                + zone
                + "','workerId':'new','onlineSeconds':86400,'sensors':['air','lidar']}");
      }

      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(() -> assertThat(assignedToTheNewcomers()).isNotEmpty());
      if (mode == Mode.ROUTES) {
        // Most tasks are still tentative, and fill mode must take them back. The newcomers never
        // report.
        Set<String> published = assignedToTheNewcomers();
        assertThat(published).hasSizeLessThan(live.size());
        served.process.destroy();
        served.awaitExit();
        try (Launched unused = serve(folder, Mode.FILL, "assumed").awaitReady()) {
          assertAllAreServed(live, ended);
        }
      } else {
        assertAllAreServed(live, ended);
      }
    }
  }

  private Set<String> assignedToTheNewcomers() {
    return tasks(
        Topic.ASSIGNMENTS,
        event -> is(event, "TaskAssigned") && event.get("workerId").asText().equals("new"));
  }

  private void assertAllAreServed(Set<String> live, Set<String> ended) {
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(assignedToTheNewcomers())
                    .containsAll(live)
                    .doesNotContainAnyElementsOf(ended));
    await().atMost(TestCluster.PATIENCE).untilAsserted(this::assertTheJournalGivesTheDecisions);
  }

  private void assertTheJournalGivesTheDecisions() {
    List<String> flags = TestCluster.flags(cluster);
    Map<String, List<String>> decided =
        byZone(
            Cli.run("tail", "--from-beginning", "--until-idle", "1ms", "--format", "jsonl", flags)
                .ok()
                .lines()
                .toList());
    byZone(Fixtures.decisionsOf("data-folder"))
        .forEach(
            (zone, old) -> assertThat(decided.get(zone)).startsWith(old.toArray(String[]::new)));
    assertThat(byZone(Cli.run("replay", "--format", "jsonl", flags).ok().lines().toList()))
        .isEqualTo(decided);
  }

  private Launched serve(Path folder, Mode mode, String completion) throws IOException {
    return Launched.allocator(
        folder.resolve(mode + ".log"),
        List.of("serve", "--mode", mode, "--data-dir", folder.resolve("data"), "--http-port", 0),
        List.of("--kafka-port", kafka, "--registry-port", registry, "--window", "1s"),
        List.of("--completion", completion, "--completion-grace", "10s"),
        // Ten years, as when it was recorded, so that its tasks outlive the years between.
        List.of("--task-ttl", "87600h", "--retention", "87600h"));
  }

  private Set<String> tasks(Topic topic, Predicate<JsonNode> test) {
    return TestCluster.awaitRecords(cluster, topic, 1).stream()
        .filter(test)
        .map(event -> event.get("zone").asText() + "/" + event.get("taskId").asText())
        .collect(toCollection(HashSet::new));
  }

  private static boolean is(JsonNode event, String type) {
    return event.get("type").asText().equals(type);
  }
}
