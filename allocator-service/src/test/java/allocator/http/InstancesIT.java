package allocator.http;

import static allocator.streams.TestCluster.brief;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.embedded.EmbeddedBroker;
import allocator.embedded.Ports;
import allocator.round.Task;
import allocator.streams.TestCluster;
import allocator.streams.clients.Publisher;
import allocator.wire.ByHeader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** The API across restarts, several instances and an outage. */
class InstancesIT {
  private static final List<String> ZONES = List.of("a", "b", "c", "d", "e/f", "g h");

  private static final String OFFICE_TASK = "/api/zones/office/tasks/t";

  private final Cluster cluster = TestCluster.fresh();

  private static String[] inEachZone(String fields) {
    return ZONES.stream()
        .map(zone -> "{'zone':'" + zone + "'," + fields + "}")
        .toArray(String[]::new);
  }

  private static String[] tasks(String id) {
    return inEachZone("'type':'TaskPublished','taskId':'" + id + "','durationSeconds':600");
  }

  private static String[] workers() {
    return inEachZone("'type':'WorkerOnline','workerId':'w','onlineSeconds':9000");
  }

  /** Its zone has no worker, so it adds nothing to a stream. */
  private JsonNode changeATaskAsSeveralPeople(Served served) {
    try (Publisher publisher = new Publisher(cluster)) {
      Input task = new Input.TaskPublished(0, Task.of("t", 600), null);
      publisher.sendAll(List.of(new ZoneInput("office", task)), "ana");
      served.awaitJson(OFFICE_TASK, any -> true);
      // No request can claim a name.
      assertThat(
              served
                  .post("{'type':'TaskCancelled','zone':'office','taskId':'t','by':'ana'}")
                  .body())
          .contains("400", "unknown field");
      assertThat(served.send("PATCH", OFFICE_TASK, "{'by':'ana'}").statusCode()).isEqualTo(400);
      served.send("PATCH", OFFICE_TASK, "{'priority':9,'payload':'gate B'}", ByHeader.KEY, "ana");
      Input cancel = new Input.TaskCancelled(System.currentTimeMillis(), "t");
      publisher.sendAll(List.of(new ZoneInput("office", cancel)), "ben");
    }
    JsonNode history =
        served.awaitJson(OFFICE_TASK, json -> json.get("history").size() == 3).get("history");
    assertThat(brief(history.valueStream().toList(), "event", "by"))
        .containsExactly("PUBLISHED ana", "REVISED", "CANCELLED ben");
    assertThat(history.at("/1/changes").toString().replace('"', '\''))
        .isEqualTo(
            "[{'field':'priority','from':0,'to':9},{'field':'payload','from':null,'to':'gate B'}]");
    return history;
  }

  @Test
  void acrossARestartAStreamResumesWithNoGapAndNoRepeatAndAHistoryKeepsItsNames() throws Exception {
    List<JsonNode> seen = new ArrayList<>();
    JsonNode history;
    String id;
    try (Served served = new Served(cluster);
        Served.Events events = served.stream("")) {
      served.publish(workers());
      served.publish(tasks("first"));
      seen.addAll(events.next(3));
      id = events.lastId;
      served.publish(tasks("second"));
      history = changeATaskAsSeveralPeople(served);
      TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 12);
    }
    try (Served served = new Served(cluster);
        Served.Events events = served.stream("", "Last-Event-ID", id);
        Served.Events all = served.stream("?from=beginning")) {
      served.publish(tasks("third"));
      seen.addAll(events.next(15));
      assertThat(seen).containsExactlyInAnyOrderElementsOf(all.next(18));
      assertThat(brief(seen, "eventId"))
          .containsExactlyInAnyOrderElementsOf(
              brief(TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 18), "eventId"));

      assertThat(served.awaitJson(OFFICE_TASK, any -> true).get("history")).isEqualTo(history);

      assertThat(served.get("/api/assignments/stream?from=nonsense").statusCode()).isEqualTo(400);
      assertThat(served.get("/api/assignments/stream?workerId=w").statusCode()).isEqualTo(400);
      assertThat(served.get("/api/assignments/stream?from=999999.0").statusCode()).isEqualTo(410);
      try (Admin admin = Admin.create(cluster.kafkaSettings(Map.of()))) {
        admin
            .deleteRecords(
                Map.of(
                    new TopicPartition(cluster.name(Topic.ASSIGNMENTS), 0),
                    RecordsToDelete.beforeOffset(1)))
            .all()
            .get();
      }
      assertThat(served.get("/api/assignments/stream?from=0.0").statusCode()).isEqualTo(410);
    }
  }

  @Test
  void eachInstanceAnswersForTheOthersZonesAndARebalanceIsNeverA404() {

    try (Served one = new Served(cluster)) {
      one.publish(tasks("t"));
      one.awaitJson("/api/zones", json -> json.get("zones").size() == ZONES.size());
      Runnable ask =
          () ->
              ZONES.forEach(
                  zone -> {
                    HttpResponse<String> answer =
                        one.get("/api/zones/" + Served.encode(zone) + "/tasks/t");
                    assertThat(
                            answer.statusCode()
                                + " "
                                + answer.headers().firstValue("Retry-After").orElse(""))
                        .isIn("200 ", "503 1");
                  });
      CompletableFuture<Served> joining =
          CompletableFuture.supplyAsync(
              () -> new Served(cluster, "two", Served.open(Ports.anyFree())));
      while (!joining.isDone()) {
        ask.run();
      }
      try (Served two = joining.join()) {
        await()
            .atMost(TestCluster.PATIENCE)
            .until(
                () -> {
                  ask.run();
                  long here = one.service.zones().sum(zone -> 1);
                  return here > 0 && here < ZONES.size() && two.service.isReady();
                });
        for (Served either : List.of(one, two)) {
          assertThat(either.awaitJson("/api/zones", any -> true).findValuesAsText("zone"))
              .isEqualTo(ZONES);
          for (String zone : ZONES) {
            either.awaitJson(
                "/api/zones/" + Served.encode(zone) + "/tasks/t",
                task -> task.get("zone").asText().equals(zone));
            assertThat(either.get("/api/zones/" + Served.encode(zone) + "/tasks/none").statusCode())
                .isEqualTo(404);
          }
        }
      }
    }
  }

  @Test
  void tokensGuardEverythingButTheProbesAndThePageAndStreamsAreCounted() throws Exception {
    String event = "{'type':'TaskCancelled','taskId':'t'}";
    try (Served served =
        new Served(cluster, "one", Served.guarded("write", "read").withMaxStreams(1))) {
      for (String route : served.routes()) {
        boolean open = route.matches("GET /(health/.*|openapi.json|assets/.*|worker|worker.js|)");
        String path =
            route
                .substring(route.indexOf('/'))
                .replace("{folder}/{name}", "worker/main.js")
                .replaceAll("\\{\\w+}", "style.css");
        assertThat(
                (route.startsWith("GET")
                        ? served.get(path, "Authorization", "Bearer wrong")
                        : served.post(event))
                    .statusCode())
            .as(route)
            .isEqualTo(open ? 200 : 401);
      }
      assertThat(served.get("/api/zones", "Authorization", "Bearer read").statusCode())
          .isEqualTo(200);
      assertThat(served.post(event, "Authorization", "Bearer read").statusCode()).isEqualTo(403);
      assertThat(served.post(event, "Authorization", "Bearer write").statusCode()).isEqualTo(202);
      try (Served.Events unused = served.stream("", "Authorization", "Bearer read")) {
        assertThat(served.get("/api/assignments/stream", "Authorization", "Bearer read").body())
            .contains("503", "--http-max-streams");
      }
    }
  }

  @Test
  void withKafkaAwayAPostIs503AndTheServiceIsLiveButNotReady() throws Exception {
    Path folder = TestCluster.folder("outage");
    int port = Ports.anyFree();
    Served served;
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, port)) {
      served =
          new Served(
              new Cluster(
                  broker.bootstrapServers(), cluster.registryUrls(), cluster.prefix(), Map.of()));
    }
    assertThat(served.post("{'type':'TaskCancelled','taskId':'t'}").statusCode()).isEqualTo(503);
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> served.get("/health/ready").statusCode() == 503);
    assertThat(served.get("/health/live").statusCode()).isEqualTo(200);
    assertThat(served.statusOf("HEAD /health/ready HTTP/1.0")).isEqualTo("503");
    try (EmbeddedBroker unused = new EmbeddedBroker(folder, port);
        served) {
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> served.post(tasks("after")[0]).statusCode() == 202);
      served.awaitJson("/api/zones/a/tasks/after", any -> true);
      served.awaitJson("/health/ready", any -> true);
    }
  }
}
