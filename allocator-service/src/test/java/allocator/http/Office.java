package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.List;

/** The dispatcher's side of a browser test: one zone, reached with the main token. */
record Office(Served served, String zone) {
  static final String TOKEN = "main-secret";
  static final Settings ROUTES =
      TestCluster.QUICK
          .withMode(Mode.ROUTES)
          .withSpeedKmh(30.0)
          .withCompletion(Settings.Completion.REPORTED);

  private static final String[] AS_MAIN = {"Authorization", "Bearer " + TOKEN};

  /** Posts an event of this zone, whose further fields are written with single quotes. */
  JsonNode post(String type, String fields) {
    return send(
            "POST",
            "/api/events?wait=true",
            "{'type':'" + type + "','zone':'" + zone + "'," + fields + "}")
        .at("/results/0");
  }

  void publish(String taskId, int seconds, String fields) {
    JsonNode verdict =
        post(
            "TaskPublished",
            "'taskId':'"
                + taskId
                + "','durationSeconds':"
                + seconds
                + (fields.isEmpty() ? "" : "," + fields));
    assertThat(verdict.path("result").asText()).as("%s", verdict).isEqualTo("applied");
  }

  void cancel(String taskId) {
    post("TaskCancelled", "'taskId':'" + taskId + "'");
  }

  /** Returns the status, which is 409 for a task that has ended. */
  int edit(String taskId, String fields) {
    return served
        .send(
            "PATCH",
            "/api/zones/" + zone + "/tasks/" + Served.encode(taskId),
            "{" + fields + "}",
            AS_MAIN)
        .statusCode();
  }

  String link(String workerId, int seconds) {
    return send(
            "POST",
            "/api/tokens",
            "{'zone':'"
                + zone
                + "','workerId':'"
                + workerId
                + "','expiresSeconds':"
                + seconds
                + "}")
        .path("link")
        .asText();
  }

  JsonNode send(String method, String path, String body) {
    HttpResponse<String> answer = served.send(method, path, body, AS_MAIN);
    assertThat(answer.statusCode()).as(answer.body()).isBetween(200, 202);
    return Cli.parse(answer.body());
  }

  /** Returns a look-up under this zone, or the problem that answers it. */
  JsonNode get(String path) {
    return Cli.parse(served.get("/api/zones/" + zone + path, AS_MAIN).body());
  }

  JsonNode task(String taskId) {
    return get("/tasks/" + Served.encode(taskId));
  }

  JsonNode worker(String workerId) {
    return get("/workers/" + Served.encode(workerId));
  }

  /** Asks until the look-up has that value at that JSON pointer. */
  JsonNode awaitAt(String path, String pointer, Object value) {
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () -> {
              JsonNode json = get(path);
              assertThat(json.at(pointer).asText()).as("%s", json).isEqualTo(value.toString());
            });
    return get(path);
  }

  /** Returns such as "REVOKED ana" for each line of a task's history. */
  List<String> history(String taskId) {
    return task(taskId)
        .path("history")
        .valueStream()
        .map(line -> (line.path("event").asText() + " " + line.path("workerId").asText()).strip())
        .toList();
  }
}
