package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.embedded.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Runs every shell block of every guide on the package, and checks what the page promises. */
@DisabledOnOs(OS.WINDOWS)
class GuidesIT {
  /** These runs are too short for the optimising compiler to pay. */
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  private static Installation installed;

  private final String http = String.valueOf(Ports.anyFree());
  private final String kafka = String.valueOf(Ports.anyFree());
  private final String registry = String.valueOf(Ports.anyFree());
  private final String webhook = String.valueOf(Ports.anyFree());

  @BeforeAll
  static void unpack() throws Exception {
    installed = Installation.unpack();
  }

  @Test
  void aDayIsEvaluatedAndAFleetIsSizedWithNoBroker() throws Exception {
    Guide guide = new Guide("evaluate");
    Map<String, String> environment = Map.of("JAVA_OPTS", QUICK_START);

    assertThat(installed.run(guide.next(), environment))
        .containsPattern("8 +with extensions +96\\b")
        .containsPattern("4 +with extensions +(?!96)\\d+");
    assertThat(installed.run(guide.next(), environment)).contains("expiredNoCapacity");
    assertThat(installed.run(guide.next(), environment)).contains("whale", "greedy", "*");
    assertThat(installed.run(guide.next(), environment)).contains("shareOnTimeMargin");
    assertThat(installed.run(guide.next(), environment)).contains("outlasted the battery");
    assertThat(installed.run(guide.last(), environment)).contains("ELASTIC", "meanWaitMinutes");
    assertThat(List.of("fleet.html", "roster.html", "routes.html", "day.html"))
        .allSatisfy(report -> assertThat(installed.folder().resolve(report)).isNotEmptyFile());
  }

  @Test
  void dronesAreCalledHomeAndServeMoreAsOneZone() throws Exception {
    Guide guide = new Guide("drones");
    Map<String, String> environment = Map.of("JAVA_OPTS", QUICK_START);

    assertThat(installed.run(guide.next(), environment)).contains("RECHARGE", "BREAK");
    assertThat(installed.run(guide.next(), environment)).containsPattern("served +73\\b");
    assertThat(installed.run(guide.last(), environment))
        .containsPattern("served +80\\b")
        .doesNotContain("warning");
  }

  /** The guides build on each other, so they share a service and its one restart. */
  @Test
  @Tag("external")
  void aFleetIsDispatchedSurveyedFollowedAndRestored() throws Exception {
    Guide dispatch = new Guide("dispatch");
    Guide operate = new Guide("operate");
    try (Launched service = serve(dispatch.next())) {
      List<String> decisions = sendAVanOut(dispatch);
      runACampaign(new Guide("campaign"));
      subscribe(new Guide("subscribe"));
      inspect(operate, decisions);
      stop(service);
    }
    run(operate.next());
    run(operate.last());

    try (Launched forPhones = serve(dispatch.last())) {
      String token = StringUtils.substringBetween(forPhones.output(), "token: ", "\n");
      String withToken = "curl -s -H 'Authorization: Bearer " + token + "' localhost:8080";
      awaitAnswer(
          withToken + "/api/zones/default/workers/van-1", "\"queue\":[{\"taskId\":\"market\"");
      assertThat(run(withToken + "/api/tokens -d '{\"workerId\": \"van-2\"}'"))
          .contains("https://fleet.example.org/worker#");
      assertThat(run("curl -s localhost:8080/api/zones")).contains("\"status\":401");
    }
  }

  /** Returns the decisions that a subscriber saw. */
  private List<String> sendAVanOut(Guide guide) throws Exception {
    try (Launched stream = follow(guide.next(), Map.of()).awaitOutput("id: ")) {
      assertThat(run(guide.next())).contains("{\"accepted\":4}");
      stream.awaitOutput("bridge.*travelSeconds");
      awaitAnswer(guide.next(), "\"tentative\":[{\"taskId\":\"market\"", "\"taskId\":\"park\"");
      assertThat(run(guide.next())).contains("{\"accepted\":1}");
      stream.awaitOutput("market.*\n");
      assertThat(run(guide.next())).contains("\"priority\":9", "van-2, who is not online");
      return stream
          .output()
          .lines()
          .filter(line -> line.startsWith("data: "))
          .map(line -> line.substring("data: ".length()))
          .toList();
    }
  }

  private void runACampaign(Guide guide) throws Exception {
    assertThat(run(guide.next())).contains("Made 23 sites");
    assertThat(run(guide.next()))
        .contains("95% fresh is that of 2, with 100.0%")
        .doesNotContain("warning");
    assertThat(run(guide.next())).contains("published 23 events", "published 2 events");
    awaitAnswer(guide.next(), "\"queue\":[{\"taskId\":\"school~1\"", "Measure at the gate");
    assertThat(run(guide.next())).contains("\"result\":\"applied\"");
    awaitAnswer(guide.next(), "\"fresh\":true", "61.4 dB", "school~2 is tentatively planned");
    awaitAnswer(guide.next(), "time,zone,taskId,seriesId", "school~1,school,", ",61.4 dB,45.0111,");
    assertThat(run(guide.last())).contains("\"result\":\"applied\"");
    awaitAnswer("curl -s localhost:8080/api/zones/survey", "\"sites\":22");

    run(
        """
        ./allocator sites examples/campaign/area.geojson --spacing 250m --set zone=survey --set repeatSeconds=2h \\
          --set durationSeconds=5m --set revision=1 --set repeatUntil=5s | ./allocator publish -
        """);
    awaitAnswer("curl -s localhost:8080/api/zones/survey", "\"waitingTasks\":0");
  }

  private void subscribe(Guide guide) throws Exception {
    String idOfTheBridge;
    try (Launched stream = follow(guide.next(), Map.of()).awaitOutput("(?s)bridge.*market")) {
      String upToTheBridge = StringUtils.substringBefore(stream.output(), "\ndata: ");
      idOfTheBridge = StringUtils.substringAfterLast(upToTheBridge, "id: ");
    }
    try (Launched resumed = follow(guide.next(), Map.of("LAST_ID", idOfTheBridge))) {
      assertThat(resumed.awaitOutput("market").output()).doesNotContain("bridge");
    }
    Files.createSymbolicLink(
        installed.folder().resolve("examples/javascript/node_modules"),
        Cli.example("javascript/node_modules"));
    assertThat(run(guide.next()))
        .contains("photo is assigned to van-1", "photo has ended: COMPLETED");

    Map<String, String> environment = new HashMap<>(ofClients());
    environment.put(
        "ALLOCATOR_WEBHOOK_SECRET", run(guide.next() + "echo $ALLOCATOR_WEBHOOK_SECRET").strip());
    try (Launched receiver = follow(guide.next(), environment).awaitOutput("listening");
        Launched unused = follow(guide.last(), environment).awaitReady()) {
      receiver.awaitOutput("photo has ended: COMPLETED");
    }
  }

  private void inspect(Guide guide, List<String> decisions) throws Exception {
    assertThat(run(guide.next())).contains("UP").containsPattern("allocator_online_workers [1-9]");
    assertThat(run(guide.next())).contains("\"result\":\"rejected\"");
    awaitAnswer(guide.next(), "worker 'van-9' never has");
    assertThat(run(guide.next()).lines().filter(line -> line.startsWith("{")))
        .containsExactlyElementsOf(decisions);
  }

  /**
   * With one partition the tasks arrive in order, so the bridge is first wherever a round falls.
   */
  private Launched serve(String block) throws IOException {
    return installed
        .start(
            onOurPorts(block),
            Map.of(
                "ALLOCATOR_HTTP_PORT", http,
                "ALLOCATOR_KAFKA_PORT", kafka,
                "ALLOCATOR_REGISTRY_PORT", registry,
                "ALLOCATOR_PARTITIONS", "1",
                "ALLOCATOR_WINDOW", "200ms",
                "JAVA_OPTS", QUICK_START))
        .awaitReady();
  }

  /** Signals the service itself, whether or not the shell has replaced itself with it. */
  private static void stop(Launched service) throws InterruptedException {
    service.process.children().findAny().orElse(service.process.toHandle()).destroy();
    service.awaitExit();
  }

  private Launched follow(String block, Map<String, String> environment) throws IOException {
    return installed.start(onOurPorts(block), environment);
  }

  private String run(String block) throws Exception {
    return installed.run(onOurPorts(block), ofClients());
  }

  private Map<String, String> ofClients() {
    return Map.of(
        "ALLOCATOR_BOOTSTRAP_SERVER", "127.0.0.1:" + kafka,
        "ALLOCATOR_SCHEMA_REGISTRY", "http://127.0.0.1:" + registry,
        "JAVA_OPTS", QUICK_START);
  }

  /** Repeats a look-up until the zone has got that far. */
  private void awaitAnswer(String block, String... parts) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(run(block)).contains(parts));
  }

  /** Also keeps the service on loopback, since a test should open no port to the network. */
  private String onOurPorts(String block) {
    return StringUtils.replaceEach(
        block,
        new String[] {":8080", ":9092", ":8081", ":8090", "0.0.0.0"},
        new String[] {":" + http, ":" + kafka, ":" + registry, ":" + webhook, "127.0.0.1"});
  }
}
