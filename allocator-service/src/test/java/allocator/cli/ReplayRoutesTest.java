package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Routes mode in replay, compare and simulate, and its fields in a log. */
class ReplayRoutesTest {
  private static final String LOG =
      """
      type,time,workerId,onlineSeconds,speedKmh,startsAt,endLat,endLon,taskId,durationSeconds,notBefore,value,lat,lon,freeAt
      WorkerOnline,2026-03-02T08:00:00Z,w,2000,36,2026-03-02T09:00:00Z,0,0,,,,,0,0,
      TaskPublished,2026-03-02T08:00:00Z,,,,,,,a,600,2026-03-02T09:10:00Z,2.5,0.0089,0,
      TaskPublished,2026-03-02T08:00:00Z,,,,,,,b,60,,,3,0,
      WorkerStatus,2026-03-02T08:30:00Z,w,,,,,,,,,,,,2026-03-02T09:10:00Z
      """;

  private static Cli replay(String log, Object... options) {
    return Cli.piping(log, "replay", "-", List.of(options));
  }

  @Test
  void everyNewFieldIsReadFromATableAndTheFiguresCountTravelAndValue() {
    JsonNode assigned = replay(LOG, "--mode", "routes", "--format", "jsonl").jsonLines().get(0);
    JsonNode figures = replay(LOG, "--mode", "routes", "--format", "json").json();

    assertThat(TestCluster.brief(List.of(assigned), "taskId", "start", "travelSeconds", "lat"))
        .containsExactly("a 2026-03-02T09:11:39Z 99 0.0089");
    assertThat(
            TestCluster.brief(
                List.of(figures),
                "shareServed",
                "valueServed",
                "meanTravelMinutes",
                "meanWaitMinutes",
                "meanEfficiency"))
        .containsExactly("0.5 2.5 1.65 1.65 0.399");
  }

  @Test
  void fillModeNamesThePlaceButNoTravelAndWarnsOnceOfWhatItDoesNotUse() {
    Cli run = replay(LOG, "--format", "jsonl");

    assertThat(run.jsonLines())
        .allMatch(event -> event.has("lat") && !event.has("travelSeconds"))
        .hasSize(2);
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .contains("speedKmh, endLat, endLon, value", "--mode routes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'value':'high'", "'value':0", "'value':{'a':1}", "'speedKm':3"})
  void whatRelease1PassedOverIsAnErrorOnlyInRoutesMode(String field) {
    String log =
        ("{'type':'TaskPublished','time':'2026-03-02T08:00:00Z','taskId':'a','durationSeconds':60,"
                + field
                + "}")
            .replace('\'', '"');

    assertThat(replay(log, "--format", "json").json().get("tasks").asInt()).isEqualTo(1);
    replay(log, "--mode", "routes").fails(2, "line 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--speed 20 --horizon 5m | belongs to --mode fill",
        "--lead 1m --solver paper | whale or greedy in routes mode",
        "--lead 2s | at least the window, 5000ms",
        "--lead soon | is not a duration",
        "--mode fill,routes | 'allocator compare' takes lists"
      })
  void optionsThatDoNotGoTogetherAreRefusedWithAHint(String options, String hint) {
    replay(LOG, (Object[]) options.split(" ", -1)).fails(2, hint);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--mode fill",
        "--lead none",
        "--lead none --closed-loop",
        // The worker is done before its planned start, so only an echo makes that count.
        "--lead none --closed-loop --work-bias 0.3 --travel-bias 0.3"
      })
  void aNewPayloadForTasksInAQueueChangesNoFigure(String options) {
    String day =
        """
        type,time,workerId,onlineSeconds,speedKmh,taskId,durationSeconds,lat,lon,revision,payload
        WorkerOnline,2026-03-02T08:00:00Z,w,7200,36,,,0,0,,
        TaskPublished,2026-03-02T08:00:00Z,,,,a,300,0.05,0,,
        TaskPublished,2026-03-02T08:00:00Z,,,,b,300,0.09,0,,
        """;
    String edits =
        """
        TaskPublished,2026-03-02T08:02:00Z,,,,a,300,0.05,0,1,gate A
        TaskPublished,2026-03-02T08:02:00Z,,,,b,300,0.09,0,1,gate B
        """;
    List<String> words = List.of(options.split(" ", -1));
    ObjectNode plain = (ObjectNode) replay(day, words, "--format", "json").json();
    ObjectNode edited = (ObjectNode) replay(day + edits, words, "--format", "json").json();

    assertThat(replay(day + edits, words, "--format", "jsonl").jsonLines())
        .map(event -> event.path("payload").asText())
        .contains("gate A", "gate B");
    assertThat(plain.get("served").asInt()).isEqualTo(2);
    assertThat(plain.propertyStream().map(Map.Entry::getKey))
        .contains("revocations", "meanWaitMinutes", "meanEfficiency")
        .filteredOn(name -> !edited.get(name).equals(plain.get(name)))
        .allMatch(name -> name.equals("events") || name.contains("Solve"));
  }

  @Test
  void placesWithNoSpeedGetAWarning() {
    assertThat(replay(LOG.replace(",36,", ",,"), "--mode", "routes").err())
        .contains("places but no speed", "--speed");
  }

  @Test
  void compareTakesModesAndLeadsAndGivesEachModeOnlyWhatIsItsOwn() {
    JsonNode rows =
        Cli.piping(
                LOG,
                "compare",
                "-",
                "--mode",
                "fill,routes",
                "--lead",
                "1m,none",
                "--solver",
                "whale,paper",
                "--format",
                "json")
            .json();

    assertThat(TestCluster.brief(rows.valueStream().toList(), "mode", "solver", "lead"))
        .containsExactly("fill whale ", "fill paper ", "routes whale 1m", "routes whale none");
    assertThat(
            Cli.piping(LOG, "compare", "-", "--mode", "routes", "--format", "json")
                .json()
                .findValuesAsText("solver"))
        .containsExactly("whale", "greedy");
  }

  @Test
  void simulatedWorkersMoveAndFinishEarlyOrLateAndTheirLogReplays() {
    List<Object> policy = List.of("--speed", 25, "--completion", "reported", "--effort", 0.1);
    Cli simulated = Cli.run("simulate", "--duration", "2h", policy);
    Map<String, Instant> planned = new HashMap<>();
    replay(simulated.ok(), policy, "--format", "jsonl").jsonLines().stream()
        .filter(event -> event.has("end"))
        .forEach(
            event ->
                planned.put(
                    event.get("taskId").asText(), Instant.parse(event.get("end").asText())));
    List<JsonNode> log = simulated.jsonLines();

    assertThat(
            log.stream()
                .filter(event -> event.get("type").asText().equals("TaskCompleted"))
                .map(
                    event ->
                        Instant.parse(event.get("time").asText())
                            .isAfter(planned.get(event.get("taskId").asText()))))
        .contains(true, false);
    assertThat(
            log.stream()
                .filter(
                    event ->
                        event.get("type").asText().equals("WorkerStatus")
                            && event.get("workerId").asText().equals("w21"))
                .map(event -> event.get("lat"))
                .distinct())
        .hasSizeGreaterThan(3);
    assertThat(replay(simulated.ok(), policy, "--format", "json").json().get("rejected").asInt())
        .isZero();
  }

  @ParameterizedTest
  @CsvSource({"fill,24", "routes,8"})
  void effortPastWhatARoundMayTakeChangesNothing(String mode, int most) {
    String log =
        Cli.run(
                "simulate",
                "--duration",
                "1m",
                "--tasks-per-hour",
                3_000,
                "--workers",
                8,
                "--places")
            .ok();
    List<String> options = List.of("--mode", mode, "--window", "2m", "--format", "jsonl");

    assertThat(replay(log, options, "--effort", 10_000).ok())
        .contains("TaskAssigned")
        .isEqualTo(replay(log, options, "--effort", most).ok());
  }
}
