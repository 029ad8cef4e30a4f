package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.streams.TestCluster;
import allocator.wire.avro.Inputs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final Path TASKS = Cli.example("tasks.csv");
  private static final Path WORKERS = Cli.example("workers.csv");
  private static final Path DAY = Cli.example("day.jsonl");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "demo",
        "serve",
        "publish",
        "tail",
        "forward",
        "solve",
        "replay",
        "compare",
        "simulate",
        "sites",
        "experiments",
        "schema",
        "completion"
      })
  void everyCommandHasHelpWithAnExample(String command) {
    assertThat(Cli.run(command, "--help").ok())
        .containsPattern("Examples?:\\s+.*allocator " + command);
  }

  @Test
  void solveGivesThePlanItsBoundAndTheReasons() {
    JsonNode plan = Cli.run("solve", TASKS, WORKERS, "--format", "json").json();

    assertThat(plan.get("totalEfficiency").asDouble())
        .isEqualTo(2.9375)
        .isEqualTo(plan.get("upperBound").asDouble());
    assertThat(plan.get("assignments").findValuesAsText("phase")).containsOnlyOnce("ELASTIC");
    assertThat(plan.get("unassigned").findValuesAsText("reason"))
        .containsExactly("OUT_OF_REACH", "MISSING_SENSOR");
  }

  @Test
  void anOptionComesFromTheCommandLineThenAVariableThenTheFile() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("a.properties"),
            "\ufeffconfidence = 0.1 \r\nformat=csv\r\nwindow=1s\r\nlinger.ms=5\r\n");
    List<Object> solve = List.of("solve", TASKS, WORKERS, "--config", config);

    assertThat(Cli.run(solve).ok()).startsWith("taskId,").doesNotContain("ELASTIC");
    assertThat(Cli.run(Map.of("ALLOCATOR_CONFIDENCE", "0.5"), new byte[0], solve).ok())
        .contains("ELASTIC");
    assertThat(
            Cli.run(Map.of("ALLOCATOR_CONFIDENCE", "0.5"), new byte[0], solve, "--confidence", "0")
                .ok())
        .doesNotContain("ELASTIC");
  }

  @Test
  void badUsageIsNamedAndEndsWithStatusTwo() throws IOException {
    Cli.run("solve", TASKS, WORKERS, "--confidence", "NaN").fails(2, "confidence is NaN");
    Cli.run("solve", TASKS, WORKERS, "--solver", "whale,greedy").fails(2, "compare");
    Cli.run("solve", TASKS, "missing.csv").fails(2, "missing.csv", "no such file");
    Cli.run("solve", TASKS, WORKERS, "--report", TASKS).fails(2, "would overwrite");
    Cli.run("replay", DAY, "--window", "5").fails(2, "--window", "'5'", "5s");
    Cli.run("replay", DAY, "--window", "0s").fails(2, "window");
    Cli.run("replay").fails(2, "LOG is missing");
    Cli.run("repaly").fails(2, "replay");
    Cli.run("serve", "--bootstrap-server", "localhost:1").fails(2, "--schema-registry is missing");
    Cli.run(
            "replay",
            DAY,
            "--config",
            Files.writeString(folder.resolve("b.properties"), "windw=1s"))
        .fails(2, "'windw'", "'window'");
  }

  @Test
  void aReplaySortsItsLogAndSendsRejectionsToStandardErrorWithACount() {
    Cli replay =
        Cli.piping(
            """
            {"type":"TaskPublished","time":"2026-03-02T08:00:02Z","taskId":"t","durationSeconds":90}
            {"type":"TaskPublished","time":"2026-03-02T08:00:01Z","taskId":"t","durationSeconds":60}
            {"type":"WorkerOnline","time":"2026-03-02T08:00:00Z","workerId":"w","onlineSeconds":600}
            """,
            "replay",
            "-",
            "--format",
            "jsonl");

    assertThat(replay.ok())
        .isEqualTo(
            """
            {"type":"TaskAssigned","time":"2026-03-02T08:00:05Z","zone":"default","eventId":"default:1772438405000:0","round":1,"taskId":"t","workerId":"w","phase":"INITIAL","start":"2026-03-02T08:00:05Z","end":"2026-03-02T08:01:05Z"}
            """);
    assertThat(replay.err())
        .contains("line 1: rejected", "durationSeconds 90", "1 event was rejected");
  }

  @Test
  void theFiguresOfAReplayAddUp() {
    JsonNode figures =
        Cli.piping(
                """
                type,time,taskId,workerId,durationSeconds,onlineSeconds,possibility,sensors
                WorkerOnline,0,,w,,605,0.1,
                WorkerOnline,0,,idle,,5,,
                TaskPublished,0,a,,300,,,
                TaskPublished,6,b,,420,,,
                TaskPublished,6,scan,,60,,,lidar
                TaskCancelled,7,gone,,,,,
                TaskPublished,8,gone,,60,,,
                """,
                "replay",
                "-",
                "--format",
                "json")
            .json();

    Map<String, Double> expected =
        Map.of(
            "tasks",
            4.0,
            "served",
            2.0,
            "cancelled",
            1.0,
            "expiredMissingSensor",
            1.0,
            "extensions",
            1.0,
            "meanWaitMinutes",
            (5 + 299) / 120.0,
            "p95WaitMinutes",
            299 / 60.0,
            "meanEfficiency",
            0.5,
            "delayCost",
            1.0,
            "idleCost",
            10 / 60.0);
    expected.forEach(
        (name, value) ->
            assertThat(figures.get(name).asDouble()).as(name).isCloseTo(value, within(1e-9)));
    assertThat(figures.get("efficiencySpread").asDouble()).isEqualTo(0.5);
  }

  @Test
  void compareRunsEveryCombinationAndSaysWhatItLeftOut() {
    Cli compare =
        Cli.run(
            "compare", DAY, "--solver", "whale,greedy", "--horizon", "none,5m", "--format", "json");

    assertThat(TestCluster.brief(compare.json().valueStream().toList(), "solver", "horizon"))
        .containsExactly("whale none", "whale 5m", "greedy none", "greedy 5m");
    assertThat(compare.err())
        .containsPattern("left out [1-9]\\d* completions, declines and positions");
  }

  @Test
  void aSimulatedLogIsSeededAndItsReactionsReferToRealAssignments() {
    List<Object> simulate =
        List.of("simulate", "--zones", 2, "--sensors", 3, "--places", "--duration", "4h");
    String log = Cli.run(simulate).ok();

    assertThat(log)
        .isEqualTo(Cli.run(simulate).ok())
        .isNotEqualTo(Cli.run(simulate, "--seed", 2).ok())
        .contains(
            Inputs.TYPES.keySet().stream().filter(type -> !type.equals("WorkerStatus")).toList());
    assertThat(Cli.piping(log, "replay", "-", "--format", "json").json().get("rejected").asInt())
        .isZero();
  }

  @Test
  void theExperimentsMeasureEveryFigureAndJudgeEveryClaim() {
    JsonNode results =
        Cli.run("experiments", "--repeats", 5, "--effort", 0.05, "--format", "json").json();

    assertThat(Set.copyOf(results.get("points").findValuesAsText("figure"))).hasSize(7);
    assertThat(results.get("points").findValuesAsText("series"))
        .contains("whale", "paper", "genetic", "greedy", "random");
    assertThat(results.get("claims"))
        .hasSize(11)
        .anyMatch(
            claim ->
                claim.get("claim").asText().contains("rises with the number of workers")
                    && claim.get("verdict").asText().equals("Holds"))
        .anyMatch(
            claim ->
                claim.get("claim").asText().contains("to within 0.1")
                    && claim.get("verdict").asText().equals("Not shown"));
  }

  @Test
  void jsonSpellsOutTheControlCharactersThatJsonItselfAllows() throws IOException {
    String id = "a\u007f\u009bb";
    Path tasks =
        Files.writeString(folder.resolve("t.csv"), "taskId,durationSeconds\n" + id + ",1\n");

    var run = Cli.run("solve", tasks, WORKERS, "--format", "json");

    assertThat(run.ok()).doesNotContain("\u007f", "\u009b");
    assertThat(run.json().findValuesAsText("taskId")).contains(id);
  }

  @Test
  void idsStayAsTypedAndStayTextInASpreadsheetATerminalAndAPage() throws IOException {
    Path tasks =
        Files.writeString(
            folder.resolve("t.csv"),
            "taskId,durationSeconds\n007,1\n1e3,2\nZoë,3\n=1+1,4\n</script>,5\n\u001b[2J.,6\n");
    Path report = folder.resolve("r.html");

    assertThat(
            Cli.run("solve", tasks, WORKERS, "--format", "json").json().findValuesAsText("taskId"))
        .contains("007", "1e3", "Zoë", "=1+1", "</script>");
    assertThat(Cli.run("solve", tasks, WORKERS, "--format", "csv").ok()).contains("'=1+1,");
    assertThat(Cli.run("solve", tasks, WORKERS, "--report", report).ok()).doesNotContain("\u001b");
    assertThat(Files.readString(report)).contains("\\u003c/script>");
  }
}
