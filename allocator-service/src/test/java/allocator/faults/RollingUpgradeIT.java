package allocator.faults;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import allocator.cli.Cli;
import allocator.dispatch.Zone;
import allocator.streams.TestCluster;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.registry.RegistryClient;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * An instance built from a released commit and one of today share a broker, under load. Release 2
 * runs routes mode, with controls and positions.
 */
@Tag("external")
class RollingUpgradeIT {

  private static final int OLD = 1;
  private static final int NEW = 2;

  private SteadyLoad load;

  @ParameterizedTest
  @CsvSource({"1, assumed", "1, reported", "2, reported"})
  void zonesMoveBothWaysAndNoTaskIsLostOrDoubled(int release, String completion) throws Exception {
    Path build = Cli.ROOT.resolve("target/releases/" + release);
    assumeTrue(Files.exists(build.resolve("built")), "run .ci/build-releases first");
    boolean routes = release > 1;
    try (Processes processes =
        new Processes(
            "--completion",
            completion,
            "--completion-grace",
            "2s",
            routes ? List.of("--lead", "1s") : List.of())) {
      processes.startRegistry();
      processes.startBroker();
      processes.startInstance(OLD, build).awaitReady();
      try (SteadyLoad steady =
          routes
              ? new SteadyLoad(processes.cluster, 1, SteadyLoad.MOTION, new Controller(1, false))
              : new SteadyLoad(processes.cluster, 1)) {
        load = steady;
        runAWhile(processes);
        processes.startInstance(NEW).awaitReady();
        runAWhile(processes);
        processes.instances.remove(NEW).close();
        runAWhile(processes);
        processes.startInstance(NEW).awaitReady();
        runAWhile(processes);
        assertThat(zonesWithAnOpenGate(processes)).isEmpty();
        processes.stopInstance(OLD);
        runAWhile(processes);
        load.stopAndAccountForEveryTask();
        System.out.println("a rolling upgrade, " + completion + ": " + load.ledger);
      }
      processes.assertNoRejectionAndAnExactJournal();
      assertThat(zonesWithAnOpenGate(processes)).hasSize(SteadyLoad.ZONES);
      assertThat(enginesByZone(processes).values())
          .hasSize(SteadyLoad.ZONES)
          .allMatch(engines -> engines.matches("old.*new"))
          .anyMatch(engines -> engines.startsWith("old new old new"));
      assertThat(
              new RegistryClient(processes.cluster)
                  .versions(processes.cluster.subject(Topic.TASKS)))
          .hasSize(1);
    }
  }

  /** Long enough for a zone to move, and for tasks to end and time out where it then is. */
  private void runAWhile(Processes processes) {
    load.awaitEveryZone(Instant.now().plusSeconds(8), processes);
  }

  /** Returns the engines that ran each zone, in their order. */
  private static Map<String, String> enginesByZone(Processes processes) {
    Map<String, String> engines = new HashMap<>();
    for (JsonNode entry : TestCluster.awaitRecords(processes.cluster, Topic.JOURNAL, 1)) {
      if (entry.has("settings")) {
        engines.merge(
            entry.get("zone").asText(),
            entry.at("/settings/engineVersion").asInt() < Zone.ENGINE_VERSION ? "old" : "new",
            (all, next) -> all.endsWith(next) ? all : all + " " + next);
      }
    }
    return engines;
  }

  private static Set<String> zonesWithAnOpenGate(Processes processes) {
    return TestCluster.awaitRecords(processes.cluster, Topic.JOURNAL, 1).stream()
        .filter(entry -> entry.at("/settings/openFormat").asInt() == Formats.CURRENT)
        .map(entry -> entry.get("zone").asText())
        .collect(toSet());
  }
}
