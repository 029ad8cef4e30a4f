package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.dispatch.entry.Battery;
import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Breaks and batteries on a real broker. */
class StopsIT {
  private static final Settings ROUTES = TestCluster.QUICK.withMode(Mode.ROUTES);
  private static final String ZONE = "/api/zones/default";

  private final Cluster cluster = TestCluster.fresh();
  private final Instant start = Instant.now();

  @Test
  void stopsReachTheirWorkersOutlastARestartAndCountAsNoTask() throws IOException {
    String recharge;
    String rest;
    Battery battery;
    try (Served served = new Served(cluster, "one", Served.open(Ports.anyFree()), ROUTES);
        Served.Events stream = served.stream("?from=beginning")) {
      TestCluster.publish(
          cluster,
          "{'type':'WorkerOnline','workerId':'drone','onlineSeconds':7200,'lat':0,'lon':0,'speedKmh':36,'sensors':['air'],'enduranceSeconds':1800,'rechargeSeconds':600}",
          "{'type':'TaskPublished','taskId':'a','durationSeconds':900,'lat':0.01,'lon':0,'sensors':['air']}");
      assertThat(TestCluster.brief(stream.next(1), "taskId", "stop")).containsExactly("a");

      served.publish(
          "{'type':'WorkerStatus','workerId':'drone','lat':0.001,'lon':0,'enduranceSeconds':200}");
      List<JsonNode> recall = stream.next(2);
      assertThat(TestCluster.brief(recall, "reason", "stop"))
          .containsExactly("DELAYED", "RECHARGE");
      recharge = recall.get(1).get("taskId").asText();
      served.assertDocumented(recall.get(1), "Decision");

      served.publish("{'type':'TaskCancelled','taskId':'a'}", shift("anna", breaks(600, 0, 600)));
      JsonNode published = stream.next(1).get(0);
      assertThat(published.get("stop").asText()).isEqualTo("BREAK");
      rest = published.get("taskId").asText();

      TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 1);
      assertOnlyTheTaskCounts(served);
      assertStopsCannotBeChanged(served, recharge);
      assertBadShiftsAreRefusedWithTheFix(served);
      battery = batteryIn(served);
      assertThat(battery.leftSeconds()).isEqualTo(200);
    }

    try (Served served = new Served(cluster, "one", Served.guarded("main", null), ROUTES)) {
      await()
          .atMost(TestCluster.PATIENCE)
          .ignoreExceptions()
          .untilAsserted(() -> assertThat(batteryIn(served)).isEqualTo(battery));
      complete(served, "drone", recharge);
      complete(served, "anna", rest);
      assertThat(batteryIn(served).leftSeconds()).isEqualTo(1_800);
      assertThat(served.get(ZONE + "/tasks", Served.bearer("main")).body()).doesNotContain("~");
      assertThat(served.get("/api/outcomes", Served.bearer("main")).body())
          .contains("CANCELLED")
          .doesNotContain("~");
    }

    assertThat(TestCluster.brief(TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 1), "taskId"))
        .containsExactly("a");
    List<JsonNode> decisions = TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 4);
    assertThat(decisions).hasSize(4);
    assertThat(Cli.run("replay", "--format", "jsonl", TestCluster.flags(cluster)).ok().lines())
        .containsExactlyElementsOf(decisions.stream().map(JsonNode::toString).toList());
  }

  private void assertOnlyTheTaskCounts(Served served) {
    served.awaitJson(ZONE, zone -> zone.get("assignedTasks").asInt() == 0);
    assertThat(served.awaitJson(ZONE + "/tasks", any -> true).findValuesAsText("taskId"))
        .containsExactly("a");
    assertThat(served.get("/api/find?text=drone").body()).contains("worker").doesNotContain("~");
    assertThat(
            served
                .awaitJson("/api/ended?zone=default&since=" + start, json -> !json.has("partial"))
                .toString())
        .doesNotContain("~");
    assertThat(served.get("/metrics").body())
        .contains(
            "allocator_assignments_total 1.0",
            "allocator_assigned_tasks 0.0",
            "allocator_assigned_value_total 1.0",
            "allocator_wait_seconds_count 1\n");
  }

  private void assertStopsCannotBeChanged(Served served, String stop) {
    served.assertDocumented(
        served.awaitJson(ZONE + "/tasks/" + stop, json -> json.has("stop")), "Task");
    for (String query : List.of("", "?reopen=true")) {
      assertThat(
              Served.verdictOf(
                  served.attempt("PATCH", ZONE + "/tasks/" + stop + query, "{'priority':9}")))
          .isEqualTo("409 stop");
    }
    assertThat(answerTo(served, "{'type':'TaskCancelled','taskId':'" + stop + "'}"))
        .contains("rejected", "is a stop");
    assertThat(
            answerTo(served, "{'type':'TaskDeclined','workerId':'drone','taskId':'" + stop + "'}"))
        .contains("rejected", "is a stop");
  }

  private void assertBadShiftsAreRefusedWithTheFix(Served served) {
    assertThat(answerTo(served, shift("b", breaks(600, 60, 120))))
        .contains("400", "shorten the break");
    assertThat(answerTo(served, shift("b", breaks(600, 9_000, 9_900))))
        .contains("rejected", "move the break");
    assertThat(
            answerTo(
                served,
                shift("b", breaks(600, 60, 700).replace("}]", "}," + rest(600, 60, 700) + "]"))))
        .contains("rejected", "widen their windows");
    assertThat(answerTo(served, shift("b", "'enduranceSeconds':0")))
        .contains("400", "from 1 to 604800");
    assertThat(answerTo(served, shift("b", "'enduranceSeconds':60,'speedKmh':9")))
        .contains("rejected", "give it lat and lon");
    assertThat(answerTo(served, shift("b", "'enduranceSeconds':60,'lat':0,'lon':0")))
        .contains("rejected", "give it speedKmh");
  }

  private String shift(String worker, String more) {
    return "{'type':'WorkerOnline','time':'%s','workerId':'%s','onlineSeconds':7200,%s}"
        .formatted(start, worker, more);
  }

  private String breaks(int seconds, int from, int to) {
    return "'breaks':[" + rest(seconds, from, to) + "]";
  }

  private String rest(int seconds, int from, int to) {
    return "{'durationSeconds':%d,'notBefore':'%s','deadline':'%s'}"
        .formatted(seconds, start.plusSeconds(from), start.plusSeconds(to));
  }

  private static String answerTo(Served served, String event) {
    return served.send("POST", "/api/events?wait=true", event).body();
  }

  private static void complete(Served served, String worker, String stop) {
    String token = served.token("{'zone':'default','workerId':'" + worker + "'}");
    String event = "{'type':'TaskCompleted','workerId':'" + worker + "','taskId':'" + stop + "'}";
    assertThat(served.postAs(token, "/api/events?wait=true", event).findValuesAsText("result"))
        .containsExactly("applied");
  }

  private static Battery batteryIn(Served served) {
    return served
        .service
        .zones()
        .inspect("default", (totals, zone) -> zone.worker("drone").lastShift().upkeep().battery())
        .orElseThrow();
  }
}
