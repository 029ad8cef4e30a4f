package allocator.http;

import static allocator.streams.TestCluster.brief;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.http.api.Intake;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.avro.Inputs;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One instance's routes, on a real broker. Each test has a zone of its own. */
class HttpApiIT {
  private static final Cluster CLUSTER = TestCluster.fresh();
  private static Served served;

  @BeforeAll
  static void start() {
    served = new Served(CLUSTER);
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  private static JsonNode problem(HttpResponse<String> answer, int status) {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    assertThat(answer.headers().firstValue("Content-Type").orElseThrow())
        .startsWith("application/problem+json");
    return Cli.parse(answer.body());
  }

  @Test
  void aWorkerAndThreeTasksGiveTwoAssignmentsAndAReportTheThird() throws Exception {
    try (Served.Events events = served.stream("?zone=story&worker=w")) {
      served.publish(
          "[{'type':'WorkerOnline','zone':'story','workerId':'w','onlineSeconds':5400},"
              + Stream.of("a", "b", "c")
                  .map(
                      id ->
                          "{'type':'TaskPublished','zone':'story','taskId':'"
                              + id
                              + "','durationSeconds':2200}")
                  .collect(Collectors.joining(","))
              + "]");
      assertThat(brief(events.next(3), "type", "phase"))
          .containsExactly("TaskAssigned INITIAL", "TaskAssigned INITIAL", "PossibilityRequested");
      served.publish(
          "{'type':'PossibilityReported','zone':'story','workerId':'w','possibility':0.1}");
      JsonNode third = events.next(1).get(0);
      assertThat(third.get("phase").asText()).isEqualTo("ELASTIC");
      served.assertDocumented(third, "Decision");
    }
    JsonNode worker = served.awaitJson("/api/zones/story/workers/w", any -> true);
    assertThat(worker.get("queue").findValuesAsText("phase"))
        .containsExactly("INITIAL", "INITIAL", "ELASTIC");
    served.assertDocumented(worker, "Worker");
    served.assertDocumented(worker.get("shift"), "Shift");
    served.assertDocumented(served.awaitJson("/api/zones/story/tasks/a", any -> true), "Task");
    served.assertDocumented(served.awaitJson("/api/board?zone=story", any -> true), "Board");
    JsonNode zone =
        served.awaitJson("/api/zones/story", json -> !json.get("recentRounds").isEmpty());
    assertThat(zone.get("assignedTasks").asInt()).isEqualTo(3);
    served.assertDocumented(zone, "Zone");
    served.assertDocumented(zone.at("/recentRounds/0"), "Round");
    assertThat(served.get("/metrics").body())
        .containsPattern("allocator_extensions_total [1-9]")
        .containsPattern("allocator_wait_seconds_count [1-9]")
        .contains("allocator_ready 1", "kafka_stream_thread_")
        .doesNotContain("story");
  }

  @Test
  void aLookUpSaysInWordsWhyATaskWaitsAsTheFleetIsNow() {
    served.publish(
        "{'type':'TaskPublished','zone':'why','taskId':'scan','durationSeconds':900,'sensors':['lidar']}");
    served.awaitJson(
        "/api/zones/why/tasks/scan", task -> task.get("reason").asText().equals("NO_WORKER"));
    served.publish("{'type':'WorkerOnline','zone':'why','workerId':'w','onlineSeconds':5400}");
    JsonNode task =
        served.awaitJson(
            "/api/zones/why/tasks/scan",
            json -> json.get("reason").asText().equals("MISSING_SENSOR"));
    assertThat(task.get("explanation").asText())
        .isEqualTo("needs lidar, which no worker online has");
    String words = "It needs lidar, which no worker on shift has.";
    served.awaitJson(
        "/api/search?zone=why&id=scan", found -> found.at("/task/words").asText().equals(words));
    JsonNode item =
        served
            .awaitJson(
                "/api/board?zone=why",
                board -> board.at("/attention/items/0/words").asText().equals(words))
            .at("/attention/items/0");
    served.assertDocumented(item, "Concern");
    served.awaitJson(
        "/api/zones?attention=true",
        all ->
            all.get("zones")
                .valueStream()
                .anyMatch(
                    zone ->
                        zone.get("zone").asText().equals("why")
                            && zone.path("attention").asInt() == 1));
    assertThat(served.get("/api/zones").body()).doesNotContain("attention");
    problem(served.get("/api/zones?attention=yes"), 400);
    problem(served.get("/api/zones/why/tasks/other"), 404);
    problem(served.get("/api/zones/nowhere"), 404);
    problem(served.get("/api/nothing"), 404);
  }

  @Test
  void aWorkerWhoLeavesAndComesBackInOneBatchIsOnline() {
    String online = "{'type':'WorkerOnline','zone':'back','workerId':'w','onlineSeconds':600}";
    served.publish(
        online,
        "{'type':'WorkerOffline','zone':'back','workerId':'w'}",
        online,
        "{'type':'TaskPublished','zone':'back','taskId':'t','durationSeconds':60}");
    served.awaitJson("/api/zones/back/tasks/t", task -> task.path("workerId").asText().equals("w"));
  }

  @Test
  void aBatchWithOneBadEventIsRefusedWhole() {
    String good = "{'type':'TaskPublished','zone':'batch','taskId':'good','durationSeconds':1}";
    JsonNode problem =
        problem(
            served.post(
                "[" + good + ",{'type':'PossibilityReported','workerId':'w','possibility':1.5}]"),
            400);
    assertThat(brief(List.of(problem), "index", "field")).containsExactly("1 possibility");
    assertThat(problem.get("detail").asText()).contains("1.5", "from 0 to 1");
    served.assertDocumented(problem, "Problem");
    assertThat(
            problem(served.post(good + "\n" + good.replace("taskId", "tsakId")), 400)
                .get("detail")
                .asText())
        .contains("index 1", "the nearest is 'taskId'");
    problem(served.post("[" + good), 400);
    problem(served.post(""), 400);
    assertThat(problem(served.post(good.replace("good", "\\ud800")), 400).get("detail").asText())
        .contains("half of a character");
    problem(served.post("[".repeat(100_000)), 400);

    served.publish(
        good.replace("good", "later"),
        "{'type':'TaskCompleted','zone':'batch','workerId':'w','taskId':'later'}");
    served.awaitJson("/api/zones/batch/tasks/later", any -> true);
    problem(served.get("/api/zones/batch/tasks/good"), 404);
    served.assertDocumented(
        served
            .awaitJson("/api/rejected", json -> !json.get("rejected").isEmpty())
            .at("/rejected/0"),
        "Rejection");
  }

  @Test
  void aBodyPastTheLimitIsRefusedBeforeItIsRead() throws Exception {
    assertThat(
            served.statusOf(
                "POST /api/events HTTP/1.1\nHost: localhost\nContent-Length: "
                    + (Intake.MAX_BODY_BYTES + 1)))
        .isEqualTo("413");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<img src=x onerror=alert(1)>",
        "a/b/../c",
        "one\ndata: two\r\n\r\nid: 9",
        "Zoë 任务 🐋",
        "100% a+b?c#d;e\\f",
        "%2F",
        "..",
        " pad "
      })
  void anyIdWorksInARouteAndStaysTextInTheStream(String id) throws Exception {
    String quoted = new TextNode(id).toString();
    String encoded = Served.encode(id);
    try (Served.Events events = served.stream("?zone=" + encoded + "&worker=" + encoded)) {
      served.publish(
          "{'type':'WorkerOnline','zone':"
              + quoted
              + ",'workerId':"
              + quoted
              + ",'onlineSeconds':600}",
          "{'type':'TaskPublished','zone':"
              + quoted
              + ",'taskId':"
              + quoted
              + ",'durationSeconds':60}");
      assertThat(events.next(1).get(0).get("taskId").asText()).isEqualTo(id);
    }
    assertThat(
            served
                .awaitJson("/api/search?zone=" + encoded + "&id=" + encoded, any -> true)
                .at("/worker/queue/0/taskId")
                .asText())
        .isEqualTo(id);
    // A path cannot hold "..", so the search is the way to that one.
    if (!id.equals("..")) {
      assertThat(
              served
                  .awaitJson("/api/zones/" + encoded + "/tasks/" + encoded, any -> true)
                  .get("workerId")
                  .asText())
          .isEqualTo(id);
    }
  }

  @Test
  void aPageFromElsewhereCannotPostAndAForeignHostIsRefused() throws Exception {
    String event = "{'type':'TaskCancelled','zone':'origin','taskId':'t'}";
    problem(served.post(event, "Origin", "http://127.0.0.1:1"), 403);
    problem(served.post(event, "Origin", "null"), 403);
    problem(served.post(event, "Sec-Fetch-Site", "same-site"), 403);
    assertThat(served.post(event, "Origin", served.url("")).statusCode()).isEqualTo(202);
    assertThat(served.statusOf("GET /api/zones HTTP/1.1\nHost: localhost.example.org"))
        .isEqualTo("403");
    assertThat(served.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'")
        .doesNotContain("unsafe");
  }

  @Test
  void theDocumentListsExactlyTheRoutesAndTheEventsFields() {
    JsonNode document = Cli.parse(served.get("/openapi.json").body());
    assertThat(
            document
                .get("paths")
                .propertyStream()
                .flatMap(
                    path ->
                        path.getValue()
                            .propertyStream()
                            .map(
                                method ->
                                    method.getKey().toUpperCase(Locale.ROOT)
                                        + " "
                                        + path.getKey())))
        .containsExactlyInAnyOrderElementsOf(served.routes());
    Inputs.TYPES.forEach(
        (type, fields) ->
            assertThat(
                    document
                        .at("/components/schemas/" + type + "/properties")
                        .propertyStream()
                        .map(Map.Entry::getKey)
                        .skip(3))
                .containsExactlyElementsOf(fields));
  }

  @Test
  void theAlertsAndTheGrafanaDashboardUseOnlyMetricsThatExist() throws Exception {
    String metrics = served.get("/metrics").body();
    for (String file :
        List.of(
            "deploy/prometheus/alerts.yaml",
            "deploy/grafana/dashboard.json",
            "docs/reference/operations.md")) {
      List<String> used =
          Pattern.compile("\\b(allocator|jvm|kafka)_[a-z_]+[a-z]\\b")
              .matcher(Files.readString(Cli.ROOT.resolve(file)))
              .results()
              .map(MatchResult::group)
              .toList();
      assertThat(used)
          .isNotEmpty()
          .allSatisfy(
              name ->
                  assertThat(
                          metrics.contains("\n" + name + "{")
                              || metrics.contains("\n" + name + " ")
                              || metrics.contains("# TYPE " + name + " "))
                      .as(name)
                      .isTrue());
    }
  }

  @Test
  void aSubscriberThatStopsReadingIsDroppedAndHoldsUpNoOne() throws Exception {
    String zone = "z".repeat(250);
    int tasks = 12_000;
    try (Socket stuck =
            served.raw("GET /api/assignments/stream?zone=" + zone + " HTTP/1.1\nHost: localhost");
        Served.Events healthy = served.stream("?zone=" + zone)) {
      served.publish(
          "{'type':'WorkerOnline','zone':'"
              + zone
              + "','workerId':'"
              + "w".repeat(250)
              + "','onlineSeconds':600000}");
      for (int batch = 0; batch < tasks; batch += 4_000) {
        served.publish(
            IntStream.range(batch, batch + 4_000)
                .mapToObj(
                    i ->
                        "{'type':'TaskPublished','zone':'"
                            + zone
                            + "','taskId':'t"
                            + i
                            + "','durationSeconds':40}")
                .toArray(String[]::new));
      }
      assertThat(brief(healthy.next(tasks), "taskId")).doesNotHaveDuplicates();
      healthy.close();
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> served.get("/metrics").body().contains("allocator_open_streams 0"));
      assertThat(stuck.isClosed()).as("it was the server that ended it").isFalse();
    }
  }
}
