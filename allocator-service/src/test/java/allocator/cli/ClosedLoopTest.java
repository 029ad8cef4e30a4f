package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What-ifs whose workers take real times. */
class ClosedLoopTest {
  private static final List<Object> POLICY =
      List.of("--speed", 20, "--completion", "reported", "--effort", 0.05);
  private static final List<Object> REQUESTS =
      List.of(
          "--tasks",
          Cli.example("tables/requests.csv"),
          "--time-zone",
          "Europe/Brussels",
          "--speed",
          20,
          "--set",
          "deadline=2h",
          "--effort",
          0.05);

  private static String slowDay;

  @BeforeAll
  static void simulateASlowDay() {
    slowDay = slowDay(1);
  }

  private static String slowDay(int seed) {
    return Cli.run(
            "simulate",
            "--seed",
            seed,
            "--duration",
            "4h",
            "--tasks-per-hour",
            45,
            "--position-interval",
            "2m",
            "--work-bias",
            1.3,
            "--work-spread",
            0.3,
            "--travel-bias",
            1.3,
            "--travel-spread",
            0.3,
            POLICY)
        .ok();
  }

  private static Cli replay(Object... options) {
    return Cli.piping(slowDay, "replay", "-", POLICY, List.of(options));
  }

  @Test
  void anUnchangedWhatIfComesNearTheDaysWhereOneThatAssumesCompletionFlattersThem() {
    double seen = 0;
    double simulated = 0;
    double assumed = 0;
    // One small day may be off by a tenth either way.
    for (int seed = 1; seed <= 5; seed++) {
      String log = slowDay(seed);
      List<Object> options = List.of("-", POLICY, "--seed", seed, "--format", "json");
      JsonNode day = Cli.piping(log, "replay", options).json();
      JsonNode whatIf = Cli.piping(log, "replay", options, "--closed-loop").json();

      assertThat(TestCluster.brief(List.of(whatIf), "seenTasks", "seenOnTime", "seenServedLate"))
          .isEqualTo(TestCluster.brief(List.of(day), "tasks", "onTime", "servedLate"));
      seen += day.get("onTime").asDouble();
      simulated += whatIf.get("onTime").asDouble();
      assumed +=
          Cli.piping(log, "compare", options, "--solver", "whale")
              .json()
              .get(0)
              .get("onTime")
              .asDouble();
    }

    assertThat(simulated).isCloseTo(seen, within(0.05 * seen));
    assertThat(assumed).isGreaterThan(1.1 * seen);
  }

  @Test
  void aComparisonOfLevelsShowsWhatCertaintyCostsBesideTheRealDay() {
    String table = Cli.piping(slowDay, "compare", "-", POLICY, "--on-time", "none,0.9").ok();

    assertThat(table)
        .containsPattern("on-time=none +on-time=0.9")
        .contains("As it really went, ")
        .containsPattern("shiftsOverrun +\\d+ +\\d+ ?\\*")
        .containsPattern("servedLate +\\d+ +\\d+ ?\\*");
  }

  @Test
  void aFleetIsSizedForRealDaysWithAMarginOfError() {
    JsonNode stated = Cli.run("replay", REQUESTS, "--fleet", 6, "--format", "json").json();
    List<Object> real =
        List.of(
            "--fleet",
            6,
            "--work-bias",
            1.5,
            "--work-spread",
            0.4,
            "--repeats",
            3,
            "--solver",
            "greedy",
            "--format",
            "json");
    JsonNode drawn = Cli.run("replay", REQUESTS, real).json();

    assertThat(drawn.get("shareOnTime").asDouble())
        .isBetween(0.4, stated.get("shareOnTime").asDouble() - 0.05);
    assertThat(drawn.get("shareOnTimeMargin").asDouble()).isBetween(1e-4, 0.3);
    assertThat(Cli.run("replay", REQUESTS, real).json().get("overtimeMinutes"))
        .isEqualTo(drawn.get("overtimeMinutes"));
    assertThat(Cli.run("replay", REQUESTS, real, "--seed", 2).json().get("overtimeMinutes"))
        .isNotEqualTo(drawn.get("overtimeMinutes"));
  }

  @Test
  void aLogWithNoCompletionsUnderALevelGetsAHint() {
    String log =
        "{\"type\":\"TaskPublished\",\"time\":\"2026-03-02T08:00:00Z\",\"taskId\":\"t\",\"durationSeconds\":60}";

    assertThat(Cli.piping(log, "replay", "-", "--on-time", 0.9).err())
        .contains("add --closed-loop");
  }

  @Test
  void aClosedLoopRefusesAssumedCompletions() {
    Cli.run("replay", REQUESTS, "--fleet", 2, "--work-bias", 2, "--completion", "assumed")
        .fails(2, "leave it out");
  }

  @Test
  void aStartAfterItsCompletionIsCounted() {
    String log =
"""
type,time,workerId,onlineSeconds,taskId,durationSeconds,startedAt
WorkerOnline,2026-03-02T08:00:00Z,w,7200,,,
TaskPublished,2026-03-02T08:00:00Z,,,a,600,
TaskCompleted,2026-03-02T08:10:00Z,w,,a,,2026-03-02T09:00:00Z
""";

    assertThat(
            TestCluster.brief(
                List.of(
                    Cli.piping(log, "replay", "-", "--on-time", 0.9, "--format", "json").json()),
                "served",
                "droppedStartedAt",
                "rejected"))
        .containsExactly("1 1 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--work-bias 0 | such as 1.25",
        "--travel-spread 30 | such as 0.3",
        "--repeats 0 | from 1 to 1000"
      })
  void aValueOutOfRangeNamesTheFix(String options, String fix) {
    replay((Object[]) options.split(" ", -1)).fails(2, fix);
  }
}
