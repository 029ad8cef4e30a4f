package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The commands as processes, on the embedded broker and registry. */
class ServeIT {
  private final Path folder = TestCluster.folder("serve");

  @Test
  void theDemoShowsRoutesBothStagesAndAFleetsLifeWithNoLogNoise() throws Exception {
    try (Launched demo = Launched.allocator(folder.resolve("log"), "demo")) {
      assertThat(demo.awaitExit()).as(demo.output()).isZero();
      assertThat(demo.output())
          .containsSubsequence(
              "square~1 is assigned to van-1 (INITIAL), 180 s away",
              "van-1 then has, tentatively: school~1",
              "van-1 then has, tentatively: complaint",
              "complaint is assigned to van-1",
              "asked whether it can stay",
              "(ELASTIC)",
              "(DECLINED)",
              "(WORKER_OFFLINE)",
              "(CANCELLED)",
              "expires",
              "4 of 4 sites are fresh",
              "In all",
              "square~1",
              "61.4 dB",
              "bridge~1",
              "69.3 dB")
          .doesNotContain("INFO", "WARN", "ERROR", "org.apache");
    }
  }

  @Test
  void serveCarriesOnWhereItStoppedAndGuardsItsFolderAndPorts() throws Exception {
    int kafka = Ports.anyFree();
    int registry = Ports.anyFree();
    List<Object> serve =
        List.of(
            "serve",
            "--data-dir",
            folder.resolve("data"),
            "--kafka-port",
            kafka,
            "--registry-port",
            registry,
            "--http-port",
            0,
            "--window",
            "200ms",
            "--partitions",
            1);
    Cluster cluster =
        new Cluster("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry, "sensing.", Map.of());

    try (Launched first = Launched.allocator(folder.resolve("first"), serve).awaitReady()) {
      assertThat(first.output()).contains("embedding Kafka");
      Cli.run(serve).fails(1, "data folder", "is in use");
      Cli.run(
              "serve",
              "--data-dir",
              folder.resolve("other"),
              "--http-port",
              0,
              "--kafka-port",
              kafka)
          .fails(1, "port " + kafka, "--kafka-port");
      Cli.run("serve", "--data-dir", folder.resolve("other"), "--http-port", kafka)
          .fails(1, "port " + kafka, "--http-port");
      Cli.run("serve", "--data-dir", folder.resolve("other"), "--http-host", "0.0.0.0")
          .fails(2, "not loopback", "ALLOCATOR_HTTP_TOKEN", "--http-no-auth");
      Cli.run("publish", Cli.example("day.jsonl"), TestCluster.flags(cluster))
          .fails(2, "--rebase", "Nothing was sent");
      Cli.piping(
              "{\"type\":\"TaskPublished\",\"taskId\":\"never\",\"durationSeconds\":1}\n"
                  + "{\"type\":\"TaskPublished\",\"taskId\":\"bad\",\"durationSeconds\":-1}",
              "publish",
              "-",
              TestCluster.flags(cluster))
          .fails(2, "line 2", "durationSeconds is -1");
      TestCluster.publish(
          cluster,
          "{'type':'WorkerOnline','workerId':'w','onlineSeconds':5400}",
          "{'type':'TaskPublished','taskId':'long','durationSeconds':6000}");
      TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 1);
      first.process.destroy();
      first.awaitExit();
    }

    try (Launched unused = Launched.allocator(folder.resolve("second"), serve).awaitReady()) {
      TestCluster.publish(
          cluster, "{'type':'PossibilityReported','workerId':'w','possibility':0.1}");
      assertThat(
              TestCluster.brief(
                  TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 2), "type", "taskId"))
          .containsExactly("PossibilityRequested", "TaskAssigned long");

      Cli.run("publish", Cli.example("day.jsonl"), "--rebase", TestCluster.flags(cluster)).ok();
      TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 10);
      assertThat(
              Cli.run(
                      "tail",
                      "--from-beginning",
                      "--until-idle",
                      "100ms",
                      "--zone",
                      "default",
                      "--worker",
                      "w",
                      TestCluster.flags(cluster))
                  .ok()
                  .lines())
          .hasSize(3)
          .last()
          .asString()
          .contains("TaskAssigned", "phase=ELASTIC");
    }
  }

  @Test
  void aBrokerOrARegistryThatDoesNotAnswerIsNamed() {
    String nowhere = "127.0.0.1:" + Ports.anyFree();
    List<Object> serve =
        List.of("serve", "--data-dir", folder, "--http-port", 0, "--topic-prefix", "unanswered.");

    Cli.run(
            serve,
            "--bootstrap-server",
            nowhere,
            "--schema-registry",
            TestCluster.fresh().registryUrls())
        .fails(1, "Kafka at " + nowhere + " does not answer");
    Cli.run(
            serve,
            "--bootstrap-server",
            TestCluster.fresh().bootstrapServers(),
            "--schema-registry",
            "http://user:secret@" + nowhere)
        .fails(1, "registry at http://" + nowhere + " does not answer");
  }
}
