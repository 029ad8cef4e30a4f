package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.Chromium;
import allocator.http.access.HttpOptions;
import allocator.roads.MapCache;
import allocator.roads.RoadMap;
import allocator.roads.TestMap;
import allocator.roads.Vehicle;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whole days at the console, with workers on their phones, in a real browser. */
@Tag("external")
class ConsoleIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private final Cluster cluster = TestCluster.fresh();
  private final HttpOptions http = Served.guarded(Office.TOKEN, "read-secret");

  private static Tab startShift(
      Chromium browser, Tab console, String worker, double lat, String hours) {
    console.press("Invite a worker");
    console.fill("workerId", worker);
    console.press("Make link");
    String link = console.page().locator("#invitation a").getAttribute("href");
    console.page().keyboard().press("Escape");
    return new Tab(browser.open(Tab.phoneAt(lat))).open(link).startShift(hours);
  }

  private static void addTask(Tab console, String id, Map<String, String> fields) {
    console.fill("taskId", id);
    fields.forEach(console::fill);
    console.field("taskId").press("Enter");
    console.see("#result", "Added " + id);
  }

  @Test
  void aDispatcherAndTwoPhonesRunAFleetThroughALostSignalAndARestart() throws IOException {
    try (Chromium browser = new Chromium()) {
      Tab console = new Tab(browser.page);
      Tab ana;
      Tab ben;
      try (Served served = new Served(cluster, "one", http, Office.ROUTES)) {
        console.signIn(served.url("/"), Office.TOKEN).see("#status", "An empty zone");
        ana = startShift(browser, console, "van-1", 45.0, "4");
        ben = startShift(browser, console, "bike-2", 45.02, "0.5");
        console.see("#workers", "bike-2");

        console.page().locator("#map").click(new Locator.ClickOptions().setPosition(250, 530));
        addTask(console, MARKUP, Map.of("payload", MARKUP));
        ana.see("#current .payload", MARKUP);
        assertThat(ana.page().getByText("Navigate").getAttribute("href"))
            .matches("geo:4[45]\\.\\d+,6\\.\\d+.*");

        console.press("Add a task");
        addTask(
            console,
            "bridge",
            Map.of(
                "lat",
                "45.004",
                "lon",
                "7.003",
                "assignTo",
                "van-1",
                "payload",
                "Photograph the east pier."));
        ana.see("#next", "Likely next");
        console.press("Make urgent");
        console.see("#result", "now urgent");
        console.press("Move");
        console.press("#move-choices", "bike-2");
        console.press("#move-dialog", "Move");
        ben.see("#current", "east pier");
        console.see("#detail", "Given to bike-2");

        console.press("Add a task");
        addTask(
            console,
            "survey",
            Map.of("durationSeconds", "25", "lat", "45.005", "lon", "7.003", "assignTo", "bike-2"));
        ben.press("#question", "30 min");
        ben.see("#next", "runs past your shift");
        console.press("Solver");
        console.page().keyboard().press("Escape");
        console.see("#solver-tiles .tile:has-text('Mode')", "routes");
        console.inspect("console-solver");
        console.press("Dispatch");

        ana.signal(false);
        ana.page().getByLabel("Result, if any").fill(MARKUP);
        ana.press("Done");
        ana.see("#status", "1 saved to send");
        ana.see("#idle", "No task just now");
      }
      Instant offline = Instant.now();
      console.see("#status", "Disconnected");

      try (Served served = new Served(cluster, "one", http, Office.ROUTES)) {
        ana.signal(true);
        JsonNode outcome = TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 1).get(0);
        assertThat(Instant.parse(outcome.at("/workers/0/end").asText())).isBefore(offline);
        console.see("#today .measured", MARKUP);

        ben.press("Running late");
        ben.press("Decline");
        console.press(".concern:has-text('bridge')", "Let anyone do it");
        ana.see("#current", "east pier");
        console.press("#tasks", "bridge");
        console.see("#detail", "Declined by bike-2");
        console.press("#detail-box", "Cancel task");
        ana.see("#notices", "bridge was cancelled");
        ana.press("Break now, 15 min");
        console.see("#workers", "not free yet");
        ben.see("#task", "survey");
        ben.press("End shift");
        ben.press("End it");
        ben.see("#start", "not on a shift");

        assertThat(TestCluster.awaitRecords(cluster, Topic.WORKERS, 1))
            .filteredOn(event -> event.get("type").asText().equals("TaskCompleted"))
            .hasSize(1);
        assertThat(TestCluster.awaitRecords(cluster, Topic.STATUS, 1))
            .anyMatch(event -> event.has("lat"));
        assertThat(List.of(console, ana, ben))
            .allMatch(tab -> tab.page().locator("img").count() == 0);
        assertThat(browser.errors).allMatch(error -> error.startsWith("Failed to load resource"));
        assertThat(browser.requests)
            .allMatch(url -> url.startsWith(served.url("/")))
            .noneMatch(url -> url.replaceFirst("#.*", "").matches(".*(secret|eyJ).*"));
      }
    }
  }

  @Test
  void aMorningHasACampaignALateWorkerAndAMissedDeadline() throws IOException {
    Path folder = TestCluster.folder("roads");
    RoadMap map =
        new MapCache(folder, line -> {})
            .open(TestMap.write(folder.resolve("town.pbf")), Vehicle.CAR);
    try (Chromium browser = new Chromium();
        Served served =
            new Served(cluster, "one", http, Office.ROUTES.withRoads(map.asSetting()))) {
      Office office = new Office(served, "default");
      Tab dora = new Tab(browser.open(Tab.desk())).signIn(served.url("/"), Office.TOKEN);
      dora.see("#map", "OpenStreetMap contributors");
      office.post(
          "WorkerOnline",
          "'workerId':'ana','onlineSeconds':14400,'sensors':['noise'],'lat':45,'lon':7");
      office.post("WorkerOnline", "'workerId':'ben','onlineSeconds':14400,'lat':45.02,'lon':7.004");
      dora.see("#workers", "ben");

      dora.press("Add a campaign");
      Stream.of(List.of(60, 70), List.of(440, 70), List.of(440, 500), List.of(60, 500))
          .forEach(
              corner ->
                  dora.page()
                      .locator("#map")
                      .click(new Locator.ClickOptions().setPosition(corner.get(0), corner.get(1))));
      dora.fill("name", "noise");
      dora.fill("spacing", "600");
      dora.page().locator("#campaign-box").getByLabel("noise").check();
      dora.see("#campaign-preview", "sites, with");
      dora.page().locator("#publish-campaign").click();
      dora.see("#messages", "Added");
      dora.see("#sites", "not read yet");
      office.awaitAt("/workers/ana", "/queue/0/sensors/0", "noise");
      String visit = office.worker("ana").at("/queue/0/taskId").asText();
      office.post("TaskCompleted", "'workerId':'ana','taskId':'" + visit + "','result':'61.4 dB'");
      dora.see("#today", "61.4 dB");

      office.publish(
          "call", 1, "'assignTo':'ben','deadline':'" + Instant.now().plusSeconds(4) + "'");
      dora.see(".concern:has-text('Late worker')", "ben");
      office.publish(
          "leak", 1, "'assignTo':'ben','deadline':'" + Instant.now().plusSeconds(9) + "'");
      dora.see(".concern:has-text('leak')", "due in under 1 min");
      dora.inspect("console-morning");
      dora.see("#today-counts", "1 Expired");
      dora.press("1 Expired");
      dora.see("#today", "leak");

      dora.press(".concern:has-text('Late worker')", "Mark done");
      dora.press("It is done");
      dora.press("1 Late");
      dora.see("#today", " late");
      dora.seeNo("#attention", "Late worker");

      dora.press("1 Expired");
      dora.press("#today", "leak");
      dora.press("#detail-box", "Reopen");
      dora.see("#task-result", "It can no longer meet its deadline");
      dora.fill("deadline", AtTheConsole.inMinutes(60));
      dora.press("#task-dialog", "Reopen");
      dora.see("#detail", "Given to ben");
      dora.see("#today-counts", "0 Expired");

      dora.open(served.url("/?zone=default&task=" + StringUtils.substringBefore(visit, "~")))
          .see("#detail", "61.4 dB (ana)");
      dora.page().emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
      dora.inspect("console-site-dark");
      Download file = dora.page().waitForDownload(() -> dora.press("Download"));
      assertThat(Files.readString(file.path())).contains(",61.4 dB,", ",call,");
      assertThat(browser.requests).anyMatch(url -> url.contains("api/streets"));
      assertThat(browser.errors).allMatch(error -> error.startsWith("Failed to load resource"));
    }
  }
}
