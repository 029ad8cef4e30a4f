package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.Chromium;
import allocator.roads.TestMap;
import com.microsoft.playwright.Download;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each report, opened from its file in a real browser. */
@Tag("external")
class ReportsIT {
  private static final List<Object> EXAMPLE_TABLE =
      List.of(
          "--tasks",
          Cli.example("tables/requests.csv"),
          "--set",
          "deadline=2h",
          "--speed",
          20,
          "--time-zone",
          "UTC");

  @TempDir Path folder;

  private void open(String name, int leastCharts, String words, Object... command)
      throws IOException {
    Path file = folder.resolve(name + ".html");
    run(List.of(command), "--report", file).ok();
    try (Chromium browser = new Chromium()) {
      browser.page.navigate(file.toUri().toString());
      assertThat(browser.page.locator(".chart canvas").count()).isGreaterThanOrEqualTo(leastCharts);
      assertThat(browser.page.locator("body").innerText()).contains(words);
      assertThat(browser.page.locator("img").count()).isZero();
      browser.screenshot(name);
      Download download =
          browser.page.waitForDownload(
              () -> browser.page.getByText("Download CSV").first().click());
      assertThat(Files.readAllLines(download.path())).hasSizeGreaterThan(1);
      browser.assertFitsAPhone();
      assertThat(browser.errors).isEmpty();
      assertThat(browser.requests)
          .allMatch(url -> url.equals(file.toUri().toString()) || url.startsWith("blob:"));
    }
  }

  @Test
  void aRoundWithMarkupInAnId() throws IOException {
    String id = "</script><img src=x onerror=alert(1)>";
    Path tasks =
        Files.writeString(
            folder.resolve("tasks.csv"), Files.readString(Cli.example("tasks.csv")) + id + ",60\n");
    open("solve", 2, id, "solve", tasks, Cli.example("workers.csv"));
  }

  @Test
  void routesOnAMapBesideTheirTimeline() throws IOException {
    String id = "</script><img src=x onerror=alert(1)>";
    Path workers =
        Files.writeString(
            folder.resolve("workers.csv"),
            Files.readString(Cli.example("routes/workers.csv"))
                + id
                + ",7200,,9,,air,,45.04,7.03,,\n");
    open("routes", 3, id, "solve", Cli.example("routes/tasks.csv"), workers, "--mode", "routes");
  }

  @Test
  void aDayOfThreeThousandTasks() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("day.jsonl"),
            Cli.run(
                    "simulate",
                    "--duration",
                    "24h",
                    "--tasks-per-hour",
                    125,
                    "--workers",
                    45,
                    "--sensors",
                    3)
                .ok());
    open("replay", 4, "Why tasks were left", "replay", log);
  }

  @Test
  void aComparison() throws IOException {
    open(
        "compare",
        2,
        "greedy",
        "compare",
        Cli.example("day.jsonl"),
        "--solver",
        "whale,greedy",
        "--confidence",
        "0.3,0.7");
  }

  @Test
  void theExperiments() throws IOException {
    open("experiments", 7, "Figure", "experiments", "--repeats", 5);
  }

  @Test
  void routesAlongTheRoadsWithTheirCredit() throws IOException {
    Path map = TestMap.write(folder.resolve("town.osm.pbf"));
    Path log =
        Files.writeString(
            folder.resolve("day.jsonl"),
            run("simulate", "--roads", map, "--duration", "1h", "--workers", 3).ok());
    open("roads", 4, "OpenStreetMap contributors", "replay", log, "--roads", map);
  }

  private Cli run(Object... command) {
    return Cli.run(Map.of("XDG_CACHE_HOME", folder.toString()), new byte[0], command);
  }

  @Test
  void theSizingOfAFleet() throws IOException {
    open("fleet", 3, "4 workers, without extensions", "compare", EXAMPLE_TABLE, "--fleet", "2,4,8");
  }

  @Test
  void theTasksThatExpired() throws IOException {
    open("expired", 6, "Where tasks were lost", "replay", EXAMPLE_TABLE, "--fleet", 2);
  }
}
