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

/** What the report of one round hands to a reader who did not run it. */
class PlanReportTest {
  @TempDir Path folder;

  private JsonNode report(String tasks, Object... more) throws IOException {
    Path page = folder.resolve("plan.html");
    Cli.run(
            "solve",
            Files.writeString(
                folder.resolve("t.csv"), "taskId,durationSeconds,sensors,lat,lon\n" + tasks),
            Files.writeString(
                folder.resolve("w.csv"),
                "workerId,onlineSeconds,lat,lon,endLat,endLon\nvan,7200,45,7,45,7\n"),
            "--speed",
            36,
            "--report",
            page,
            List.of(more))
        .ok();
    return Cli.parse(
        StringUtils.substringBetween(
            Files.readString(page), "type=\"application/json\">", "</script>"));
  }

  private static JsonNode section(JsonNode report, String heading) {
    return report
        .get("sections")
        .valueStream()
        .filter(each -> each.get("heading").asText().equals(heading))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void itsTableHasClockTimesTheWayHomeAndTheReasonsInWords() throws IOException {
    JsonNode report = report("bridge,600,,45.01,7\nscan,60,lidar,45,7\n", "--start-clock", "23:50");

    assertThat(section(report, "Who does what").get("csv").asText())
        .contains(
            "van,1,bridge,23:50:00,23:51:52,00:01:52 on day 2",
            "van,Home,,00:01:52 on day 2,,00:03:44 on day 2");
    assertThat(section(report, "Tasks that were left").get("csv").asText())
        .contains("scan,No one has its sensors");
    assertThat(report.toString())
        .contains("1 worker does 1 of 2 tasks")
        .doesNotContain("MISSING_SENSOR");
  }

  @Test
  void oneStrayPlaceLeavesTheMapOnTheTown() throws IOException {
    JsonNode map =
        section(report("a,60,,45.01,7\nb,60,,45,7.01\nswapped,60,,7,45\n"), "Routes").get("chart");

    assertThat(map.get("reachKm").asDouble()).isBetween(0.7, 2.0);
    assertThat(map.at("/routes/0/stops").valueStream().map(stop -> stop.get(3).asInt()))
        .containsExactly(1, 2);
  }

  @Test
  void aClockThatIsNoneIsRefusedBeforeTheWork() {
    assertThat(Cli.run("solve", "t.csv", "w.csv", "--start-clock", "noon").err())
        .contains("--start-clock", "'noon'", "08:30");
  }
}
