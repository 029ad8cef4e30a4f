package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tracker apps on a service with no token, through a worker's day. */
@Tag("external")
class TrackingIT {
  private static final Cluster CLUSTER = TestCluster.fresh();
  private static Served served;

  @BeforeAll
  static void start() {
    served =
        new Served(
            CLUSTER,
            "one",
            Served.open(Ports.anyFree()),
            TestCluster.QUICK
                .withCompletion(Settings.Completion.REPORTED)
                .withCompletionGrace(Duration.ofSeconds(1)));
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  /** Returns why the message was dropped, or "" if it was not. */
  private static String track(String link, String body) {
    HttpResponse<String> answer = served.send("POST", link, body);
    assertThat(answer.statusCode() + " " + answer.body()).isEqualTo("200 []");
    return answer.headers().firstValue("Allocator-Ignored").orElse("");
  }

  @Test
  void onlyTheFixesOfAWorkerAtWorkAreStored() {
    String link =
        served
            .postAs(
                "none",
                "/api/tokens",
                "{'zone':'a b','workerId':'w&1','scope':'position','baseUrl':''}")
            .get("link")
            .asText();
    String worker = "/api/zones/a%20b/workers/w%261";
    String event = "{'zone':'a b','workerId':'w&1','type':";

    assertThat(track(link, "lat=52.1&lon=4")).contains("not on a shift");
    assertThat(served.get(worker).statusCode()).isEqualTo(404);

    served.postAs("none", "/api/events?wait=true", event + "'WorkerOnline','onlineSeconds':600}");
    assertThat(track(link, "lat=52.15&lon=4&timestamp=" + Instant.now().minusSeconds(3600)))
        .contains("at the time of the fix");
    assertThat(track(link, "lat=52.2&lon=4")).isEmpty();
    served.awaitJson(worker, json -> json.has("position"));

    served.publish("{'zone':'a b','type':'TaskPublished','taskId':'t','durationSeconds':1}");
    served.awaitJson(worker, json -> json.has("silent"));
    assertThat(track(link, "lat=52.3&lon=4")).contains("silent");

    served.postAs("none", "/api/events?wait=true", event + "'WorkerOffline'}");
    assertThat(track(link, "lat=52.4&lon=4")).contains("not on a shift");

    assertThat(TestCluster.brief(TestCluster.awaitRecords(CLUSTER, Topic.STATUS, 1), "lat"))
        .containsExactly("52.2");
  }

  @Test
  void whatCanNeverBeUsedIsAnswered200SoThatTheAppsQueueMovesOn() {
    Map.of(
            "",
            "no position",
            "{'_type':'card','name':'Ana'}",
            "no position",
            "{'_type':'encrypted','data':'AAAA'}",
            "encryption key",
            "{'_type':'location','lat':",
            "not well-formed",
            "lat=95&lon=4",
            "lat is 95.0",
            "lat=%C3%A5%0D%0A&lon=4",
            "a number of degrees",
            "x".repeat(140_000),
            "128 KiB")
        .forEach((body, why) -> assertThat(track("/api/track?worker=v", body)).contains(why));
  }

  @Test
  void theAddressMustNameTheWorkerAndNoOtherSitesPageMaySendIt() {
    String fix = "/api/track?worker=v&lat=52&lon=4";

    assertThat(served.get("/api/track?id=v&lat=52&lon=4").body()).contains("400", "worker=ID");
    assertThat(served.get(fix).statusCode()).isEqualTo(200);
    assertThat(served.get(fix, "Sec-Fetch-Site", "cross-site").statusCode()).isEqualTo(403);
    assertThat(served.get(fix, "User-Agent", "Mozilla/5.0").statusCode()).isEqualTo(403);
  }

  @Test
  void withNoTokenNothingIsRevokedAndNoPersonIsNamed() {
    assertThat(served.send("POST", "/api/tokens/revoke", "{'workerId':'w'}").body())
        .contains("409", "nothing to revoke", "ALLOCATOR_HTTP_TOKEN");
    assertThat(served.send("POST", "/api/tokens", "{'name':'ana','role':'reader'}").body())
        .contains("409", "ALLOCATOR_HTTP_TOKEN");
  }
}
