package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** What an operator sees of workers who are late or silent, and of input that comes to nothing. */
class UnrulyFleetIT {
  private static final String WORKER = "/api/zones/default/workers/w";
  private static final String TASK = "{'type':'TaskPublished','taskId':'a','durationSeconds':1}";

  private static Served withGrace(Duration grace) {
    Settings settings =
        TestCluster.QUICK.withCompletion(Settings.Completion.REPORTED).withCompletionGrace(grace);
    Served served = new Served(TestCluster.fresh(), "one", Served.open(Ports.anyFree()), settings);
    served.publish("{'type':'WorkerOnline','workerId':'w','onlineSeconds':3600}", TASK);
    return served;
  }

  private static String explanation(JsonNode lookUp) {
    return lookUp.get("explanation").asText();
  }

  @Test
  void theLookUpsSaySilentUntilTheWorkerSpeaks() {
    try (Served served = withGrace(Duration.ZERO)) {
      assertThat(explanation(served.awaitJson(WORKER, worker -> worker.path("silent").asBoolean())))
          .startsWith("is silent");
      served.awaitJson(
          "/api/zones/default/tasks/a",
          task -> explanation(task).endsWith("could do it is silent"));

      served.publish("{'type':'TaskCompleted','workerId':'w','taskId':'a'}");

      assertThat(served.awaitJson(WORKER, worker -> !worker.has("silent")).get("state").asText())
          .isEqualTo("ONLINE");
    }
  }

  @Test
  void theLookUpSaysLateAndTheMetricsCountARepeat() {
    try (Served served = withGrace(Duration.ofHours(1))) {
      served.publish(TASK);

      assertThat(explanation(served.awaitJson(WORKER, worker -> worker.path("late").asBoolean())))
          .startsWith("is late: a ");
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(served.get("/metrics").body())
                      .contains("allocator_ignored_total{cause=\"REPEAT\"} 1.0"));
    }
  }
}
