package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;

/** Backup and restore of an embedded data folder, as the manual gives them. */
class BackupIT {
  private final Path folder = TestCluster.folder("backup");
  private final File data = folder.resolve("data").toFile();
  private final File backup = folder.resolve("backup").toFile();
  private final int kafka = Ports.anyFree();
  private final int registry = Ports.anyFree();
  private final int http = Ports.anyFree();
  private final Cluster cluster =
      new Cluster("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry, "sensing.", Map.of());

  @Test
  void aRestoredServiceGoesOnFromTheBackupAndRefusesLaterCursorsForGood() throws Exception {
    String beforeTheBackup;
    String afterTheBackup;
    try (Launched served = serve("first")) {
      TestCluster.publish(
          cluster,
          "{'type':'WorkerOnline','workerId':'w','onlineSeconds':86400}",
          "{'type':'TaskPublished','taskId':'waits','durationSeconds':60,'sensors':['air']}");
      beforeTheBackup = assign("saved", 2, 2);
      stop(served);
    }
    FileUtils.copyDirectory(data, backup);
    try (Launched served = serve("second")) {
      afterTheBackup = assign("undone", 3, 5);
      assertThat(TestCluster.streamStatus(http, afterTheBackup)).isEqualTo(200);
      stop(served);
    }
    FileUtils.deleteDirectory(data);
    FileUtils.copyDirectory(backup, data);

    try (Launched unused = serve("restored")) {
      assertThat(TestCluster.streamStatus(http, afterTheBackup)).isEqualTo(410);
      TestCluster.publish(
          cluster,
          "{'type':'WorkerOnline','workerId':'v','onlineSeconds':100,'sensors':['air'],'possibility':1}");
      String afterTheRestore = assign("new", 30, 33);

      assertThat(TestCluster.streamStatus(http, afterTheBackup)).isEqualTo(410);
      assertThat(TestCluster.streamStatus(http, beforeTheBackup)).isEqualTo(200);
      assertThat(TestCluster.streamStatus(http, afterTheRestore)).isEqualTo(200);
      String ofRelease2 = StringUtils.substringBeforeLast(afterTheBackup, ".");
      assertThat(TestCluster.streamStatus(http, ofRelease2)).isEqualTo(200);
      List<JsonNode> decisions = TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 33);
      assertThat(TestCluster.brief(decisions, "taskId"))
          .contains("saved0", "waits")
          .doesNotContain("undone0")
          .doesNotHaveDuplicates();
      assertThat(
              Cli.run("replay", "--format", "jsonl", TestCluster.flags(cluster))
                  .jsonLines()
                  .toString())
          .isEqualTo(decisions.toString());
    }
  }

  /** Publishes so many tasks, and returns the stream's id of the last of all the assignments. */
  private String assign(String name, int tasks, int inAll) throws IOException {
    TestCluster.publish(
        cluster,
        IntStream.range(0, tasks)
            .mapToObj(
                i -> "{'type':'TaskPublished','taskId':'" + name + i + "','durationSeconds':600}")
            .toArray(String[]::new));
    TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, inAll);
    try (BufferedReader stream =
        new BufferedReader(
            new InputStreamReader(
                URI.create("http://127.0.0.1:" + http + "/api/assignments/stream?from=beginning")
                    .toURL()
                    .openStream(),
                UTF_8))) {
      String id = null;
      for (int seen = 0; seen < inAll; ) {
        String line = stream.readLine();
        id = line.startsWith("id: ") ? line.substring(4) : id;
        seen += line.startsWith("data: ") ? 1 : 0;
      }
      return id;
    }
  }

  private Launched serve(String run) throws IOException {
    return Launched.allocator(
            folder.resolve(run),
            List.of(
                "serve",
                "--data-dir",
                data,
                "--kafka-port",
                kafka,
                "--registry-port",
                registry,
                "--http-port",
                http),
            List.of("--window", "200ms", "--partitions", 1))
        .awaitReady();
  }

  private static void stop(Launched served) throws InterruptedException {
    served.process.destroy();
    served.awaitExit();
  }
}
