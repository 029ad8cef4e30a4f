package allocator.http;

import static allocator.http.Served.bearer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.dispatch.settings.Settings;
import allocator.http.access.HttpProblem;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What ended, the search, reopening and invitations, on two instances and through a restart. */
@Tag("external")
class DispatchersQuestionsIT {
  private static final List<String> ZONES = List.of("a", "b", "c", "d", "e/f", "g h");
  private static final Settings SETTINGS =
      TestCluster.QUICK
          .withMode(Mode.ROUTES)
          .withSpeedKmh(36.0)
          .withCompletion(Settings.Completion.REPORTED);

  private final Cluster cluster = TestCluster.fresh();
  private final Instant morning = Instant.now().minusSeconds(3600);

  @Test
  void eitherInstanceAnswersForEveryZoneAndARestartLosesNothing() {
    JsonNode ended;
    try (Served one = start("one", SETTINGS);
        Served two = start("two", SETTINGS)) {
      for (String zone : ZONES) {
        soon(() -> post(one, zone, task("Pump-" + zone.charAt(0), "'sensors':['x']")));
      }
      soon(
          () ->
              assertThat(List.of(one, two))
                  .allMatch(
                      each -> each.service.isReady() && each.service.zones().sum(zone -> 1) > 0));
      Served owner = one.service.zones().ownerOf("a") == null ? one : two;
      Served other = owner.equals(one) ? two : one;

      haveAMorning(other);
      find(one, two);
      reopen(other);
      preview(other);
      invite(one, two);
      soon(
          () ->
              assertThat(endedIn(other))
                  .containsExactlyInAnyOrder(
                      "photo done", "missed expired", "next expired", "well~1 cancelled"));
      ended = get(other, endedPath());
      assertThat(get(owner, endedPath())).isEqualTo(ended);
      other.assertDocumented(ended, "Ended");
      copeWithSecondRelease(owner, other);
    }
    try (Served again = start("one", SETTINGS.withRetention(Duration.ofSeconds(1)))) {
      soon(() -> assertThat(get(again, endedPath())).isEqualTo(ended));
      soon(
          () ->
              assertThat(invited(again))
                  .containsExactly("bruno worker false", "anna position true", "anna worker true"));
    }
  }

  private void haveAMorning(Served served) {
    String tooSoon = "'deadline':'" + Instant.now().plusSeconds(5) + "'";
    post(
        served,
        "a",
        "'type':'WorkerOnline','workerId':'pumper','onlineSeconds':9000,'lat':45,'lon':7",
        task("photo", "'lat':45,'lon':7"),
        task("missed", tooSoon),
        task("next", "'after':'missed'"),
        task("well", "'repeatSeconds':600,'sensors':['x']"),
        task(
            "brief",
            "'repeatSeconds':600,'sensors':['x'],'repeatUntil':'"
                + Instant.now().plusSeconds(4)
                + "'"));
    soon(() -> assertThat(stateOf(served, "photo")).isEqualTo("ASSIGNED"));
    post(
        served,
        "a",
        "'type':'TaskCompleted','workerId':'pumper','taskId':'photo','result':'61 dB'");
    // An instance whose clock is ahead sent the first.
    post(
        served,
        "a",
        cancel("Pump-a") + ",'time':'" + Instant.now().plusSeconds(40) + "'",
        cancel("well"));
    soon(() -> assertThat(stateOf(served, "brief")).isEqualTo("COMPLETED"));

    soon(
        () ->
            assertThat(endedIn(served))
                .containsExactlyInAnyOrder(
                    "photo done",
                    "missed expired",
                    "next expired",
                    "Pump-a cancelled",
                    "well~1 cancelled"));
    JsonNode done = get(served, endedPath() + "&kind=done");
    assertThat(done.findValuesAsText("result")).containsExactly("61 dB");
    assertThat(done.at("/counts/expired").asInt()).isEqualTo(2);
    assertThat(get(served, "/api/ended?zone=unknown&since=" + morning).path("items")).isEmpty();
    assertThat(
            served
                .attempt("GET", "/api/ended?zone=a&since=today", "", bearer("read"))
                .path("field")
                .asText())
        .isEqualTo("since");
  }

  private static void find(Served one, Served two) {
    for (Served either : List.of(one, two)) {
      assertThat(found(either, " pUMP"))
          .containsExactly(
              "task Pump-b",
              "task Pump-c",
              "task Pump-d",
              "task Pump-e",
              "task Pump-g",
              "worker pumper",
              "task Pump-a");
      assertThat(found(either, "ELL")).containsExactly("site well");
      assertThat(found(either, "Well~")).containsExactly("task well~1");
      assertThat(found(either, "G h")).containsExactly("zone g h");
    }
    one.assertDocumented(get(one, "/api/find?text=p"), "Matches");
  }

  private static void reopen(Served served) {
    served.assertDocumented(get(served, "/api/zones/a/tasks/Pump-a"), "Task");
    assertThat(patch(served, "Pump-a", "{'priority':1}")).isEqualTo("409 ended");
    assertThat(patch(served, "Pump-a?reopen=true", "{'revision':7}")).isEqualTo("409 clash");
    assertThat(patch(served, "well~1?reopen=true", "{}")).isEqualTo("409 visit");
    assertThat(patch(served, "photo?reopen=true", "{'priority':1}")).isEqualTo("409 unchanged");
    assertThat(patch(served, "missed?reopen=true", "{}")).isEqualTo("409 hopeless deadline");
    assertThat(patch(served, "next?reopen=true", "{}")).isEqualTo("409 hopeless after");
    assertThat(patch(served, "brief?reopen=true", "{}")).isEqualTo("409 hopeless repeatUntil");
    assertThat(patch(served, "well?reopen=true", "{'repeatSeconds':null}"))
        .isEqualTo("409 rejected");

    for (int click = 0; click < 2; click++) {
      assertThat(patch(served, "Pump-a?reopen=true", "{'revision':1}")).isEqualTo("200");
    }
    assertThat(patch(served, "well?reopen=true", "{}")).isEqualTo("200");
    assertThat(patch(served, "brief?reopen=true", "{'repeatUntil':null}")).isEqualTo("200");
    assertThat(Stream.of("Pump-a", "well", "brief").map(id -> stateOf(served, id)))
        .containsOnly("WAITING");
  }

  private static void preview(Served served) {
    JsonNode preview =
        served.postAs(
            "main",
            "/api/sites?zone=air&spacing=250m&set=repeatSeconds%3D2h&set=durationSeconds%3D5m",
            "{'type':'LineString','coordinates':[[7,45],[7,45.01]]}");
    served.assertDocumented(preview, "SitePreview");
    assertThat(served.verdict("/api/zones/air", "read")).isEqualTo("404");
    assertThat(
            served
                .postAs("main", "/api/events?wait=true", preview.path("events").toString())
                .findValuesAsText("result"))
        .hasSizeGreaterThan(3)
        .containsOnly("applied");
  }

  private static void invite(Served one, Served two) {
    String ana = one.token("{'name':'ana','role':'dispatcher'}");
    one.token("{'zone':'a','workerId':'anna'}");
    two.token("{'zone':'a','workerId':'anna','scope':'position'}");
    one.token("{'zone':'a','workerId':'bruno'}");
    one.token("{'zone':'b','workerId':'carla'}");
    two.postAs(ana, "/api/tokens/revoke", "{'zone':'a','workerId':'anna'}");
    two.postAs(ana, "/api/tokens/revoke", "{'zone':'a','workerId':'bruno'}");
    two.postAs(ana, "/api/tokens", "{'zone':'a','workerId':'bruno'}");

    soon(
        () ->
            assertThat(invited(one))
                .containsExactly("bruno worker false", "anna position true", "anna worker true"));
    JsonNode list = get(one, "/api/invitations?zone=a");
    assertThat(list.findValuesAsText("by")).containsExactly("ana");
    one.assertDocumented(list, "Invitations");
  }

  /** The owner plays release 2, which has neither route. */
  private void copeWithSecondRelease(Served owner, Served other) {
    for (String path : List.of("/api/ended", "/api/find")) {
      owner.api.server.unsafe.routes.before(
          path,
          request -> {
            throw new HttpProblem(404, "no route takes this method and path");
          });
    }
    soon(() -> assertThat(endedIn(other)).contains("photo done"));
    assertThat(get(other, endedPath()).path("partial").asBoolean()).isTrue();
    soon(() -> assertThat(found(other, "photo")).containsExactly("task photo"));
    assertThat(get(other, "/api/find?text=photo").path("partial").asBoolean()).isTrue();
  }

  private Served start(String instance, Settings settings) {
    return new Served(cluster, instance, Served.guarded("main", "read"), settings);
  }

  private static void soon(ThrowingRunnable assertion) {
    await().atMost(TestCluster.PATIENCE).untilAsserted(assertion);
  }

  private static String task(String id, String fields) {
    return "'type':'TaskPublished','taskId':'" + id + "','durationSeconds':300," + fields;
  }

  private static String cancel(String id) {
    return "'type':'TaskCancelled','taskId':'" + id + "'";
  }

  private static void post(Served served, String zone, String... events) {
    String lines =
        Stream.of(events)
            .map(event -> "{'zone':'" + zone + "'," + event + "}")
            .collect(Collectors.joining("\n"));
    assertThat(served.postAs("main", "/api/events?wait=true", lines).toString())
        .doesNotContain("rejected");
  }

  private static JsonNode get(Served served, String path) {
    HttpResponse<String> answer = served.get(path, bearer("main"));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return Cli.parse(answer.body());
  }

  private static String patch(Served served, String target, String body) {
    JsonNode answer = served.attempt("PATCH", "/api/zones/a/tasks/" + target, body, bearer("main"));
    return (Served.verdictOf(answer) + " " + answer.path("field").asText()).strip();
  }

  private static String stateOf(Served served, String id) {
    return get(served, "/api/zones/a/tasks/" + id).path("state").asText();
  }

  private String endedPath() {
    return "/api/ended?zone=a&since=" + morning;
  }

  private List<String> endedIn(Served served) {
    return lines(get(served, endedPath()).path("items"), "taskId", "kind");
  }

  private static List<String> found(Served served, String text) {
    return lines(
        get(served, "/api/find?text=" + Served.encode(text)).path("matches"), "kind", "id");
  }

  private static List<String> invited(Served served) {
    return lines(
        get(served, "/api/invitations?zone=a").path("items"), "workerId", "scope", "revoked");
  }

  private static List<String> lines(JsonNode items, String... fields) {
    return items
        .valueStream()
        .map(
            item ->
                Stream.of(fields)
                    .map(field -> item.path(field).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}
