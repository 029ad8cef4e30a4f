package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.streams.OutputWriter;
import allocator.streams.TestCluster;
import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.Retention;
import allocator.streams.clients.TopicSetUp;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Exports, tails and retention. The tests share a service, each with zones of its own. */
class ExportIT {
  private static final Cluster CLUSTER = TestCluster.fresh();
  private static Served served;
  private static OutputWriter outcomes;

  @BeforeAll
  static void start() {
    served = new Served(CLUSTER);
    outcomes = new OutputWriter(CLUSTER, Topic.OUTCOMES);
    outcomes.abort(ended("Zoë", "aborted", "09:00", "'status':'CANCELLED'"));
    outcomes.commit(
        ended("Zoë", "gone", "10:00", "'status':'EXPIRED','reason':'NO_WORKER'"),
        ended(
            "Zoë",
            "pier~1",
            "11:00",
            "'status':'COMPLETED','seriesId':'pier','lat':-33.5,'lon':-70.25,'payload':'@a,\\nb',"
                + "'workers':["
                + work("ana", "'result':'=1+1','lat':-33.75,'lon':-70.5,'metersAway':12")
                + "]"));
    awaitRows("zone=Zo%C3%AB", 2);
  }

  @AfterAll
  static void stop() {
    outcomes.close();
    served.close();
  }

  @Test
  void theRowsComeInTimeOrderInEachFormat() {
    List<JsonNode> rows = awaitRows("zone=Zo%C3%AB&since=&until=&format=", 2);
    assertThat(TestCluster.brief(rows, "taskId", "result")).containsExactly("pier~1 =1+1", "gone");
    rows.forEach(row -> served.assertDocumented(row, "Row"));

    HttpResponse<String> csv = served.get("/api/outcomes?zone=Zo%C3%AB&format=csv");
    assertThat(csv.headers().firstValue("Content-Length"))
        .hasValue(String.valueOf(csv.body().getBytes(UTF_8).length));
    assertThat(csv.body())
        .isEqualTo(tail("outcomes", "--zone", "Zoë", "--format", "csv").ok())
        .isEqualTo(
            """
            time,zone,taskId,seriesId,revision,status,reason,workerId,plannedStart,start,end,\
            assumed,late,result,lat,lon,metersAway,taskLat,taskLon,value,payload,deadline,\
            publishedAt,readings
            2026-03-02T09:30:00Z,Zoë,pier~1,pier,0,COMPLETED,,ana,2026-03-02T09:00:00Z,\
            2026-03-02T09:01:00Z,2026-03-02T09:30:00Z,false,false,'=1+1,-33.75,-70.5,12.0,\
            -33.5,-70.25,1.0,"'@a,
            b",,,1
            2026-03-02T10:00:00Z,Zoë,gone,,0,EXPIRED,NO_WORKER,,,,,false,false,,,,,,,,,,,1
            """);

    JsonNode features =
        Cli.parse(served.get("/api/outcomes?zone=Zo%C3%AB&format=geojson").body()).get("features");
    assertThat(features.findValues("properties")).isEqualTo(rows);
    assertThat(features.at("/0/geometry/coordinates")).hasToString("[-70.5,-33.75]");
    assertThat(features.at("/1/geometry").isNull()).isTrue();
    assertThat(Cli.parse(served.get("/api/outcomes?zone=no&format=geojson").body()).get("features"))
        .isEmpty();
  }

  @Test
  void aPeriodHoldsItsFirstMomentAndNotItsLast() {
    assertThat(awaitRows("zone=Zo%C3%AB&until=2026-03-02T11:00:00+01:00", 1).get(0).get("taskId"))
        .hasToString("\"pier~1\"");
    assertThat(awaitRows("zone=Zo%C3%AB&since=2026-03-02T10:00:00Z", 1).get(0).get("taskId"))
        .hasToString("\"gone\"");
  }

  @Test
  void tailSelectsRecordsAndEndsOnceItsPeriodHasPassed() {
    List<String> zone = List.of("outcomes", "--zone", "Zoë", "--format", "jsonl");
    assertThat(TestCluster.brief(tail(zone, "--until", "2026-03-02T11:00Z").jsonLines(), "taskId"))
        .containsExactly("gone");
    Cli ofSite =
        tail(zone, "--since", "2026-03-02T10:00Z", "--until", Instant.now(), "--task", "pier");
    assertThat(TestCluster.brief(ofSite.jsonLines(), "taskId")).containsExactly("pier~1");
  }

  @Test
  void aBadQueryOrOptionNamesItsFix() {
    assertRefused("since=yesterday", "since is 'yesterday'; expected an ISO 8601 time");
    assertRefused("since=2026-03-02Z&until=2026-03-01Z", "not before since");
    assertRefused("format=xml", "expected jsonl, csv or geojson");
    assertRefused("untill=2026-03-02Z", "did you mean 'until'");
    assertRefused("from=2026-03-02Z", "give 'since' and 'until'");
    tail("--since", "2026-03-02").fails(2, "--since is '2026-03-02'", "add Z or an offset");
    tail("rounds", "--format", "csv").fails(2, "table or jsonl for rounds");
    Cli.run("serve", "--outcomes-retention", "0").fails(2, "outcomes-retention", "such as 90d");
  }

  @Test
  void aLateDeclineTakesAnAssumedRowOutBeforeTheTaskEndsAgain() {
    served.publish(
        "{'type':'WorkerOnline','zone':'live','workerId':'w','onlineSeconds':600}",
        "{'type':'TaskPublished','zone':'live','taskId':'t','durationSeconds':1}");
    assertThat(TestCluster.brief(awaitRows("zone=live", 1), "workerId", "assumed"))
        .containsExactly("w true");

    served.publish("{'type':'TaskDeclined','zone':'live','taskId':'t','workerId':'w'}");
    assertThat(awaitRows("zone=live", 0)).isEmpty();
  }

  @Test
  void hugeOutcomesAreExportedAndClientsThatLeaveGiveTheirPlacesBack() throws IOException {
    String lateResults =
        IntStream.range(0, 300)
            .mapToObj(i -> work("w" + i, "'result':'" + "x".repeat(4096) + "'"))
            .collect(joining(",", "'status':'CANCELLED','lateResults':[", "]"));
    IntStream.range(0, 8)
        .forEach(i -> outcomes.commit(ended("big", "t" + i, "12:00", lateResults)));
    outcomes.commitRubbish("big");
    awaitRows("zone=big", 2_400);

    try (Socket unusedOne = stall();
        Socket unusedTwo = stall()) {
      HttpResponse<String> third = served.get("/api/outcomes");
      assertThat(third.statusCode()).isEqualTo(503);
      assertThat(third.body()).contains("2 exports already");
    }

    awaitRows("zone=big&worker=w7", 8);
    assertThat(
            served.get("/api/outcomes?zone=no").headers().allValues("Allocator-Unreadable-Records"))
        .containsExactly("1");
  }

  @Test
  void aNewTopicGetsItsRetentionAndAShorterOneIsNamed() {
    Retention longer = new Retention(Duration.ofDays(91), Duration.ofDays(31));
    Cluster other = TestCluster.fresh();
    try (Admin admin = Admins.connect(CLUSTER)) {
      assertThat(Retention.DEFAULT.shortfalls(CLUSTER, admin)).isEmpty();
      assertThat(longer.shortfalls(CLUSTER, admin))
          .satisfiesExactly(
              line -> assertThat(line).contains("for 90d, but --outcomes-retention is 91d"),
              line -> assertThat(line).contains("for 30d", "retention.ms=2678400000"));
      assertThat(longer.shortfalls(other, admin))
          .as("of topics that cannot be described")
          .isEmpty();

      Retention brief = new Retention(Duration.ofHours(36), Duration.ofDays(2));
      TopicSetUp.run(new OwnTopics(other), 1, brief, admin);
      TopicSetUp.make(new OwnTopics(other), Topic.OUTCOMES, 1, brief, admin);
      await()
          .untilAsserted(
              () ->
                  assertThat(longer.shortfalls(other, admin).toString())
                      .contains("for 36h", "for 2d"));
    }
  }

  /** Starts an export that is too large for the sockets' buffers, and reads no more of it. */
  private static Socket stall() {
    return await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> {
              Socket socket = served.raw("GET /api/outcomes?zone=big HTTP/1.1\nHost: 127.0.0.1");
              if (!new String(socket.getInputStream().readNBytes(12), UTF_8).endsWith("200")) {
                socket.close();
              }
              return socket;
            },
            socket -> !socket.isClosed());
  }

  private static List<JsonNode> awaitRows(String query, int count) {
    return await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> served.get("/api/outcomes?" + query),
            answer -> answer.statusCode() == 200 && answer.body().lines().count() == count)
        .body()
        .lines()
        .map(Cli::parse)
        .toList();
  }

  private static void assertRefused(String query, String words) {
    HttpResponse<String> answer = served.get("/api/outcomes?" + query);
    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains(words);
  }

  private static Cli tail(Object... args) {
    return Cli.run("tail", List.of(args), TestCluster.flags(CLUSTER));
  }

  private static String ended(String zone, String task, String clock, String fields) {
    return String.format(
        "{'type':'TaskEnded','zone':'%s','taskId':'%s','time':'2026-03-02T%s:00Z',%s}",
        zone, task, clock, fields);
  }

  private static String work(String worker, String fields) {
    return String.format(
        "{'workerId':'%s','plannedStart':'2026-03-02T09:00:00Z','start':'2026-03-02T09:01:00Z',"
            + "'end':'2026-03-02T09:30:00Z',%s}",
        worker, fields);
  }
}
