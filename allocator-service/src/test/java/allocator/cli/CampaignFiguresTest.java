package allocator.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CampaignFiguresTest {
  private static final List<Object> QUICK = List.of("--speed", 20, "--effort", 0.05);

  private static String at(int second, String type, String fields) {
    return String.format(
            "{'type':'%s','time':'%s',%s}%n",
            type, Instant.ofEpochSecond(1_800_000_000L + second), fields)
        .replace('\'', '"');
  }

  private static JsonNode figuresOf(String log, Object... options) {
    return Cli.piping(log, "replay", "-", "--format", "json", QUICK, List.of(options)).json();
  }

  @Test
  void aSiteWithNoEndIsWatchedToTheEndOfTheLastShift() {
    // It is read at 105 and every 800 s to 7,305, and then not until 20,105.
    String log =
        at(0, "WorkerOnline", "'workerId':'w','onlineSeconds':8000")
            + at(0, "TaskPublished", "'taskId':'a','durationSeconds':100,'repeatSeconds':1000")
            + at(20_000, "WorkerOnline", "'workerId':'w','onlineSeconds':505");

    JsonNode figures = figuresOf(log);

    assertThat(figures.get("visits").asInt()).isEqualTo(11);
    assertThat(figures.get("shareFresh").asDouble())
        .isCloseTo((8200 + 400) / 20_400.0, within(1e-4));
    assertThat(
            TestCluster.brief(
                List.of(figures), "sites", "tasks", "served", "stillWaiting", "requests"))
        .containsExactly("1 11 11 0 0");
  }

  @Test
  void aSiteThatNoOneCanReadCountsAsStaleAndARequestCountsApart() {
    String log =
        at(0, "WorkerOnline", "'workerId':'w','onlineSeconds':9000")
            + at(
                0,
                "TaskPublished",
                "'taskId':'a','durationSeconds':100,'repeatSeconds':1000,'sensors':['air']")
            + at(
                0,
                "TaskPublished",
                "'taskId':'first','durationSeconds':60,'sensors':['kit'],'deadline':'2027-01-15T08:10:00Z'")
            + at(0, "TaskPublished", "'taskId':'second','durationSeconds':60,'after':'first'")
            + at(0, "TaskPublished", "'taskId':'third','durationSeconds':60");

    JsonNode figures = figuresOf(log);

    assertThat(
            TestCluster.brief(
                List.of(figures),
                "sites",
                "requests",
                "expiredMissingSensor",
                "expiredPredecessorEnded"))
        .containsExactly("1 3 1 1");
    assertThat(figures.get("shareFresh").asDouble()).isZero();
    assertThat(figures.get("shareRequestsOnTime").asDouble()).isCloseTo(1 / 3.0, within(1e-4));
    assertThat(Cli.piping(log, "replay", "-", QUICK).ok()).contains("shareFresh");
  }

  @Test
  void aSimulatedCampaignBringsBackResultsAndReplaysAsItWent() {
    List<Object> reported = List.of("--completion", "reported");
    String log =
        Cli.run(
                "simulate",
                QUICK,
                reported,
                "--sites",
                12,
                "--repeat",
                "1h",
                "--workers",
                6,
                "--duration",
                "4h",
                "--tasks-per-hour",
                0)
            .ok();
    long results = log.lines().filter(line -> line.contains("\"result\"")).count();

    JsonNode figures = figuresOf(log, reported);
    JsonNode whatIf = figuresOf(log, "--closed-loop");

    assertThat(results).isGreaterThan(30);
    assertThat(figures.get("rejected").asInt()).isZero();
    assertThat(figures.get("visits").asLong()).isEqualTo(results);
    assertThat(whatIf.get("seenServed").asLong()).isEqualTo(results);
    assertThat(whatIf.get("shareFresh").asDouble())
        .isCloseTo(figures.get("shareFresh").asDouble(), within(0.1));
    Cli.run("simulate", "--sites", 12).fails(2, "--sites", "--mode routes");
  }

  @Test
  void compareSaysHowManyWorkersKeepTheSitesFresh() {
    // A worker can make six readings in a period.
    String table =
        "taskId,time,durationSeconds,repeatSeconds\n"
            + IntStream.range(0, 15)
                .mapToObj(i -> "s" + i + ",2026-03-02T08:00:00Z,20m,2h\n")
                .collect(joining());

    assertThat(Cli.piping(table, "compare", "--tasks", "-", QUICK, "--fleet", "1,2,3,4").ok())
        .contains("shareFresh", "keeps the sites 95% fresh is that of 3");
    assertThat(
            Cli.piping(table, "compare", "--tasks", "-", QUICK, "--fleet", "1,2", "--fresh", 0.9)
                .ok())
        .contains("None of these fleets keeps the sites 90% fresh. The best is that of 2");
  }
}
