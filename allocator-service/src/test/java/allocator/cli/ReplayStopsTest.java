package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stops in simulations, figures and reports. At 36 km/h the task is 301 seconds from the base. */
class ReplayStopsTest {
  private static final String TASK =
      event("TaskPublished", "08:00", "'taskId':'a','durationSeconds':300,'lat':0.027,'lon':0");
  private static final String BATTERY = "'enduranceSeconds':1000,'rechargeSeconds':900";

  private static String event(String type, String clock, String fields) {
    return "{'type':'%s','time':'2026-01-01T%s:00Z',%s}\n"
        .formatted(type, clock, fields)
        .replace('\'', '"');
  }

  private static String online(String more) {
    return event(
        "WorkerOnline", "08:00", "'workerId':'w','onlineSeconds':7200,'lat':0,'lon':0," + more);
  }

  private static String rest(String from, String to) {
    return "'breaks':[{'durationSeconds':600,'notBefore':'%s','deadline':'%s'}]"
        .formatted(from, to);
  }

  private static Cli replay(String log, Object... more) {
    return Cli.piping(log, "replay", "-", "--speed=36", "--time-zone=UTC", List.of(more));
  }

  private static JsonNode figures(String log, Object... more) {
    return replay(log, "--format=json", List.of(more)).json();
  }

  private static List<Integer> of(JsonNode figures, String... names) {
    return List.of(names).stream().map(name -> figures.required(name).asInt()).toList();
  }

  @Test
  void stopsCountInNoFigureOfTasksAndTheWayHomeCountsOnce() {
    JsonNode day =
        figures(online(BATTERY + ",'endLat':0,'endLon':0," + rest("09:00", "09:30")) + TASK);
    assertThat(of(day, "tasks", "served", "cancelled", "revocations")).containsExactly(1, 1, 0, 0);
    assertThat(of(day, "sorties", "sortiesOver", "breaksTaken", "breaksMissed"))
        .containsExactly(1, 0, 1, 0);
    assertThat(day.path("meanTravelMinutes").asDouble()).isCloseTo(602 / 60.0, within(0.05));
    assertThat(day.path("shareBusy").asDouble()).isCloseTo(902 / 7200.0, within(0.001));
    assertThat(figures(online("'possibility':1") + TASK).has("sorties")).isFalse();
  }

  @Test
  void aSortieIsJudgedByItsRealTimes() {
    String log = online(BATTERY) + TASK;
    assertThat(of(figures(log, "--closed-loop"), "sorties", "sortiesOver", "ignored", "rejected"))
        .containsExactly(1, 0, 0, 0);
    assertThat(replay(log, "--travel-bias=1.5").ok())
        .containsPattern("(\\d) of \\1 sorties? outlasted the battery");
  }

  @Test
  void aLateReportOfAStopCountsThoughTheZoneHadEndedIt() {
    String log = online(rest("09:00", "09:10"));
    String id =
        replay(log, "--format=jsonl").jsonLines().stream()
            .filter(line -> line.has("stop"))
            .findFirst()
            .orElseThrow()
            .path("taskId")
            .asText();
    String report =
        event("TaskCompleted", "09:20", "'workerId':'w','startedAt':'09:10','taskId':'" + id + "'");
    assertThat(of(figures(log), "breaksTaken", "breaksMissed")).containsExactly(1, 0);
    assertThat(of(figures(log + report), "breaksTaken", "breaksMissed", "ignored"))
        .containsExactly(0, 1, 0);
  }

  @Test
  void aWorkerThatLeavesHasMissedNoLaterBreak() {
    String log = online(rest("09:00", "09:10")) + event("WorkerOffline", "08:30", "'workerId':'w'");
    assertThat(of(figures(log), "breaksTaken", "breaksMissed")).containsExactly(0, 0);
  }

  @Test
  void aRejectedShiftIsNamedByItsLine() {
    assertThat(replay(TASK + online(rest("11:00", "12:00"))).err())
        .contains("line 2: rejected: expected each break within its shift");
  }

  @Test
  void aSimulatedFleetMakesAndReportsEveryStop() {
    List<String> policy = List.of("--speed=40", "--completion=reported", "--solver=greedy");
    String log =
        Cli.run(
                "simulate",
                policy,
                "--duration=2h",
                "--workers=3",
                "--tasks-per-hour=12",
                "--task-time=5m",
                "--endurance=30m",
                "--recharge=10m",
                "--break=10m",
                "--break-window=1h",
                "--noise=0",
                "--decline-rate=0.3",
                "--leave-rate=0")
            .ok();
    List<JsonNode> ofStops =
        log.lines()
            .map(Cli::parse)
            .filter(line -> line.path("taskId").asText().contains("~"))
            .toList();
    assertThat(ofStops)
        .extracting(line -> line.path("type").asText())
        .containsOnly("TaskCompleted");
    JsonNode day = Cli.piping(log, "replay", "-", policy, "--format=json").json();
    assertThat(day.path("sorties").asInt()).isPositive();
    assertThat(of(day, "breaksMissed", "rejected")).containsOnly(0);
    assertThat(ofStops.stream().filter(line -> line.path("taskId").asText().contains("~break")))
        .hasSize(day.path("breaksTaken").asInt())
        .isNotEmpty();
  }

  @Test
  void simulateRefusesStopsThatCannotBe() {
    Cli.run("simulate", "--endurance=30m").fails(2, "--endurance is given in fill mode");
    Cli.run("simulate", "--speed=20", "--recharge=5m").fails(2, "--endurance too");
    Cli.run("simulate", "--speed=20", "--break=30m", "--break-window=10m")
        .fails(2, "--break-window is 600s");
  }

  @Test
  void compareGivesRunsWithAndWithoutStopsTheSameColumns() {
    JsonNode runs =
        Cli.piping(
                online(BATTERY) + TASK,
                "compare",
                "-",
                "--mode=fill,routes",
                "--speed=36",
                "--format=json")
            .json();
    assertThat(runs).extracting(run -> run.required("sorties").asInt()).containsExactly(0, 1);
  }

  @Test
  void anEqualFleetMayHaveABattery() {
    String tasks =
        "time,Minutes,lat,lon\n2026-01-01T08:00Z,5,45.027,7\n2026-01-01T08:00Z,5,44.973,7\n";
    List<String> fleet =
        List.of(
            "replay",
            "--tasks=-",
            "--fleet=1",
            "--speed=36",
            "--set=workers.lat=45",
            "--set=workers.lon=7");
    JsonNode day =
        Cli.piping(
                tasks,
                fleet,
                "--set=enduranceSeconds=20m",
                "--set=rechargeSeconds=5m",
                "--format=json")
            .json();
    assertThat(of(day, "served", "sorties", "sortiesOver")).containsExactly(2, 2, 0);
    Cli.piping(tasks, fleet, "--set=lunchStart=12:00").fails(2, "give a roster");
  }

  @Test
  void stepPrintsAStopAndTailPutsItInWords() {
    String lines =
        online(rest("09:00", "09:10")) + "{\"type\":\"Tick\",\"time\":\"2026-01-01T10:00:00Z\"}\n";
    JsonNode stop =
        Cli.piping(lines, "step", "--speed=36", "--time-zone=UTC").jsonLines().stream()
            .filter(line -> line.has("stop"))
            .findFirst()
            .orElseThrow();
    assertThat(TailCommand.row((ObjectNode) stop))
        .contains("a break: ", "start=2026-01-01T09:00:00Z");
  }

  @Test
  void aReportShowsStopsAndTheChargeLeft(@TempDir Path folder) throws IOException {
    Path page = folder.resolve("day.html");
    replay(online(BATTERY + "," + rest("09:00", "09:30")) + TASK, "--report", page).ok();
    assertThat(Files.readString(page))
        .contains("No sortie outlasted the battery. No break was missed.")
        .contains("\"breaks\":[[0,", "\"Task\":\"(Break)\"")
        .containsPattern("\"Least charge \\(minutes\\)\":[01]\\.\\d")
        .containsPattern("Back with [\\d.]+ \\w+ of charge")
        .doesNotContain("w~");
  }
}
