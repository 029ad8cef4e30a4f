package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** --on-time on a real broker, through the HTTP API. */
class OnTimeIT {
  private static final Settings SETTINGS =
      TestCluster.QUICK
          .withMode(Mode.ROUTES)
          .withSpeedKmh(36.0)
          .withCompletion(Settings.Completion.REPORTED)
          .withOnTime(0.9);
  private static final String ZONE = "/api/zones/default";

  @Test
  void aZoneSaysWhatItHasLearnedAndAnotherInstanceKnowsItOnceTheFirstHasLeft() {
    Cluster cluster = TestCluster.fresh();
    JsonNode learned;
    try (Served served = new Served(cluster, "one", Served.open(Ports.anyFree()), SETTINGS)) {
      served.publish(
          "{'type':'WorkerOnline','workerId':'w','onlineSeconds':7200}",
          "{'type':'TaskPublished','taskId':'a','durationSeconds':1,'sensors':[],'deadline':'"
              + Instant.now().plusSeconds(600)
              + "'}");
      JsonNode task = served.awaitJson(ZONE + "/tasks/a", json -> json.has("start"));
      assertThat(task.get("chanceOnTime").asDouble()).isEqualTo(1);
      served.assertDocumented(task, "Task");
      Instant done = Instant.parse(task.get("start").asText()).plusMillis(1500);
      await().until(() -> Instant.now().isAfter(done));

      served.publish(
          "{'type':'TaskCompleted','workerId':'w','taskId':'a','time':'"
              + done
              + "','startedAt':'"
              + done.plusSeconds(9)
              + "'}");

      JsonNode zone = served.awaitJson(ZONE, json -> json.at("/learned/work/samples").asInt() == 1);
      learned = zone.get("learned");
      assertThat(learned.get("explanation").asText())
          .startsWith("work takes 1.2 times the stated time");
      served.assertDocumented(zone, "Zone");
      served.assertDocumented(learned, "Learned");
      served.assertDocumented(
          served.awaitJson(ZONE + "/workers/w", json -> json.has("learned")), "Worker");
      served.publish("{'type':'TaskPublished','taskId':'long','durationSeconds':5000}");
      served.awaitJson(
          ZONE + "/tasks/long",
          json -> json.get("explanation").asText().contains("0.9 also keeps a margin"));
      assertThat(served.get("/metrics").body()).contains("allocator_dropped_started_at_total 1");
    }

    try (Served other = new Served(cluster, "two", Served.open(Ports.anyFree()), SETTINGS)) {
      assertThat(other.awaitJson(ZONE, json -> true).get("learned")).isEqualTo(learned);
    }
  }
}
