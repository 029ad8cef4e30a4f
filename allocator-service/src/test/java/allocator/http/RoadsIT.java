package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import allocator.dispatch.settings.Roads;
import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.roads.MapCache;
import allocator.roads.TestMap;
import allocator.roads.Vehicle;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A service on a map, with a real broker. */
class RoadsIT {
  private static final String ZONE = "/api/zones/default";

  @Test
  void itDispatchesOnTheRoadsExplainsWhatIsOffThemAndReplaysWithNoMap() throws IOException {
    Cluster cluster = TestCluster.fresh();
    Path folder = TestCluster.folder("roads");
    Path file = TestMap.write(folder.resolve("town.osm.pbf"));
    MapCache cache = new MapCache(folder.resolve("allocator/roads"), line -> {});
    Settings routes = TestCluster.QUICK.withMode(Mode.ROUTES);
    Roads car = cache.open(file, Vehicle.CAR).asSetting();
    try (Served served =
        new Served(cluster, "one", Served.open(Ports.anyFree()), routes.withRoads(car))) {
      served.publish(
          "{'type':'WorkerOnline','workerId':'w','onlineSeconds':7200,'lat':45,'lon':7,'endLat':45,'endLon':7}",
          "{'type':'WorkerOnline','workerId':'lost','onlineSeconds':7200,'lat':45.01,'lon':7.04}",
          "{'type':'TaskPublished','taskId':'across','durationSeconds':60,'lat':45,'lon':7.004}",
          "{'type':'TaskPublished','taskId':'island','durationSeconds':60,'lat':45.01,'lon':7.04}");
      JsonNode across = served.awaitJson(ZONE + "/tasks/across", json -> json.has("workerId"));
      assertThat(across.get("travelSeconds").asInt()).isBetween(470, 480);
      assertThat(served.awaitJson(ZONE + "/tasks/island", any -> true).toString())
          .contains("OUT_OF_REACH", "more than 1 km from the map's road networks");
      assertThat(served.awaitJson(ZONE + "/workers/lost", any -> true).toString())
          .contains("gets no task that has a place");
      served.publish("{'type':'TaskCompleted','workerId':'w','taskId':'across'}");
      TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 1);
    }
    Roads bike = cache.open(file, Vehicle.BIKE).asSetting();
    try (Served served =
        new Served(cluster, "one", Served.open(Ports.anyFree()), routes.withRoads(bike))) {
      served.publish(
          "{'type':'TaskPublished','taskId':'back','durationSeconds':60,'lat':45,'lon':7}");
      assertThat(
              served
                  .awaitJson(ZONE + "/tasks/back", json -> json.has("workerId"))
                  .get("travelSeconds")
                  .asInt())
          .isGreaterThan(900);
      TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 2);
    }

    List<String> flags = TestCluster.flags(cluster);
    assertThat(TestCluster.awaitRecords(cluster, Topic.JOURNAL, 1).toString())
        .contains(car.checksum(), "SettingsChanged", "\"vehicle\":\"bike\"");
    assertThat(Cli.run("replay", flags, "--format", "jsonl").jsonLines().toString())
        .isEqualTo(TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 2).toString());
    Cli.run("replay", flags, "--seed", 2).fails(2, "planned on the map", "--speed");
    assertThat(
            Cli.run(
                    Map.of("XDG_CACHE_HOME", folder.toString()),
                    new byte[0],
                    "replay",
                    flags,
                    "--seed",
                    2,
                    "--roads",
                    file,
                    "--format",
                    "json")
                .json()
                .get("served")
                .asInt())
        .isEqualTo(2);
  }
}
