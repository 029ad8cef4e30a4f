package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.streams.FaultyTravel;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A zone whose round throws, as its operator meets it on either of two instances. */
class SetAsideIT {
  private static final String NORTH = "/api/zones/north";

  @Test
  void itIsShownCountedAndReleasedWhileTheOthersGoOn() {
    Cluster cluster = TestCluster.fresh();
    FaultyTravel travel = new FaultyTravel();
    Settings settings = travel.in(TestCluster.QUICK);
    try (Served one = new Served(cluster, "one", Served.open(Ports.anyFree()), settings);
        Served two = new Served(cluster, "two", Served.open(Ports.anyFree()), settings)) {
      travel.fail();
      one.publish(
          "{'type':'WorkerOnline','zone':'north','workerId':'n','onlineSeconds':7200,'lat':20,'lon':0}",
          "{'type':'TaskPublished','zone':'north','taskId':'first','durationSeconds':1,'lat':20,'lon':0}");
      one.awaitJson(NORTH, zone -> zone.has("setAside"));
      one.publish(
          "{'type':'TaskPublished','zone':'north','taskId':'kept','durationSeconds':1}",
          "{'type':'WorkerOnline','workerId':'s','onlineSeconds':7200}",
          "{'type':'TaskPublished','taskId':'beside','durationSeconds':1}");
      TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 1);

      JsonNode zone = two.awaitJson(NORTH, json -> json.at("/setAside/keptInputs").asInt() == 1);
      two.assertDocumented(zone, "Zone");
      two.assertDocumented(zone.get("setAside"), "SetAside");
      assertThat(zone.at("/setAside/cause").asText()).contains("the map is torn");
      one.awaitJson(NORTH + "/workers/n", worker -> worker.has("setAside"));
      one.awaitJson("/api/zones", zones -> zones.findValues("setAside").size() == 1);
      for (Served each : List.of(one, two)) {
        each.awaitJson(
            "/api/zones?attention=true",
            zones -> zones.findValuesAsText("attention").equals(List.of("0", "1")));
        each.awaitJson(
            "/api/board?zone=north",
            board -> board.at("/attention/items/0/kind").asText().equals("SET_ASIDE"));
      }
      assertThat(one.get("/metrics").body() + two.get("/metrics").body())
          .contains(
              "allocator_zones_set_aside 1", "allocator_kept_inputs 1", "allocator_open_format 3");
      one.awaitJson("/health/ready", any -> true);

      travel.mend();
      Served other = one.service.zones().ownerOf("north") == null ? two : one;
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(other.send("POST", NORTH + "/release", "").body())
                      .contains("\"released\":true"));
      assertThat(
              TestCluster.brief(TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 3), "taskId"))
          .containsExactlyInAnyOrder("beside", "first", "kept");
      other.awaitJson(NORTH, json -> !json.has("setAside"));
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () -> {
                assertThat(other.send("POST", NORTH + "/release", "").body())
                    .contains("\"released\":false");
                assertThat(other.send("POST", "/api/zones/nowhere/release", "").statusCode())
                    .isEqualTo(404);
              });
    }
  }
}
