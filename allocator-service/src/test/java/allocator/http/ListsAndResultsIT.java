package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two instances, so that each request is also tried where another instance has its zone. */
class ListsAndResultsIT {
  private static final Cluster CLUSTER = TestCluster.fresh();
  private static List<Served> both;

  @BeforeAll
  static void start() {
    both = List.of(new Served(CLUSTER), new Served(CLUSTER, "two", Served.open(Ports.anyFree())));
    await()
        .atMost(TestCluster.PATIENCE)
        .ignoreExceptions()
        .until(
            () ->
                both.stream()
                    .allMatch(
                        each ->
                            each.service.isReady()
                                && each.service.zones().otherOwners().size() == 1));
  }

  @AfterAll
  static void stop() {
    both.forEach(Served::close);
  }

  private static JsonNode apply(Served served, String zone, String... events) {
    HttpResponse<String> answer =
        served.send(
            "POST",
            "/api/events?wait=true",
            String.join("", events).replace("{'type", "{'zone':'" + zone + "','type"));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return Cli.parse(answer.body());
  }

  private static String task(String id, String more) {
    return "{'type':'TaskPublished','taskId':'" + id + "','durationSeconds':60" + more + "}";
  }

  private static List<String> ids(Served served, String query) {
    List<String> ids = new ArrayList<>();
    for (String after = ""; after != null; ) {
      JsonNode page =
          served.awaitJson(query + "&limit=2&after=" + Served.encode(after), any -> true);
      page.get("items")
          .forEach(item -> ids.add(item.path("taskId").asText(item.path("workerId").asText())));
      after = page.get("next").textValue();
    }
    return ids;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aWaitGivesEachEventsResult(int instance) {
    Served served = both.get(instance);
    String id = "t" + instance;
    JsonNode answer =
        apply(
            served,
            "wait",
            task(id, ""),
            task(id, ""),
            task(id, ",'priority':1"),
            "{'type':'WorkerStatus','workerId':'" + id + "'}");

    served.assertDocumented(answer, "Results");
    assertThat(answer.findValuesAsText("result"))
        .containsExactly("applied", "ignored", "rejected", "applied");
    assertThat(answer.findValuesAsText("reason").toString())
        .contains("REPEAT", "a higher revision");
    assertThat(
            served
                .get("/api/results?zone=wait&receipts=" + answer.at("/results/2/receipt").asText())
                .body())
        .contains("rejected");
  }

  @Test
  void listsArePagedAndFilteredAndATaskHasItsHistory() {
    apply(
        both.get(0),
        "list",
        task("a", ""),
        task("b", ",'sensors':['lidar']"),
        task("c", ",'assignTo':'v'"),
        task("\uFFFD", ",'assignTo':'v'"),
        task("\uD83D\uDC0B", ",'assignTo':'v'"),
        "{'type':'TaskCancelled','taskId':'c'}",
        "{'type':'TaskCancelled','taskId':'\uFFFD'}",
        "{'type':'WorkerOnline','workerId':'w','onlineSeconds':600}",
        "{'type':'WorkerOffline','workerId':'gone'}");
    both.get(0).awaitJson("/api/zones/list/tasks/a", json -> json.has("workerId"));
    for (Served served : both) {
      assertThat(ids(served, "/api/zones/list/tasks?"))
          .containsExactly("a", "b", "c", "\uFFFD", "\uD83D\uDC0B");
      assertThat(ids(served, "/api/zones/list/tasks?status=cancelled,ASSIGNED"))
          .containsExactly("a", "c", "\uFFFD");
      assertThat(ids(served, "/api/zones/list/tasks?reason=MISSING_SENSOR")).containsExactly("b");
      assertThat(ids(served, "/api/zones/list/tasks?worker=w")).containsExactly("a");
      assertThat(ids(served, "/api/zones/list/workers?")).containsExactly("gone", "w");
      assertThat(ids(served, "/api/zones/list/workers?status=ONLINE")).containsExactly("w");
      assertThat(
              List.of(
                  "tasks?workerId=w",
                  "tasks?state=WAITING",
                  "tasks?status=DONE",
                  "tasks?limit=0",
                  "workers?limti=1"))
          .allMatch(query -> served.get("/api/zones/list/" + query).statusCode() == 400);
      assertThat(served.get("/api/zones/list/tasks?_=1").statusCode()).isEqualTo(200);
    }
    apply(both.get(0), "list", task("a", ",'revision':1,'assignTo':'v'"));
    apply(both.get(0), "list", "{'type':'TaskCompleted','workerId':'w','taskId':'a'}");
    assertThat(
            TestCluster.brief(
                both.get(1)
                    .awaitJson("/api/zones/list/tasks/a", any -> true)
                    .get("history")
                    .valueStream()
                    .toList(),
                "event",
                "workerId",
                "reason",
                "revision"))
        .containsExactly(
            "PUBLISHED", "ASSIGNED w", "REVISED 1", "REVOKED w REVISED", "COMPLETED w");
  }

  @Test
  void aWorkersQueueAndTheStreamFromItsLookUpMissNothing() throws Exception {
    apply(both.get(0), "resume", "{'type':'WorkerOnline','workerId':'w','onlineSeconds':9000}");
    List<JsonNode> lookUps = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      apply(both.get(0), "resume", task("t" + i, ""));
      lookUps.add(both.get(i % 2).awaitJson("/api/zones/resume/workers/w", any -> true));
    }
    for (JsonNode lookUp : lookUps) {
      Set<String> known = new HashSet<>(lookUp.get("queue").findValuesAsText("taskId"));
      try (Served.Events events =
          both.get(1).stream("?zone=resume&worker=w&from=" + lookUp.get("resumeFrom").asText())) {
        while (known.size() < 8) {
          known.add(events.next(1).get(0).get("taskId").asText());
        }
      }
      assertThat(known).containsExactlyInAnyOrder("t0", "t1", "t2", "t3", "t4", "t5", "t6", "t7");
    }
  }
}
