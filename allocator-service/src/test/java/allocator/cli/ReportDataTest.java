package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the reports of {@code replay} and {@code compare} hold, read without a browser. */
class ReportDataTest {
  private static final List<Object> TABLE =
      List.of(
          "--tasks",
          Cli.example("tables/requests.csv"),
          "--set",
          "deadline=2h",
          "--speed",
          20,
          "--time-zone",
          "Europe/Brussels",
          "--solver",
          "greedy");

  @TempDir Path folder;

  @Test
  void anAnswerOwnsUpToSkippedRowsAndToTheLimitOnWaiting() throws IOException {
    Path tasks =
        Files.writeString(
            folder.resolve("few.csv"),
            """
            taskId,time,duration
            a,2026-03-02T08:00Z,1h
            b,2026-03-02T08:00Z,1h
            c,2026-03-02T08:00Z,soon
            """);

    JsonNode report = report("replay", "--tasks", tasks, "--fleet", 1, "--skip-bad-rows");

    assertThat(report.get("answer").asText())
        .endsWith("This leaves out 1 row that could not be read.");
    assertThat(report.get("basis").toString()).contains("expires after waiting 24 hours");
  }

  private JsonNode report(Object... command) throws IOException {
    Path file = folder.resolve("report.html");
    Cli.run(List.of(command), "--report", file).ok();
    return Cli.parse(
        StringUtils.substringBetween(
            Files.readString(file), "type=\"application/json\">", "</script>"));
  }

  private static JsonNode section(JsonNode report, String heading) {
    return report.get("sections").findParents("heading").stream()
        .filter(section -> section.get("heading").asText().equals(heading))
        .findFirst()
        .orElseThrow();
  }

  private Path log(String events) throws IOException {
    return Files.writeString(
        folder.resolve("log.csv"),
        "type,time,zone,taskId,workerId,durationSeconds,onlineSeconds\n" + events);
  }

  @Test
  void aReplayOpensWithItsAnswerAndShowsWhereAndWhenTasksWereLost() throws IOException {
    JsonNode report = report("replay", TABLE, "--fleet", 2);

    assertThat(report.get("answer").asText())
        .matches(
            "2 workers, on duty round the clock, serve [\\d.]+% of 96 tasks within 2 hours\\.");
    assertThat(report.get("basis").toString())
        .contains("requests.csv", "20 km/h", "Skipped rows", "Channel");
    int lost = section(report, "Expired tasks").get("rows").size();
    JsonNode served = section(report, "Assignments").get("rows");
    assertThat(served).hasSize(96 - lost);
    assertThat(served.get(0).get("Start").asText()).startsWith("2026-03-02 08:");
    assertThat(
            section(report, "Where tasks were lost in zone default").findValues("points").stream()
                .mapToInt(JsonNode::size)
                .sum())
        .isEqualTo(96);
    assertThat(section(report, "When tasks were lost").findValues("points"))
        .allSatisfy(hours -> assertThat(hours.get(7).get(1).asInt()).isZero());
    assertThat(
            section(report, "Totals for each worker").findValues("Tasks").stream()
                .mapToInt(JsonNode::asInt)
                .sum())
        .isEqualTo(96 - lost);
    assertThat(section(report, "Figures").get("rows").toString())
        .contains("Share served (%)")
        .doesNotContain("fficiency");
    assertThat(section(report, "Figures").get("csv").asText()).contains("meanEfficiency");
  }

  @Test
  void workThatWasCancelledIsShownAndAQuietHourIsAGap() throws IOException {
    JsonNode report =
        report(
            "replay",
            log(
                """
                WorkerOnline,2026-03-02T08:00:00Z,a,,w10,,14400
                WorkerOnline,2026-03-02T08:00:00Z,a,,w2,,14400
                TaskPublished,2026-03-02T08:00:00Z,a,=first,,600,
                TaskPublished,2026-03-02T09:00:00Z,a,dropped,,600,
                TaskCancelled,2026-03-02T09:05:00Z,a,dropped,,,
                TaskPublished,2026-03-02T10:00:00Z,a,last,,600,
                """));

    assertThat(section(report, "Workers of zone a").at("/chart/takenBack/0/3").asText())
        .isEqualTo("dropped (Cancelled)");
    assertThat(section(report, "Assignments").get("csv").asText())
        .contains("'=first", "09:05:00,0.0,Taken back: cancelled");
    assertThat(section(report, "Totals for each worker").findValuesAsText("Worker"))
        .containsExactly("w2", "w10");
    assertThat(section(report, "Wait").at("/chart/series/0/points/2/1").isNull()).isTrue();
  }

  @Test
  void theZoneThatServedNoOneIsDrawnBeforeThoseThatServedAll() throws IOException {
    StringBuilder events =
        new StringBuilder("TaskPublished,2026-03-02T08:00:00Z,unstaffed,t,,60,\n");
    for (int zone = 0; zone < 7; zone++) {
      events.append("WorkerOnline,2026-03-02T08:00:00Z,z" + zone + ",,w,,600\n");
      events.append("TaskPublished,2026-03-02T08:00:00Z,z" + zone + ",t,,60,\n");
    }
    JsonNode report = report("replay", log(events.toString()));

    assertThat(report.findValuesAsText("heading")).contains("Workers of zone unstaffed");
    assertThat(section(report, "Zones").at("/rows/0/Zone").asText()).isEqualTo("unstaffed");
  }

  @Test
  void aCampaignListsItsStalestSiteFirst() throws IOException {
    Path sites =
        Files.writeString(
            folder.resolve("sites.csv"),
            """
            taskId,time,durationSeconds,repeatSeconds,lat,lon
            near,2026-03-02T08:00:00Z,60,1800,45,7
            next,2026-03-02T08:00:00Z,60,1800,45.001,7
            remote,2026-03-02T08:00:00Z,60,600,45.5,7
            """);
    JsonNode report = report("replay", "--tasks", sites, "--fleet", 1, "--speed", 5);

    assertThat(report.get("answer").asText()).contains("1 worker, ", "keeps 3 sites fresh");
    assertThat(report.get("basis").toString()).contains("no older than its period");
    assertThat(
            section(report, "Sites").findValues("Fresh (%)").stream()
                .map(JsonNode::asDouble)
                .toList())
        .hasSize(3)
        .isSorted();
    assertThat(report.findValuesAsText("heading"))
        .contains("Where the sites of zone default were fresh");
  }

  @Test
  void theBusyShareWeighsAShiftByItsLength() throws IOException {
    Path log =
        log(
            """
            WorkerOnline,2026-03-02T08:00:00Z,a,,w,,1000
            TaskPublished,2026-03-02T08:00:00Z,a,t,,900,
            WorkerOnline,2026-03-02T09:00:00Z,a,,v,,200
            """);
    JsonNode figures = Cli.run("replay", log, "--format", "json").json();

    assertThat(figures.get("shareBusy").asDouble()).isEqualTo(0.75);
    assertThat(figures.get("meanEfficiency").asDouble()).isEqualTo(0.45);
  }

  @Test
  void aSizingNamesTheSmallestFleetThatIsEnoughAndEachRunInWords() throws IOException {
    JsonNode report = report("compare", TABLE, "--fleet", "2,12,14");

    assertThat(report.get("answer").asText())
        .startsWith("12 workers, on duty round the clock, serve ")
        .endsWith("the smallest of these fleets to reach 95%.");
    assertThat(section(report, "Main figures").findValuesAsText("Run"))
        .doesNotHaveDuplicates()
        .contains("2 workers, without extensions");
  }
}
