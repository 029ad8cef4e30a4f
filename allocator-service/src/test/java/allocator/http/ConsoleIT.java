package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.Chromium;
import allocator.dispatch.settings.Settings;
import allocator.http.access.HttpOptions;
import allocator.roads.MapCache;
import allocator.roads.RoadMap;
import allocator.roads.TestMap;
import allocator.roads.Vehicle;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The console and the worker's page, in a real browser. */
@Tag("external")
class ConsoleIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final Settings SETTINGS =
      TestCluster.QUICK
          .withMode(Mode.ROUTES)
          .withSpeedKmh(30.0)
          .withCompletion(Settings.Completion.REPORTED);

  private final Cluster cluster = TestCluster.fresh();
  private final HttpOptions http = Served.guarded("main-secret", "read-secret");

  private static void press(Page page, String label) {
    page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(label).setExact(true))
        .first()
        .click();
  }

  private static void see(Page page, String selector, String words) {
    page.locator(selector).filter(new Locator.FilterOptions().setHasText(words)).first().waitFor();
  }

  private static void signIn(Page page, String url, String token) {
    page.navigate(url);
    page.getByLabel("Token").fill(token);
    page.keyboard().press("Enter");
  }

  private static Page startShift(
      Chromium browser, String worker, double lat, String hours, ColorScheme scheme) {
    Page console = browser.page;
    press(console, "Invite a worker");
    console.locator("#invited").fill(worker);
    press(console, "Make link");
    String link = console.locator("#invitation a").getAttribute("href");
    browser.screenshot("console-invitation");
    console.keyboard().press("Escape");
    Page phone =
        browser.open(
            new Browser.NewContextOptions()
                .setViewportSize(375, 720)
                .setIsMobile(true)
                .setColorScheme(scheme)
                .setGeolocation(lat, 7)
                .setPermissions(List.of("geolocation")));
    return new Tab(phone).open(link).startShift(hours).page();
  }

  private static void addTask(Page console, String id, Map<String, String> fields) {
    console.locator("#task-form [name=taskId]").fill(id);
    fields.forEach((name, value) -> console.locator("#task-form [name=" + name + "]").fill(value));
    press(console, "Save");
  }

  @Test
  void aDispatcherAndTwoPhonesRunAFleetThroughALostSignalAndARestart() throws IOException {
    try (Chromium browser = new Chromium()) {
      Page console = browser.page;
      Page ana;
      Page ben;
      try (Served served = new Served(cluster, "one", http, SETTINGS)) {
        signIn(console, served.url("/"), "main-secret");
        see(console, "#status", "No such zone");
        ana = startShift(browser, "van-1", 45.0, "4", ColorScheme.LIGHT);
        ben = startShift(browser, "bike-2", 45.02, "0.5", ColorScheme.DARK);
        see(console, "#workers", "bike-2");

        console.locator("#map").click(new Locator.ClickOptions().setPosition(250, 450));
        addTask(console, MARKUP, Map.of("payload", MARKUP));
        see(console, "#result", "Added");
        see(ana, "#current .payload", MARKUP);
        assertThat(ana.getByText("Navigate").getAttribute("href"))
            .matches("geo:4[45]\\.\\d+,6\\.\\d+.*");
        press(console, "Add a task");
        addTask(console, MARKUP, Map.of("minutes", "5"));
        see(console, "#task-result", "Not done: expected task");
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
        see(ana, "#next", "Likely next");
        press(console, "Make urgent");
        see(console, "#result", "now urgent");

        Chromium.assertAccessible(ana);
        press(console, "Move");
        console.locator("#move-form input").fill("bike-2");
        console.keyboard().press("Enter");
        see(ben, "#current", "east pier");
        see(console, "#detail", "assigned to bike-2");

        press(console, "Add a task");
        addTask(
            console,
            "survey",
            Map.of("minutes", "25", "lat", "45.005", "lon", "7.003", "assignTo", "bike-2"));
        see(ben, "#question", "Can you stay longer?");
        Chromium.screenshot(ben, "worker-dark");
        Chromium.assertAccessible(ben);
        press(ben, "30 min");
        see(ben, "#next", "runs past your shift");
        see(console, "#detail", "as an extension");
        browser.screenshot("console");
        Chromium.assertAccessible(console);

        ana.context().setOffline(true);
        press(ana, "Done");
        see(ana, "#status", "1 saved to send");
        see(ana, "#idle", "No task just now");
      }
      Instant offline = Instant.now();
      see(console, "#status", "Disconnected");
      try (Served served = new Served(cluster, "one", http, SETTINGS)) {
        ana.context().setOffline(false);
        JsonNode outcome = TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 1).get(0);
        assertThat(Instant.parse(outcome.at("/workers/0/end").asText())).isBefore(offline);
        see(ana, "#status", "Connected");

        press(ben, "Running late");
        see(ben, "#times", "now due at");
        press(ben, "Decline");
        see(console, "#waiting", "declined");
        press(console, "bridge");
        see(console, "#detail", "revoked from bike-2: declined");
        press(console, "Edit");
        console.locator("#task-form [name=assignTo]").fill("");
        press(console, "Save");
        see(ana, "#current", "east pier");
        press(console, "Cancel task");
        see(console, "#result", "Cancelled");
        see(ana, "#notices", "bridge was cancelled");
        press(ana, "Break now, 15 min");
        see(console, "#workers", "paused");
        see(ben, "#task", "survey");
        press(ben, "End shift");
        press(ben, "End it");
        see(ben, "#start", "not on a shift");

        assertThat(TestCluster.awaitRecords(cluster, Topic.WORKERS, 1))
            .filteredOn(event -> event.get("type").asText().equals("TaskCompleted"))
            .hasSize(1);
        assertThat(TestCluster.awaitRecords(cluster, Topic.STATUS, 1))
            .anyMatch(event -> event.has("lat"));
        assertThat(List.of(console, ana, ben)).allMatch(page -> page.locator("img").count() == 0);
        assertThat(browser.errors).allMatch(error -> error.startsWith("Failed to load resource"));
        assertThat(browser.requests)
            .allMatch(url -> url.startsWith(served.url("/")))
            .noneMatch(url -> url.replaceFirst("#.*", "").matches(".*(secret|eyJ).*"));
      }
    }
  }

  @Test
  void theReadTokenSeesAllAndHasNoActionsAndTheKeyboardReachesADetail() throws IOException {
    Path folder = TestCluster.folder("roads");
    RoadMap map =
        new MapCache(folder, line -> {})
            .open(TestMap.write(folder.resolve("town.pbf")), Vehicle.CAR);
    try (Chromium browser = new Chromium();
        Served served = new Served(cluster, "one", http, SETTINGS.withRoads(map.asSetting()))) {
      served.post(
          """
          {'type':'WorkerOnline','zone':'west','workerId':'w','onlineSeconds':7200,'lat':45,'lon':7}
          {'type':'TaskPublished','zone':'west','taskId':'across','durationSeconds':600,'lat':45,'lon':7.004}
          {'type':'TaskPublished','zone':'west','taskId':'lidar','durationSeconds':600,'sensors':['lidar']}
          {'type':'TaskPublished','zone':'east','taskId':'t','durationSeconds':600}
          """,
          "Authorization",
          "Bearer main-secret");
      TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 1);
      Page page = browser.page;
      page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
      signIn(page, served.url("/?zone=east"), "read-secret");
      see(page, "#zones", "west");
      press(page, "west");
      see(page, "#waiting", "missing sensor");
      page.locator("#waiting button").first().focus();
      page.keyboard().press("Enter");
      see(page, "#detail", "needs lidar");
      see(page, "#map", "OpenStreetMap contributors");
      assertThat(page.locator("#detail button, #actions button:visible").count()).isZero();

      served.post(
          "{'type':'TaskCancelled','zone':'west','taskId':'lidar'}",
          "Authorization",
          "Bearer main-secret");
      see(page, "#detail", "was cancelled");
      browser.screenshot("console-dark");
      Chromium.assertAccessible(page);
      browser.assertFitsAPhone();
      browser.screenshot("console-phone");
      assertThat(browser.requests).anyMatch(url -> url.contains("api/streets"));
    }
  }
}
