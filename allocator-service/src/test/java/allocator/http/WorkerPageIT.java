package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.Chromium;
import allocator.dispatch.settings.Settings;
import allocator.roads.MapCache;
import allocator.roads.RoadMap;
import allocator.roads.TestMap;
import allocator.roads.Vehicle;
import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Request;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/**
 * The worker's page in a real browser, through what goes wrong on a phone. Each test has its own
 * zone.
 */
@Tag("external")
class WorkerPageIT {
  private static final String NEAR = "'lat':45.002,'lon':7";

  private static Served served;
  private static Chromium browser;

  private Office office;
  private Tab ana;

  @BeforeAll
  static void start() {
    served =
        new Served(
            TestCluster.fresh(),
            "one",
            Served.guarded(Office.TOKEN, null),
            Office.ROUTES.withCompletionGrace(Duration.ofSeconds(4)));
    browser = new Chromium();
  }

  @AfterAll
  static void stop() {
    browser.close();
    served.close();
  }

  @BeforeEach
  void takeAPhone(TestInfo test) {
    office = new Office(served, test.getTestMethod().orElseThrow().getName());
    ana = new Tab(browser.open(Tab.phoneAt(45)));
    browser.errors.clear();
  }

  @AfterEach
  void showedNoRawText() {
    String shown = ana.text("body");
    ana.page().context().close();
    assertThat(shown)
        .doesNotContainPattern(
            "[A-Z]{3,}_[A-Z]{3,}|OUTDATED|expected |undefined|NaN|Invalid"
                + " Date|\\d{4}-\\d\\d-\\d\\dT");
    assertThat(browser.errors).allMatch(error -> error.startsWith("Failed to load resource"));
  }

  private String link() {
    return office.link("ana", 86_400);
  }

  private void beOnShiftWith(String taskId, int seconds, String fields) {
    ana.open(link()).startShift("4");
    office.publish(taskId, seconds, fields);
    ana.see("#task", taskId);
  }

  @Test
  void aDoubleTapIsOneActionAndDoneAndDeclineCanBeUndone() throws IOException {
    ana.open(link()).pressTwice("#start", "Start shift");
    ana.see("#shift", "It ends at");
    office.publish("first", 600, "");
    ana.see("#task", "first");
    office.publish("second", 600, "");
    ana.see("#next", "second");

    ana.page().getByLabel("Result, if any").fill("61 dB");
    ana.pressTwice("#current", "Done");
    ana.press("#bar", "Undo");
    ana.see("#task", "first");
    assertThat(ana.page().getByLabel("Result, if any").inputValue()).isEqualTo("61 dB");
    ana.pressTwice("#current", "Decline");
    ana.press("#bar", "Undo");

    ana.pressTwice("#shift", "End shift");
    ana.see("dialog[open]", "You still have first");
    ana.inspect("worker-end-shift");
    ana.press("Keep working");
    assertThat(office.history("first")).containsExactly("PUBLISHED", "ASSIGNED ana");

    ana.pressAgain("#current", "Done", 3, 400);
    ana.see("#bar", "Done: first");
    ana.see("#bar", "Your Done for first counted");
    ana.see("#task", "second");
    JsonNode first = office.task("first");
    assertThat(first.path("result").asText()).isEqualTo("61 dB");
    assertThat(office.history("second")).containsExactly("PUBLISHED", "ASSIGNED ana");

    ana.press("End shift");
    ana.press("End it");
    office.awaitAt("/workers/ana", "/state", "OFFLINE");
    ana.see("#status", "Connected");
    assertThat(ana.text("#notices")).isEmpty();
  }

  @Test
  void whatChangedWhileThePageWasClosedIsShownUntilItIsDismissed() throws IOException {
    String link = link();
    ana.open(link).startShift("4");
    office.publish("bridge", 600, NEAR);
    ana.see("#task", "bridge");
    ana.open("about:blank");
    office.edit("bridge", "'lat':45.013,'payload':'The other pier.'");
    office.awaitAt("/workers/ana", "/queue/0/revision", 1);

    ana.open(link)
        .see(
            "#notices",
            "bridge has changed. Its place is now 1.2 km north of where it was. Its instructions"
                + " are new.");
    ana.page().reload();
    ana.see("#notices", "bridge has changed");
    ana.inspect("worker-changed");
    ana.press("#current", "Done");
    ana.see("dialog[open]", "Did you do it as it is now?");
    ana.press("Not yet");
    ana.press("Dismiss");

    ana.open("about:blank");
    office.cancel("bridge");
    ana.open(link).see("#notices", "bridge was cancelled. Drop it.");
    office.publish("park", 600, NEAR);
    ana.see("#task", "park");
    office.edit("park", "'assignTo':'ben'");
    ana.see("#notices", "park was moved to another worker");
    assertThat(ana.page().locator(".notice").count()).isEqualTo(2);
    assertThat(office.history("bridge")).doesNotContain("COMPLETED ana");
  }

  @Test
  void aDoneThatWaitsForASignalPastTheTimeOutCountsAndWorkGoesOn() {
    ana.open(link()).page().getByLabel("Share my position").uncheck();
    ana.startShift("4");
    office.publish("a", 6, "");
    ana.see("#task", "a");
    ana.signal(false);
    ana.press("#current", "Done");
    office.awaitAt("/workers/ana", "/silent", true);
    office.publish("next", 600, "");

    ana.signal(true);
    ana.see("#notices", "Your Done for a counted.");
    ana.see("#task", "next");
    assertThat(ana.text("#notices")).doesNotContain("Drop");
    assertThat(office.task("a").path("state").asText()).isEqualTo("COMPLETED");
  }

  @Test
  void aDoneOfWorkThatWasEditedMeanwhileGetsANoticeThatStays() {
    beOnShiftWith("bridge", 600, NEAR);
    ana.signal(false);
    ana.page().getByLabel("Result, if any").fill("61 dB");
    ana.press("#current", "Done");
    office.edit("bridge", "'lat':45.004");

    ana.signal(true);
    String words =
        "Your Done for bridge did not count: the task had been changed. Your result was kept";
    ana.see("#notices", words);
    ana.see("#notices", "Its place is now 220 m north");
    office.cancel("bridge");
    ana.see("#notices", "bridge was cancelled");
    ana.page().reload();
    ana.see("#notices", words);
    assertThat(office.task("bridge").at("/lateResults/0/result").asText()).isEqualTo("61 dB");
    ana.press("Dismiss");
    ana.seeNo("#notices", words);
    ana.see("#notices", "bridge was cancelled");
  }

  @Test
  void aDelayEndsWithItsTaskAndABreakSaysWhenItStarts() throws IOException {
    beOnShiftWith("first", 600, "");
    office.publish("second", 600, "");
    ana.pressTwice("#current", "Running late");
    ana.see("#times", "Running late: now due at");
    ana.see("#status", "Connected");
    JsonNode late = office.worker("ana");
    assertThat(between(late.at("/queue/0/end"), late.path("freeAt")))
        .isEqualTo(Duration.ofMinutes(10));

    ana.press("#current", "Done");
    assertThat(ana.text("#idle")).doesNotContain("break");
    ana.see("#task", "second");

    ana.press("Break after this task, 15 min");
    ana.see("#shift", "Your break starts when you finish second, at about");
    ana.press("#current", "Done");
    ana.see("#idle", "On a break");
    JsonNode done = office.awaitAt("/tasks/second", "/state", "COMPLETED");
    assertThat(between(done.path("end"), office.worker("ana").path("freeAt")).toSeconds())
        .isBetween(898L, 902L);
    ana.inspect("worker-break");
    office.publish("third", 600, "");
    ana.press("End the break");
    ana.see("#task", "third");

    ana.press("Running late");
    ana.see("#status", "Connected");
    office.cancel("third");
    office.publish("fourth", 600, "");
    ana.see("#task", "fourth");
  }

  @Test
  void aBreakThatIsChosenJustBeforeTheSetOffLeavesTheTaskInHand() {
    beOnShiftWith("soon", 600, "'notBefore':'" + Instant.now().plusSeconds(15) + "'");
    String start = office.worker("ana").at("/queue/0/start").asText();

    ana.page()
        .evaluate(
            """
            async start => {
              const {toggleBreak} = await import('/assets/worker/actions.js');
              await new Promise(resolve => setTimeout(resolve, Date.parse(start) - 800 - Date.now()));
              await toggleBreak();
            }
            """,
            start);

    await().atMost(TestCluster.PATIENCE).until(() -> office.worker("ana").has("freeAt"));
    assertThat(office.history("soon")).containsExactly("PUBLISHED", "ASSIGNED ana");
  }

  @Test
  void aSecondPhoneEndsTheFirstOnesDelayAndStartsNoSecondShift() {
    Tab spare =
        new Tab(browser.open(Tab.phoneAt(45))).open(link().replace("/worker#", "/worker/#"));
    spare.see("#start", "not on a shift");
    spare.signal(false);
    beOnShiftWith("first", 600, "");
    office.publish("second", 600, "");
    ana.press("Running late");
    JsonNode shift = office.awaitAt("/workers/ana", "/queue/0/taskId", "first").path("shift");

    spare.press("Start shift");
    spare.see("#unsent", "Start shift");
    spare.signal(true);
    spare.see("#notices", "You were already on a shift");
    spare.see("#times", "Running late");
    spare.press("#current", "Done");
    spare.see("#task", "second");
    assertThat(office.worker("ana").path("shift")).isEqualTo(shift);
    spare.page().context().close();
  }

  @Test
  void aDelayThatCameTooLateAndAResultOfACancelledTaskAreNotLostInSilence() {
    beOnShiftWith("slow", 4, "");
    ana.signal(false);
    ana.press("Running late");
    ana.see("#warning", "unless there is a signal by then");
    office.awaitAt("/workers/ana", "/silent", true);
    ana.signal(true);
    ana.see("#notices", "“Running late” for slow no longer holds");
    office.cancel("slow");

    office.publish("gate", 600, "");
    ana.see("#task", "gate");
    ana.page().locator("#result textarea").fill("61 dB");
    office.cancel("gate");
    ana.see("#notices", "gate was cancelled. You can still send what you measured.");
    ana.press(".notice:has(textarea)", "Dismiss");
    ana.press("dialog[open]", "Back");
    ana.press("Send it");
    office.awaitAt("/tasks/gate", "/lateResults/0/result", "61 dB");
  }

  @Test
  void aTimeOutIsAnnouncedAndTheWorkCanStillBeReported() throws IOException {
    ana.open(link()).startShift("4");
    office.publish("slow", 4, "");
    ana.see("#warning", "This task is taken back");
    ana.page().getByLabel("Result, if any").fill("typed in time");

    ana.see(
        "#notices",
        "slow ran out of time, and was taken back. If you did it, you can still say so.");
    ana.see("#idle", "Are you there?");
    ana.inspect("worker-timed-out");
    ana.press("#notices", "Done");
    ana.see("#notices", "Your Done for slow counted.");
    ana.see("#idle", "No task just now");
    assertThat(office.task("slow").path("result").asText()).isEqualTo("typed in time");
  }

  @Test
  void aWorkerChoosesHowLongToStayAndAStaleQuestionGoes() throws IOException {
    ana.open(link()).startShift("1");
    String until = office.worker("ana").at("/shift/onlineUntil").asText();
    office.publish("first", 600, "");
    ana.see("#task", "first");
    office.publish("gone", 3500, "");
    ana.see("#question", "Can you stay longer?");
    office.cancel("gone");
    ana.seeNo("#question", "Can you stay longer?");

    office.publish("survey", 4200, "");
    ana.see("#question", "would keep you about 2");
    ana.inspect("worker-question");
    ana.pressTwice("#question", "No");
    office.awaitAt("/workers/ana", "/shift/possibility", 1.0);
    assertThat(ana.text("#task")).contains("first");
    assertThat(ana.page().locator("dialog[open], #bar button").count()).isZero();

    ana.page().locator("#stay").selectOption("900");
    JsonNode willing = office.awaitAt("/workers/ana", "/shift/willing", true);
    assertThat(willing.at("/shift/maxExtensionSeconds").asInt()).isEqualTo(900);
    assertThat(willing.at("/shift/onlineUntil").asText()).isEqualTo(until);
    office.publish("brief", 60, "");
    ana.see("#next", "brief");
    office.cancel("brief");
    assertThat(office.task("survey").has("tentative")).isFalse();
    ana.page().locator("#stay").selectOption("1800");
    ana.see("#next", "It runs past your shift");
    ana.page().locator("#stay").selectOption("0");
    ana.seeNo("#next", "survey");
    assertThat(office.history("first")).containsExactly("PUBLISHED", "ASSIGNED ana");
  }

  @Test
  void withNoSignalThePageOpensWithItsTaskAndItsUnsentActions() throws IOException {
    beOnShiftWith("bridge", 600, NEAR);
    ana.awaitOfflineCopy();
    ana.signal(false);
    ana.press("Running late");
    String link = ana.page().url();

    ana.open("about:blank").open(link).see("#task", "bridge");
    ana.see("#unsent", "Running late");
    ana.see("#status", "No connection; 1 saved to send");
    ana.inspect("worker-offline");
    ana.press("#current", "Done");
    ana.page().reload();
    ana.see("#unsent", "Done: bridge");

    ana.signal(true);
    ana.see("#notices", "Your Done for bridge counted.");
    assertThat(office.worker("ana").has("freeAt")).isFalse();
  }

  @Test
  void anExpiredLinkIsDisabledAndStartsNothingLater() throws IOException {
    String link = office.link("ana", 8);
    ana.open(link).see("#start", "not on a shift");
    ana.signal(false);
    ana.press("Start shift");
    ana.see("#link", "By this phone's clock, this link has expired");

    ana.open("about:blank").signal(true);
    ana.open(link).see("#link", "Ask your dispatcher for a new link");
    ana.see("#start", "not on a shift");
    assertThat(ana.button("#start", "Start shift").isDisabled()).isTrue();
    ana.inspect("worker-expired");

    ana.open(link()).see("#status", "● Connected");
    ana.see("#start", "not on a shift");
    assertThat(office.worker("ana").path("status").asInt()).isEqualTo(404);
  }

  @Test
  void aRevokedLinkShowsNoAddressAndItsReportWaitsForANewOne() {
    beOnShiftWith("bridge", 600, "'payload':'12 Secret Street'");
    ana.signal(false);
    ana.press("#current", "Done");
    office.send("POST", "/api/tokens/revoke", "{'zone':'" + office.zone() + "','workerId':'ana'}");

    ana.signal(true);
    ana.see("#link", "This link was withdrawn");
    assertThat(ana.text("body")).doesNotContain("Secret Street");

    ana.open(link()).see("body", "Your Done for bridge counted.");
  }

  @Test
  void sensorsAreChosenFromThoseThatTheZoneKnowsAndCanBeChanged() throws IOException {
    office.publish("photo", 600, "'sensors':['camera','noise']");
    office.publish("scan", 600, "'sensors':['lidar']");
    ana.open(link()).see("#start", "lidar (1 task needs it)");
    ana.inspect("worker-start");
    ana.page().locator("#start").getByLabel("Others").fill("Camra");
    ana.press("Start shift");
    ana.see("dialog[open]", "No task or worker here has “Camra”");
    ana.press("dialog[open]", "Back");
    ana.page().locator("#start").getByLabel("Others").fill("Camera noise");
    ana.startShift("4");
    ana.see("#sensors", "Sensors: camera, noise");
    ana.see("#task", "photo");

    ana.press("Change sensors");
    ana.page().locator("#sensors-dialog").getByLabel("noise").uncheck();
    ana.inspect("worker-sensors");
    ana.press("Save");
    ana.see("#notices", "photo was taken back, since you no longer have a sensor that it needs");
    ana.see("#idle", "a sensor that you have not chosen: lidar, noise");
    served.assertDocumented(office.get("/workers/ana/setup"), "WorkerSetup");
  }

  @Test
  void thePositionIsAskedForWithTheStart() {
    office.publish("far", 600, "'lat':45.2,'lon':7");
    ana.open(link()).startShift("4");
    ana.see("#times", "after 44 min on the way");
    ana.see("#way", "22.2 km north");
    served.assertDocumented(office.get("/workers/ana/way"), "Way");

    Tab ben = new Tab(browser.open(Tab.phone())).open(office.link("ben", 3600));
    ben.press("Start shift");
    ben.see("dialog[open]", "Start without your position?");
    assertThat(office.worker("ben").path("status").asInt()).isEqualTo(404);
    ben.press("Start anyway");
    ben.see("#shift", "Your link stops working at");
    ben.page().context().close();
  }

  @Test
  void aShiftStartsOnAPhoneWhoseClockIsAnHourSlowOnASlowNetwork() {
    ana.page()
        .addInitScript(
            """
            const [trueNow, trueFetch] = [Date.now, fetch];
            Date.now = () => trueNow() - 3600_000;
            const pause = () => new Promise(resolve => setTimeout(resolve, 800));
            window.fetch = (...args) => pause().then(() => trueFetch(...args)).finally(pause);
            """);
    ana.open(link()).startShift("0.5");

    ana.see("#phone", "This phone's clock is 1 h slow");
    JsonNode worker = office.worker("ana");
    assertThat(worker.path("state").asText()).isEqualTo("ONLINE");
    assertThat(Instant.parse(worker.at("/shift/onlineUntil").asText()))
        .isAfter(Instant.now().plusSeconds(1700));
  }

  @Test
  void manyTabsHoldOneStreamAndAHiddenOneHoldsNone() {
    beOnShiftWith("first", 600, "");
    List<Tab> tabs = new ArrayList<>(List.of(ana));
    while (tabs.size() < 7) {
      tabs.add(new Tab(browser.openTab(ana.page().context())).open(ana.page().url()));
      tabs.get(tabs.size() - 1).see("#status", "● Connected");
    }
    Tab console = new Tab(browser.openTab(ana.page().context())).open(served.url("/"));
    console.see("body", "Token");

    office.cancel("first");
    tabs.forEach(tab -> tab.see("#notices", "first was cancelled"));
    tabs.get(3).press("Dismiss");
    tabs.forEach(tab -> tab.seeNo("#notices", "first was cancelled"));

    Set<Request> streams = new HashSet<>();
    ana.page()
        .onRequest(
            request -> {
              if (request.url().contains("/stream")) {
                streams.add(request);
              }
            });
    ana.page().onRequestFailed(streams::remove);
    ana.hide(false);
    ana.page().waitForCondition(() -> streams.size() == 1);
    ana.hide(true);
    ana.page().waitForCondition(streams::isEmpty);
  }

  @Test
  void aCardHasItsDeadlineAndAFailedVisitHasAReasonAndARetry() throws IOException {
    Instant deadline = Instant.now().plusSeconds(7200);
    beOnShiftWith(
        "gate",
        600,
        NEAR + ",'priority':9,'payload':'Measure at the gate.','deadline':'" + deadline + "'");
    ana.see("#task", "Urgent");
    ana.see("#times", "(in 2 h)");
    ana.inspect("worker");

    ana.press("Couldn't do it");
    ana.page().getByLabel("What was in the way?").fill("<b>locked</b>");
    assertThat(ana.page().locator("#retry option").allInnerTexts())
        .containsExactly("In 15 min", "In 1 h", "At once, by someone else");
    ana.inspect("worker-failed");
    ana.press("Send");
    JsonNode failed = office.awaitAt("/tasks/gate", "/history/2/note", "<b>locked</b>");
    assertThat(Instant.parse(failed.path("retryAt").asText()))
        .isBetween(Instant.now().plusSeconds(840), Instant.now().plusSeconds(901));
  }

  @Test
  void aDoneLeavesAtOnceWithItsPlaceWhenThePhoneGoesIntoAPocket() {
    beOnShiftWith("gate", 600, NEAR);
    ana.page().getByLabel("Result, if any").fill("é".repeat(2049));
    ana.press("#current", "Done");
    ana.see("dialog[open]", "The result is too long");
    ana.press("OK");
    ana.page().getByLabel("Result, if any").fill("61 dB");
    ana.press("#current", "Done");
    ana.page()
        .evaluate("() => { for (let id = setTimeout(() => {}); id > 0; id--) clearTimeout(id); }");
    ana.hide(true);

    JsonNode done = office.awaitAt("/tasks/gate", "/state", "COMPLETED");
    assertThat(done.path("metersAway").asDouble()).isBetween(215.0, 230.0);
  }

  @Test
  void aFixKeepsItsOwnTimeAndAHiddenPageNotifies() {
    ana.page()
        .addInitScript(
            """
            navigator.geolocation.watchPosition = take => (window.giveFix = take, 1);
            navigator.wakeLock.request = async () => (window.awake = true, {release: () => window.awake = false});
            ServiceWorkerRegistration.prototype.showNotification = async (title, {body}) => window.notified = body;
            Object.defineProperty(Notification, 'permission', {value: 'granted'});
            Notification.requestPermission = async () => 'granted';
            """);
    beOnShiftWith("gate", 600, NEAR);
    ana.see("#phone", "No position is sent while this page is hidden");
    long takenAt = System.currentTimeMillis();
    ana.page()
        .evaluate(
            "time => giveFix({coords: {latitude: 45.0001, longitude: 7}, timestamp: time})",
            (double) takenAt);
    JsonNode seen = office.awaitAt("/workers/ana", "/position/lat", 45.0001);
    assertThat(Instant.parse(seen.at("/position/time").asText()).toEpochMilli())
        .isBetween(takenAt - 50, takenAt + 50);

    ana.page().getByLabel("Keep the screen awake").check();
    ana.page().waitForFunction("() => window.awake");
    ana.page().getByLabel("Notify me of changes").check();
    ana.see("#notify-note", "only while");
    ana.hide(true);
    ana.page().waitForFunction("() => !window.awake");
    office.cancel("gate");
    ana.page().waitForFunction("() => window.notified === 'gate was cancelled. Drop it.'");
  }

  @Test
  void whereCompletionsAreAssumedAResultCanStillFollowAndTheWayRunsAlongStreets()
      throws IOException {
    Path folder = TestCluster.folder("roads");
    RoadMap map =
        new MapCache(folder, line -> {})
            .open(TestMap.write(folder.resolve("town.pbf")), Vehicle.CAR);
    Settings settings =
        Office.ROUTES.withCompletion(Settings.Completion.ASSUMED).withRoads(map.asSetting());
    try (Served other =
        new Served(TestCluster.fresh(), "one", Served.guarded(Office.TOKEN, null), settings)) {
      office = new Office(other, "town");
      beOnShiftWith("quick", 3, "");
      ana.see("#notices", "quick counts as done, since its planned time is over.");
      ana.page().locator("#notices textarea").fill("61 dB");
      ana.press("#notices", "Done");
      office.awaitAt("/tasks/quick", "/result", "61 dB");

      office.publish("across", 600, "'lat':45.002,'lon':7.004");
      ana.see("#way", "OpenStreetMap");
      ana.page()
          .waitForFunction(
              "() => document.querySelector('#way .street')?.getAttribute('d').length > 20");
      assertThat(office.get("/workers/ana/way").path("line").size()).isGreaterThan(4);
      ana.page().emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
      ana.inspect("worker-streets");
    }
  }

  @Test
  void whatReleaseTwosPageLeftUnsentIsSent() {
    beOnShiftWith("bridge", 600, "");
    String link = ana.page().url();
    ana.open(served.url("/health/live"));
    ana.page()
        .evaluate(
            """
            zone => {
              localStorage.clear();
              const done = {type: 'TaskCompleted', time: new Date().toISOString(), zone, workerId: 'ana', taskId: 'bridge', revision: 0};
              localStorage.setItem(JSON.stringify(['allocator', 1, 'outbox', zone, 'ana']), JSON.stringify([done]));
            }
            """,
            office.zone());

    ana.open(link).see("#notices", "Your Done for bridge counted.");
  }

  @Test
  void aWorkerLearnsNothingOfATaskThatItNeverHeld() {
    office.post("WorkerOnline", "'workerId':'ana','onlineSeconds':3600");
    office.publish("bens", 600, "'assignTo':'ben'");
    office.publish("anas", 600, "");
    JsonNode worker =
        office.awaitAt("/workers/ana?about=bens&about=none&about=anas", "/about/2/fate", "HELD");

    assertThat(worker.at("/about/0")).hasToString("{\"taskId\":\"bens\",\"fate\":\"UNKNOWN\"}");
    assertThat(worker.at("/about/1/fate").asText()).isEqualTo("UNKNOWN");
    assertThat(office.get("/workers/ana?" + "about=x&".repeat(21)).path("detail").asText())
        .contains("20 at most");
    served.assertDocumented(worker, "Worker");
    served.assertDocumented(worker.at("/about/2"), "Fate");
  }

  private static Duration between(JsonNode from, JsonNode to) {
    return Duration.between(Instant.parse(from.asText()), Instant.parse(to.asText()));
  }
}
