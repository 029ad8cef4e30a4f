package allocator.http;

import static allocator.http.Served.bearer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.http.access.Grantee;
import allocator.http.access.PersonToken;
import allocator.http.access.PositionToken;
import allocator.http.access.Role;
import allocator.http.access.Term;
import allocator.http.access.WorkerToken;
import allocator.streams.TestCluster;
import allocator.streams.clients.Publisher;
import allocator.wire.Cluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Every kind of token, on one guarded service. */
class TokensIT {
  private enum Kind {
    MAIN,
    READ,
    WORKER,
    OLD_WORKER,
    POSITION,
    DISPATCHER,
    READER
  }

  /** A request that these kinds get this status for, and every other kind 403. */
  private record Rule(String route, String query, String body, int status, Set<Kind> admitted) {}

  private static final Set<Kind> WRITERS = Set.of(Kind.MAIN, Kind.DISPATCHER);
  private static final Set<Kind> READERS = with(WRITERS, Kind.READ, Kind.READER);
  private static final Set<Kind> POSTERS = with(WRITERS, Kind.WORKER, Kind.OLD_WORKER);
  private static final Set<Kind> OWN_READERS = with(READERS, Kind.WORKER, Kind.OLD_WORKER);
  private static final Set<Kind> TRACKERS = with(POSTERS, Kind.POSITION);
  private static final String OWN = "?zone=z&worker=w";

  private static final List<String> OPEN_ROUTES =
      List.of(
          "GET /",
          "GET /worker",
          "GET /worker.js",
          "GET /assets/{name}",
          "GET /assets/{folder}/{name}",
          "GET /openapi.json",
          "GET /health/live",
          "GET /health/ready");

  private static final List<Rule> RULES =
      List.of(
          new Rule(
              "POST /api/events",
              "",
              "{'type':'WorkerStatus','zone':'z','workerId':'w'}",
              202,
              POSTERS),
          new Rule(
              "POST /api/events",
              "",
              "{'type':'TaskCancelled','zone':'z','taskId':'x'}",
              202,
              WRITERS),
          new Rule("GET /api/track", OWN, "", 200, TRACKERS),
          new Rule("POST /api/track", OWN, "", 200, TRACKERS),
          new Rule("POST /api/track", "?zone=z&worker=v", "", 200, WRITERS),
          new Rule("POST /api/tokens", "", "{'zone':'z','workerId':'w'}", 200, WRITERS),
          new Rule("POST /api/tokens", "", "{'workerId':'w','scope':'position'}", 200, WRITERS),
          new Rule("POST /api/tokens", "", "{'name':'bo','role':'reader'}", 200, Set.of(Kind.MAIN)),
          new Rule("POST /api/tokens/revoke", "", "{'zone':'y','workerId':'w'}", 200, WRITERS),
          new Rule("POST /api/tokens/revoke", "", "{'name':'bo'}", 200, Set.of(Kind.MAIN)),
          new Rule("PATCH /api/zones/{zone}/tasks/{id}", "", "{'priority':1}", 404, WRITERS),
          new Rule("POST /api/zones/{zone}/release", "", "", 200, WRITERS),
          new Rule("GET /api/zones/{zone}/workers/{id}", "", "", 200, OWN_READERS),
          new Rule("GET /api/zones/{zone}/workers/{id}/setup", "", "", 200, OWN_READERS),
          new Rule("GET /api/zones/{zone}/workers/{id}/way", "", "", 200, OWN_READERS),
          new Rule("GET /api/assignments/stream", OWN, "", 200, OWN_READERS),
          new Rule("GET /api/assignments/stream", "?zone=z", "", 200, READERS),
          new Rule("GET /api/outcomes/stream", OWN, "", 200, READERS),
          new Rule("GET /api/outcomes", OWN, "", 200, READERS),
          new Rule("GET /api/results", "?zone=z&receipts=tasks.0.0", "", 200, READERS),
          new Rule("GET /api/zones", "", "", 200, READERS),
          new Rule("GET /api/zones/{zone}", "", "", 200, READERS),
          new Rule("GET /api/zones/{zone}/tasks", "", "", 200, READERS),
          new Rule("GET /api/zones/{zone}/tasks/{id}", "", "", 404, READERS),
          new Rule("GET /api/zones/{zone}/workers", "?worker=w", "", 200, READERS),
          new Rule("GET /api/search", "?zone=z&id=w", "", 200, READERS),
          new Rule("GET /api/find", "?text=w", "", 200, READERS),
          new Rule("GET /api/ended", "?zone=z&since=2026-03-02T00:00Z", "", 200, READERS),
          new Rule("GET /api/invitations", "?zone=z", "", 200, WRITERS),
          new Rule(
              "POST /api/sites",
              "?zone=z&set=durationSeconds%3D5m",
              "{'type':'Point','coordinates':[7,45]}",
              200,
              WRITERS),
          new Rule("PATCH /api/zones/{zone}/tasks/{id}", "?reopen=true", "{}", 404, WRITERS),
          new Rule("GET /api/board", "?zone=z", "", 200, READERS),
          new Rule("GET /api/rejected", "", "", 200, READERS),
          new Rule("GET /api/console", "", "", 200, READERS),
          new Rule("GET /api/streets", "?south=0&west=0&north=1&east=1", "", 200, READERS),
          new Rule("GET /metrics", "", "", 200, READERS));

  private static final Cluster CLUSTER = TestCluster.fresh();
  private static final String ONLINE =
      "{'type':'WorkerOnline','zone':'z','workerId':'w','onlineSeconds':600}";
  private static Served served;
  private static String token;

  @BeforeAll
  static void start() {
    served = new Served(CLUSTER, "one", Served.guarded("main", "read"));
    token = command("--zone", "z", "--worker", "w").ok().strip();
    assertThat(status("POST", "/api/events?wait=true", ONLINE, token)).isEqualTo(200);
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  private static int status(String method, String path, String body, String bearer) {
    return served.send(method, path, body, "Authorization", "Bearer " + bearer).statusCode();
  }

  private static Set<Kind> with(Set<Kind> kinds, Kind... more) {
    return Stream.concat(kinds.stream(), Stream.of(more)).collect(Collectors.toSet());
  }

  private static Cli command(String... options) {
    return Cli.run(
        Map.of("ALLOCATOR_HTTP_TOKEN", "main\n"), new byte[0], "token", List.of(options));
  }

  /** Returns one of each kind that is made, for a worker and a person of this name. */
  private static Map<Kind, String> made(String name, Instant expiresAt) {
    Term term = new Term(expiresAt, System.currentTimeMillis());
    Grantee.OfWorker worker = new Grantee.OfWorker("z", name);
    Grantee.OfPerson person = new Grantee.OfPerson(name);
    return Map.of(
        Kind.WORKER, new WorkerToken(worker, term).sign("main"),
        Kind.OLD_WORKER, SecondReleaseTokens.sign("z", name, expiresAt, "main"),
        Kind.POSITION, new PositionToken(worker, term).sign("main"),
        Kind.DISPATCHER, new PersonToken(person, Role.DISPATCHER, term).sign("main"),
        Kind.READER, new PersonToken(person, Role.READER, term).sign("main"));
  }

  private static String verdict(String route, String query, String body, String... headers) {
    String[] parts = route.split(" ", 2);
    String path =
        parts[1]
            .replace("{zone}", "z")
            .replace("{id}", "w")
            .replace("{folder}/{name}", "worker/main.js")
            .replace("{name}", "style.css");
    return Served.verdictOf(served.attempt(parts[0], path + query, body, headers));
  }

  private static String verdict(Rule rule, String... headers) {
    return verdict(rule.route, rule.query, rule.body, headers);
  }

  private static String[] basic(String password) {
    return new String[] {
      "Authorization",
      "Basic " + Base64.getEncoder().encodeToString(("me:" + password).getBytes(UTF_8))
    };
  }

  @Test
  void everyKindOfTokenGetsFromEveryRouteWhatTheTableSays() {
    assertThat(Stream.concat(OPEN_ROUTES.stream(), RULES.stream().map(Rule::route)).distinct())
        .as("each route needs a rule")
        .containsExactlyInAnyOrderElementsOf(served.routes());
    Instant later = Instant.now().plusSeconds(3600);
    Map<Kind, String> good = new HashMap<>(made("w", later));
    good.putAll(Map.of(Kind.MAIN, "main", Kind.READ, "read"));
    assertThat(good).containsOnlyKeys(Kind.values());
    Map<String, Map<Kind, String>> ended =
        Map.of("expired", made("w", Instant.now().minusSeconds(2)), "revoked", made("gone", later));
    served.postAs("main", "/api/tokens/revoke", "{'zone':'z','workerId':'gone'}");
    served.postAs("main", "/api/tokens/revoke", "{'name':'gone'}");

    for (Rule rule : RULES) {
      assertThat(verdict(rule)).as("no token on %s", rule).isEqualTo("401");
      good.forEach(
          (kind, text) ->
              assertThat(verdict(rule, bearer(text)))
                  .as("%s on %s", kind, rule)
                  .isEqualTo(rule.admitted.contains(kind) ? "" + rule.status : "403"));
      ended.forEach(
          (cause, tokens) ->
              tokens.forEach(
                  (kind, text) ->
                      assertThat(verdict(rule, bearer(text)))
                          .as("%s %s on %s", cause, kind, rule)
                          .isEqualTo("401 " + cause)));
    }
    List<String> all = new ArrayList<>(good.values());
    ended.values().forEach(tokens -> all.addAll(tokens.values()));
    for (String route : OPEN_ROUTES) {
      assertThat(all)
          .as(route)
          .allMatch(text -> verdict(route, "", "", bearer(text)).equals("200"));
    }
  }

  @Test
  void theSecondReleaseAcceptsAWorkersTokenAndNoNewKind() {
    made("w", Instant.now().plusSeconds(60))
        .forEach(
            (kind, text) ->
                assertThat(SecondReleaseTokens.accepts(text, "main"))
                    .as(kind.name())
                    .isEqualTo(kind == Kind.WORKER || kind == Kind.OLD_WORKER));
  }

  @Test
  void theConsoleLearnsWhoAPersonIs() {
    JsonNode made = served.postAs("main", "/api/tokens", "{'name':'Åsa/1','role':'dispatcher'}");
    served.assertDocumented(made, "PersonToken");
    assertThat(Instant.parse(made.get("expiresAt").asText()))
        .isAfter(Instant.now().plus(Duration.ofDays(29)));
    JsonNode dispatcher =
        Cli.parse(served.get("/api/console", bearer(made.get("token").asText())).body());
    served.assertDocumented(dispatcher, "Console");

    assertThat(dispatcher.toString())
        .contains("\"mayWrite\":true,\"name\":\"Åsa/1\",\"role\":\"dispatcher\"");
    assertThat(
            served
                .get(
                    "/api/console",
                    bearer(command("--name", "ben", "--role", "reader").ok().strip()))
                .body())
        .contains("\"mayWrite\":false,\"name\":\"ben\",\"role\":\"reader\"");
    assertThat(served.get("/api/console", bearer("main")).body()).doesNotContain("name", "role");
  }

  @Test
  void aWishThatMakesNoSenseIsRefusedWithTheFix() {
    Map.of(
            "tokens {'name':'ana'}", "role is missing; expected dispatcher or reader",
            "tokens {'role':'reader'}", "name is ''",
            "tokens {'name':'ana','role':'reader','workerId':'w'}", "'workerId' does not belong",
            "tokens {'workerId':'w','scope':'all'}", "expected worker or position",
            "tokens/revoke {'zone':'z'}", "workerId is ''",
            "tokens/revoke {'workerId':'w','scope':'position'}", "'scope' does not belong",
            "tokens/revoke []", "with zone and workerId, or with name")
        .forEach(
            (request, words) -> {
              String[] parts = request.split(" ", 2);
              assertThat(served.send("POST", "/api/" + parts[0], parts[1], bearer("main")).body())
                  .contains("400", words);
            });
    command().fails(2, "--worker, or with --name and --role");
    command("--name", "ana").fails(2, "dispatcher or reader");
    command("--name", "ana", "--role", "reader", "--worker", "w").fails(2, "no --worker");
    command("--worker", "w", "--scope", "all").fails(2, "worker or position");
  }

  @Test
  void aForwardersNameInTheSettingsDoesNotSpoilAWorkersToken() {
    Map<String, String> settings = Map.of("ALLOCATOR_HTTP_TOKEN", "main", "ALLOCATOR_NAME", "hook");
    String text = Cli.run(settings, new byte[0], "token", "--zone", "z", "--worker", "w").ok();

    assertThat(served.verdict("/api/zones/z/workers/w", text.strip())).isEqualTo("200");
  }

  @Test
  void aRevocationEndsWhatCameBeforeItAndNothingAfterWhateverTheClocksSay() throws Exception {
    String wish = "{'zone':'z','workerId':'skewed'}";
    String before = served.token(wish);
    String ahead = Instant.now().plusSeconds(3600).toString();
    try (Producer<byte[], byte[]> fromALaterReleaseWithAFastClock = Publisher.producer(CLUSTER)) {
      for (List<String> record :
          List.of(
              List.of("invitation/worker/z/w", "of a kind to come"),
              List.of(
                  "revocation/worker/z/skewed",
                  "{\"version\":2,\"more\":1,\"time\":\"" + ahead + "\"}"))) {
        fromALaterReleaseWithAFastClock
            .send(
                new ProducerRecord<>(
                    CLUSTER.prefix() + "allocator-access",
                    record.get(0).getBytes(UTF_8),
                    record.get(1).getBytes(UTF_8)))
            .get();
      }
    }
    String between = served.token(wish);
    assertThat(served.verdict("/api/track", before)).isEqualTo("401 revoked");
    assertThat(served.verdict("/api/track", between)).isEqualTo("200");

    served.assertDocumented(served.postAs("main", "/api/tokens/revoke", wish), "Revoked");

    assertThat(served.verdict("/api/track", between)).isEqualTo("401 revoked");
    assertThat(served.verdict("/api/track", served.token(wish))).isEqualTo("200");
    assertThat(served.verdict("/api/track", token)).isEqualTo("200");
  }

  @Test
  void eachTrackerAppMovesItsWorkerByTheTimeOfTheFix() {
    served.postAs("main", "/api/events?wait=true", ONLINE.replace("'w'", "'van'"));
    JsonNode made =
        served.postAs("main", "/api/tokens", "{'zone':'z','workerId':'van','scope':'position'}");
    assertThat(made.get("link").asText()).isEqualTo(served.url("/api/track"));
    String id = made.get("token").asText();
    long t = Instant.now().getEpochSecond() - 600;

    assertMoves(
        served.send(
            "POST",
            "/api/track",
            "{'_type':'location','lat':52.001,'lon':4,'tst':" + t + "}",
            basic(id)),
        52.001,
        t);
    assertMoves(
        served.get("/api/track?id=" + id + "&lat=52.002&lon=4&timestamp=" + (t + 60)),
        52.002,
        t + 60);
    assertMoves(
        served.send(
            "POST",
            "/api/track",
            "id=" + id + "&lat=52.003&lon=4&timestamp=" + (t + 120),
            "Content-Type",
            "application/x-www-form-urlencoded"),
        52.003,
        t + 120);
    assertMoves(
        served.send(
            "POST",
            "/api/track",
            "{'device_id':'%s','location':{'timestamp':'%s','coords':{'latitude':52.004,'longitude':4}}}"
                .formatted(id, Instant.ofEpochSecond(t + 180))),
        52.004,
        t + 180);
  }

  private static void assertMoves(HttpResponse<String> answer, double lat, long epochSecond) {
    assertThat(answer.statusCode() + " " + answer.body()).isEqualTo("200 []");
    assertThat(answer.headers().firstValue("Allocator-Ignored")).isEmpty();
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(served.get("/api/zones/z/workers/van", bearer("read")).body())
                    .contains(
                        "\"time\":\"" + Instant.ofEpochSecond(epochSecond) + "\",\"lat\":" + lat));
  }

  @Test
  void aPasswordOrADeviceIdMayOnlyBeAPositionToken() {
    String position =
        command("--zone", "z", "--worker", "lost", "--scope", "position").ok().strip();
    assertThat(verdict("GET /api/track", "?id=" + position, "", basic("the proxy's")))
        .isEqualTo("200");
    for (String stronger : List.of("main", "read", token)) {
      assertThat(verdict("GET /api/track", OWN + "&id=" + stronger, "")).isEqualTo("403");
      assertThat(verdict("GET /api/track", OWN, "", basic(stronger))).isEqualTo("403");
    }
    assertThat(verdict("GET /api/zones", "", "", basic("main"))).isEqualTo("401");
    HttpResponse<String> mistyped = served.get("/api/track?id=" + position + "x");
    assertThat(mistyped.body()).contains("401").doesNotContain(position.substring(0, 20));
    assertThat(mistyped.headers().firstValue("WWW-Authenticate").orElseThrow()).startsWith("Basic");

    served.postAs("main", "/api/tokens/revoke", "{'zone':'z','workerId':'lost'}");

    assertThat(verdict("GET /api/track", "?id=" + position, "")).isEqualTo("401 revoked");
    assertThat(verdict("POST /api/track", "", "", basic(position))).isEqualTo("401 revoked");
  }

  @Test
  void aWorkersServesNoOtherWorkerZoneOrKindOfEvent() {
    for (String event :
        List.of(
            ONLINE.replace("'w'", "'v'"),
            ONLINE.replace("'z'", "'y'"),
            "{'type':'TaskCancelled','zone':'z','taskId':'w'}")) {
      assertThat(status("POST", "/api/events", ONLINE + event, token)).isEqualTo(403);
    }
    assertThat(
            List.of(
                "zones/z/workers/v",
                "zones/y/workers/w",
                "assignments/stream",
                "assignments/stream?zone=z&worker=v",
                "assignments/stream?worker=w",
                "outcomes/stream?zone=z&worker=w"))
        .allMatch(path -> status("GET", "/api/" + path, "", token) == 403);
    assertThat(status("POST", "/api/tokens", "{'workerId':'w'}", "read")).isEqualTo(403);
  }

  @Test
  void aTasksHistoryNamesThePeopleWhoseTokensChangedIt() {
    Function<String, String> tokenOf =
        name -> command("--name", name, "--role", "dispatcher").ok().strip();
    served.postAs(
        tokenOf.apply("cleo"),
        "/api/events?wait=true",
        "{'type':'TaskPublished','zone':'named','taskId':'t','durationSeconds':60}");

    HttpResponse<String> edited =
        served.send(
            "PATCH",
            "/api/zones/named/tasks/t",
            "{'priority':9}",
            "Authorization",
            "Bearer " + tokenOf.apply("dan"));

    assertThat(Cli.parse(edited.body()).path("history").findValuesAsText("by"))
        .containsExactly("cleo", "dan");
  }

  @Test
  void anAlteredOrForeignOneFails() {
    String[] parts = token.split("\\.", -1);
    String other =
        WorkerToken.lasting("z", "v", Duration.ofHours(1)).sign("main").split("\\.", -1)[1];
    String unsigned =
        Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8));

    assertThat(
            List.of(
                WorkerToken.lasting("z", "w", Duration.ofHours(1)).sign("read"),
                parts[0] + "." + other + "." + parts[2],
                unsigned + "." + parts[1] + ".",
                token.substring(0, token.length() - 4),
                "a.b.c"))
        .allMatch(bad -> status("GET", "/api/zones/z/workers/w", "", bad) == 401);
  }

  @Test
  void aWorkersCookieOpensItsStreamAloneAndTheStreamEndsWithIt() throws Exception {
    JsonNode made =
        Cli.parse(
            served
                .send(
                    "POST",
                    "/api/tokens",
                    "{'zone':'z','workerId':'w','expiresSeconds':8}",
                    "Authorization",
                    "Bearer main")
                .body());
    served.assertDocumented(made, "Invitation");
    String cookie =
        served
            .get("/api/zones/z/workers/w", "Authorization", "Bearer " + made.get("token").asText())
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow()
            .split(";", -1)[0];

    assertThat(served.get("/api/zones/z/workers/w", "Cookie", cookie).statusCode()).isEqualTo(401);
    assertThat(served.post(ONLINE, "Cookie", cookie).statusCode()).isEqualTo(401);
    assertThat(served.get("/api/assignments/stream?zone=z&worker=w", "Cookie", cookie).body())
        .contains("heartbeat");
  }
}
