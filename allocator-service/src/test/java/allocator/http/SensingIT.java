package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.http.access.WorkerToken;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.registry.RegistryClient;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A campaign through a real broker, from its sites to its measurements. */
class SensingIT {
  private static final Cluster CLUSTER = TestCluster.fresh();
  private static final Settings SETTINGS =
      TestCluster.QUICK
          .withMode(Mode.ROUTES)
          .withSpeedKmh(36.0)
          .withCompletion(Settings.Completion.REPORTED);
  private static Served served;

  @BeforeAll
  static void start() {
    served = new Served(CLUSTER, "one", Served.open(Ports.anyFree()), SETTINGS);
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  private static void send(String zone, String type, String fields) {
    HttpResponse<String> answer =
        served.send(
            "POST",
            "/api/events?wait=true",
            "{'type':'" + type + "','zone':'" + zone + "'," + fields + "}");
    assertThat(Cli.parse(answer.body()).at("/results/0/result").asText())
        .as(answer.body())
        .isEqualTo("applied");
  }

  private static JsonNode task(String zone, String id, String state) {
    JsonNode task =
        served.awaitJson(
            "/api/zones/" + zone + "/tasks/" + id,
            json -> json.get("state").asText().equals(state));
    served.assertDocumented(task, "Task");
    return task;
  }

  private static void awaitExport(String zone, String... rows) {
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(
                        TestCluster.brief(
                            served
                                .get("/api/outcomes?zone=" + zone)
                                .body()
                                .lines()
                                .map(Cli::parse)
                                .toList(),
                            "taskId",
                            "status",
                            "late",
                            "result"))
                    .map(String::strip)
                    .containsExactlyInAnyOrder(rows));
  }

  @Test
  void aSitesMeasurementReachesItsLookUpTheTotalsTheOutcomeAndTheExport() {
    send("park", "WorkerOnline", "'workerId':'w','onlineSeconds':28800,'lat':45,'lon':7");
    send(
        "park",
        "TaskPublished",
        "'taskId':'pond','durationSeconds':'5m','repeatSeconds':'2h','lat':45,'lon':7,'value':3,'payload':'north"
            + " bank'");
    assertThat(task("park", "pond~1", "ASSIGNED").get("seriesId").asText()).isEqualTo("pond");
    assertThat(
            served
                .awaitJson("/api/zones/park/workers/w", any -> true)
                .at("/queue/0/seriesId")
                .asText())
        .isEqualTo("pond");
    assertThat(served.awaitJson("/api/zones/park", any -> true).get("shareFresh").asDouble())
        .isZero();

    send(
        "park",
        "TaskCompleted",
        "'workerId':'w','taskId':'pond~1','result':{'dB':61.5},'lat':45.001,'lon':7");

    JsonNode site = task("park", "pond", "WAITING");
    assertThat(site.get("fresh").asBoolean()).isTrue();
    assertThat(site.get("ageSeconds").asInt()).isBetween(0, 90);
    assertThat(site.at("/lastResults/0/result").asText()).isEqualTo("{\"dB\":61.5}");
    assertThat(site.at("/nextVisit/taskId").asText()).isEqualTo("pond~2");
    JsonNode totals = served.awaitJson("/api/zones/park", any -> true);
    served.assertDocumented(totals, "Zone");
    assertThat(TestCluster.brief(List.of(totals), "sites", "freshSites", "shareFresh"))
        .containsExactly("1 1 1.0");
    assertThat(served.get("/metrics").body())
        .contains("allocator_sites 1", "allocator_fresh_sites 1", "allocator_share_fresh 1");
    awaitExport("park", "pond~1 COMPLETED false {\"dB\":61.5}");
    JsonNode outcome =
        TestCluster.awaitRecords(CLUSTER, Topic.OUTCOMES, 1).stream()
            .filter(each -> each.get("taskId").asText().equals("pond~1"))
            .findFirst()
            .orElseThrow();
    assertThat(TestCluster.brief(List.of(outcome), "seriesId", "lat", "lon", "value", "payload"))
        .containsExactly("pond 45.0 7.0 3.0 north bank");
    assertThat(TestCluster.brief(List.of(outcome.at("/workers/0")), "lat", "metersAway"))
        .containsExactly("45.001 111.0");

    assertThat(served.send("PATCH", "/api/zones/park/tasks/pond~2", "{'priority':3}").body())
        .contains("409", "edit the site");
    assertThat(served.send("PATCH", "/api/zones/park/tasks/pond", "{'priority':3}").statusCode())
        .isEqualTo(200);
    assertThat(task("park", "pond~2", "WAITING").get("priority").asInt()).isEqualTo(3);
    assertTheJournalReplays("park");
  }

  @Test
  void aFollowerSaysWhatItWaitsForAndAResultAfterACancelIsNotLost() {
    send("lab", "WorkerOnline", "'workerId':'w','onlineSeconds':28800");
    send("lab", "TaskPublished", "'taskId':'measure','durationSeconds':60,'after':'calibrate'");
    JsonNode waiting = task("lab", "measure", "WAITING");
    assertThat(waiting.get("waitsFor").asText()).isEqualTo("calibrate");
    assertThat(waiting.get("explanation").asText()).contains("does not know yet");
    assertThat(waiting.has("reason")).isFalse();
    send("lab", "TaskPublished", "'taskId':'calibrate','durationSeconds':600");
    task("lab", "calibrate", "ASSIGNED");

    send("lab", "TaskCancelled", "'taskId':'calibrate'");
    send("lab", "TaskCompleted", "'workerId':'w','taskId':'calibrate','result':'offset 0.3'");

    assertThat(task("lab", "measure", "EXPIRED").get("reason").asText())
        .isEqualTo("PREDECESSOR_ENDED");
    assertThat(task("lab", "calibrate", "CANCELLED").at("/lateResults/0/result").asText())
        .isEqualTo("offset 0.3");
    assertThat(
            served
                .awaitJson("/api/zones/lab/tasks?reason=PREDECESSOR_ENDED", any -> true)
                .get("items"))
        .hasSize(1);
    awaitExport("lab", "measure EXPIRED false", "calibrate CANCELLED true offset 0.3");
    assertTheJournalReplays("lab");
  }

  @Test
  void aResultIsNeverExportedAtAPlaceThatItsTaskGotLater() {
    send("moved", "WorkerOnline", "'workerId':'w','onlineSeconds':28800");
    send("moved", "TaskPublished", "'taskId':'t','durationSeconds':600,'lat':45,'lon':7");
    task("moved", "t", "ASSIGNED");
    send(
        "moved",
        "TaskPublished",
        "'taskId':'t','durationSeconds':600,'lat':46,'lon':7,'revision':1");

    send("moved", "TaskCompleted", "'workerId':'w','taskId':'t','revision':0,'result':'old place'");
    send("moved", "TaskCancelled", "'taskId':'t'");

    awaitExport("moved", "t CANCELLED true old place");
    assertThat(served.get("/api/outcomes?zone=moved").body()).doesNotContain("taskLat", "revision");
    assertThat(served.get("/api/outcomes?zone=moved&format=geojson").body())
        .contains("\"geometry\":null");
    assertThat(served.get("/api/outcomes?site=t").body()).contains("400", "'task'");
  }

  @Test
  void aFailedVisitKeepsItsReasonAndWaitsForItsRetry() {
    String retry = Instant.now().plusSeconds(3600).truncatedTo(ChronoUnit.SECONDS).toString();
    send("yard", "WorkerOnline", "'workerId':'w','onlineSeconds':28800");
    send("yard", "TaskPublished", "'taskId':'t','durationSeconds':600");
    task("yard", "t", "ASSIGNED");

    send(
        "yard",
        "TaskDeclined",
        "'workerId':'w','taskId':'t','reason':'gate locked','retryAt':'" + retry + "'");

    JsonNode task = served.awaitJson("/api/zones/yard/tasks/t", json -> json.has("tentative"));
    served.assertDocumented(task, "Task");
    assertThat(List.of(task.get("retryAt"), task.at("/tentative/start")))
        .map(JsonNode::asText)
        .containsOnly(retry);
    assertThat(task.at("/history/2/note").asText()).isEqualTo("gate locked");
  }

  @Test
  void aWorkersTokenAddsNoFieldToAnEarlierReleasesSubjectUntilThatIsRegistered() throws Exception {
    Cluster old = TestCluster.fresh();
    RegistryClient registry = new RegistryClient(old);
    String subject = old.subject(Topic.WORKERS);
    registerRelease2s(old, Topic.WORKERS);
    registerRelease2s(old, Topic.STATUS);
    String[] asWorker = {
      "Authorization",
      "Bearer " + WorkerToken.lasting("default", "w", Duration.ofHours(1)).sign("main")
    };
    String[] asOperator = {"Authorization", "Bearer main"};
    String done = "{'type':'TaskCompleted','workerId':'w','taskId':'t','result':'61 dB'}";

    String drone =
        "{'type':'WorkerOnline','workerId':'w','onlineSeconds':60,'enduranceSeconds':60}";
    String status = "{'type':'WorkerStatus','workerId':'w','lat':1,'lon':2,'enduranceSeconds':9}";

    try (Served upgraded = new Served(old, "one", Served.guarded("main", "read"))) {
      assertThat(upgraded.post(drone, asWorker).body())
          .contains("400", "breaks or a battery", "schema workers --register");
      assertThat(upgraded.post(status, asWorker).body())
          .contains("\"accepted\":1", "schema status --register");
      assertThat(
              TestCluster.brief(
                  TestCluster.awaitRecords(old, Topic.STATUS, 1), "lat", "enduranceSeconds"))
          .containsExactly("1.0");
      assertThat(registry.versions(old.subject(Topic.STATUS))).hasSize(1);
      assertThat(upgraded.post(done, asWorker).body())
          .contains("\"accepted\":1", "warning", "--register");
      assertThat(upgraded.get("/api/console", asOperator).body())
          .contains("schema workers --register");
      assertThat(registry.versions(subject)).hasSize(1);

      Cli.run("schema", "workers", "--register", TestCluster.flags(old)).ok();

      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> !upgraded.get("/api/console", asOperator).body().contains("notice"));
      assertThat(upgraded.post(done, asWorker).body()).doesNotContain("warning");
      assertThat(TestCluster.awaitRecords(old, Topic.WORKERS, 2))
          .map(event -> event.path("result").asText())
          .containsExactly("", "61 dB");
    }
  }

  private static void registerRelease2s(Cluster cluster, Topic topic) throws Exception {
    String schema =
        Files.readString(
            Cli.ROOT.resolve(
                "allocator-service/src/test/resources/release-2/schemas/" + topic + ".avsc"));
    HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(
                    URI.create(
                        cluster.registryUrls()
                            + "/subjects/"
                            + cluster.subject(topic)
                            + "/versions"))
                .POST(
                    HttpRequest.BodyPublishers.ofString(
                        JsonNodeFactory.instance.objectNode().put("schema", schema).toString()))
                .build(),
            HttpResponse.BodyHandlers.discarding());
  }

  private static void assertTheJournalReplays(String zone) {
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(
                        Cli.run(
                                "replay",
                                "--zone",
                                zone,
                                "--format",
                                "jsonl",
                                TestCluster.flags(CLUSTER))
                            .ok()
                            .lines())
                    .isNotEmpty()
                    .containsExactlyElementsOf(
                        TestCluster.awaitRecords(CLUSTER, Topic.ASSIGNMENTS, 1).stream()
                            .filter(each -> each.get("zone").asText().equals(zone))
                            .map(JsonNode::toString)
                            .toList()));
  }
}
