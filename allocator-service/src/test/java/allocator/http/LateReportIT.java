package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class LateReportIT {
  @Test
  void workThatIsReportedAfterTheExpiryHasOneTimeInTheLookUpTheHistoryAndTheOutcome() {
    Cluster cluster = TestCluster.fresh();
    Settings settings =
        TestCluster.QUICK
            .withCompletion(Settings.Completion.REPORTED)
            .withCompletionGrace(Duration.ZERO)
            .withTaskTtl(Duration.ofSeconds(8));
    try (Served served = new Served(cluster, "one", Served.open(Ports.anyFree()), settings)) {
      String path = "/api/zones/default/tasks/a";
      served.publish("{'type':'WorkerOnline','workerId':'w','onlineSeconds':7200}");
      served.awaitJson("/api/zones/default/workers/w", any -> true);
      served.publish("{'type':'TaskPublished','taskId':'a','durationSeconds':1}");
      served.awaitJson(path, task -> task.get("state").asText().equals("EXPIRED"));
      String done =
          Instant.parse(
                  TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 1)
                      .get(0)
                      .get("end")
                      .asText())
              .plusMillis(123)
              .toString();

      served.publish("{'type':'TaskCompleted','workerId':'w','taskId':'a','time':'" + done + "'}");

      JsonNode task =
          served.awaitJson(path, json -> json.get("state").asText().equals("COMPLETED"));
      List<JsonNode> outcomes = TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 2);
      assertThat(TestCluster.brief(outcomes, "status")).containsExactly("EXPIRED", "COMPLETED");
      assertThat(
              List.of(
                  task.get("end"),
                  task.get("history").get(task.get("history").size() - 1).get("time"),
                  outcomes.get(1).at("/workers/0/end")))
          .extracting(JsonNode::asText)
          .containsOnly(done);
      assertThat(task.has("reason")).isFalse();
    }
  }
}
