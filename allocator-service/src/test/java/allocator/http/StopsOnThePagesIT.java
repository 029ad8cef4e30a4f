package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Breaks and batteries, on a worker's phone and at the console. */
@Tag("external")
class StopsOnThePagesIT extends AtTheConsole {
  /** It is 2.2 km from its base, which takes 267 s. */
  private static final String DRONE =
      "'lat':45.02,'lon':7,'endLat':45,'endLon':7,'enduranceSeconds':1500,'rechargeSeconds':300";

  private Tab phone;

  @BeforeEach
  void takePhone() {
    phone =
        new Tab(
            browser.open(Tab.phoneAt(45.02).setTimezoneId(DESK_TIME.getId()).setLocale("en-GB")));
  }

  @AfterEach
  void showedNoIdOfAStop() {
    String shown = phone.text("body");
    phone.page().context().close();
    assertThat(shown + dora.text("body")).doesNotContain("~", "undefined", "NaN", "Invalid Date");
  }

  private static String breakOf(int seconds, int fromSeconds, int slackSeconds) {
    Instant from = Instant.now().plusSeconds(fromSeconds).truncatedTo(ChronoUnit.SECONDS);
    return "{'durationSeconds':%d,'notBefore':'%s','deadline':'%s'}"
        .formatted(seconds, from, from.plusSeconds(seconds + slackSeconds));
  }

  private void press(String within, String label) {
    phone.pause();
    phone.press(within, label);
  }

  @Test
  void aDroneIsCalledHomeAndRecharges() throws IOException {
    // With no task waiting, the first close would send it to its base.
    office.publish("roof", 600, "'lat':45.02,'lon':7.01");
    office.awaitAt("/tasks/roof", "/state", "WAITING");
    online("<i>drone", DRONE);
    office.awaitAt("/tasks/roof", "/workerId", "<i>drone");
    phone.open(office.link("<i>drone", 86_400)).awaitOfflineCopy();
    phone.see("#current", "roof");
    phone.see("#charge", "min left, until");
    phone.inspect("stops-phone-task");

    look("&worker=" + Served.encode("<i>drone"));
    dora.see("#detail", "of 25 min, flat at");
    dora.see("#workers", "working, battery 2");
    dora.inspect("stops-console-drone");
    dora.page().navigate(served.url("/?zone=" + office.zone() + "&view=solver"));
    dora.page().locator("#timeline :is(canvas, svg)").first().waitFor();
    dora.inspect("stops-console-timeline");
    dora.page().goBack();
    dora.see("#detail", "flat at");
    dora.press("#detail-actions", "Set charge");
    dora.fill("left", "3");
    dora.pause();
    dora.press("#charge-dialog", "Save");
    dora.see("#attention", "The battery of <i>drone will be flat at");
    dora.see("#detail", "Recharge");
    dora.seeNo("#tasks", "with");
    dora.inspect("stops-console-flat");

    phone.see("#notices", "roof was taken back, since your battery would not last");
    phone.see("#current", "Go to base and recharge");
    phone.see("#way", "Base");
    phone.see("#current", "Your battery will not last until the base");
    assertThat(phone.text("#current"))
        .doesNotContain("Decline", "Couldn't", "Result", "taken back");
    phone.inspect("stops-phone-recharge");

    office.cancel("roof");
    phone.see("#notices", "roof was cancelled");
    press("#notices", "Dismiss");
    phone.signal(false);
    press("#current", "Recharged");
    phone.see("#bar", "Done: the recharge");
    press("#bar", "Undo");
    // A worker that is still seen in the field would be sent to its base again.
    phone.page().context().setGeolocation(new com.microsoft.playwright.options.Geolocation(45, 7));
    phone.page().reload();
    phone.see("#current", "Go to base and recharge");
    press("#current", "Recharged");
    phone.see("#charge", "25 min left, at the base");
    phone.signal(true);
    office.awaitAt("/workers/" + Served.encode("<i>drone"), "/battery/leftSeconds", 1500);
    dora.see("#attention", "Nothing needs you");
    assertThat(phone.text("#notices")).isEmpty();
  }

  @Test
  void aBreakEndsByItselfAndLunchOutlastsEveryEditOfTheShift() throws IOException {
    phone.open(office.link("anna", 86_400)).awaitOfflineCopy();
    look("&worker=anna");
    online(
        "anna",
        "'lat':45.02,'lon':7,'endLat':45,'endLon':7,'sensors':['camera'],'breaks':[%s,%s]"
            .formatted(breakOf(20, 3, 3), breakOf(1800, 7200, 0)));
    JsonNode breaks = office.worker("anna").at("/shift/breaks");
    phone.see("#current", "Break until");
    phone.see("#ahead", "Later: break at about");
    phone.see("#ahead", "Leave for your end place by");
    phone.see("#break", "Pause");
    dora.see("#workers", "on a break");
    phone.inspect("stops-phone-break");

    phone.signal(false);
    phone.see("#idle", "No task just now");
    phone.signal(true);
    phone.page().getByLabel("Can you stay longer for one more task?").selectOption("1800");
    office.awaitAt("/workers/anna", "/shift/maxExtensionSeconds", 1800);
    dora.press("#detail-actions", "Change sensors");
    dora.page().locator("#sensors-dialog").getByLabel("camera").uncheck();
    dora.pause();
    dora.press("#sensors-dialog", "Save");
    phone.see("#sensors", "none");

    assertThat(office.worker("anna").at("/shift/breaks")).hasSize(2).isEqualTo(breaks);
    assertThat(office.worker("anna").get("plannedStops")).hasSize(1);
    assertThat(phone.text("#notices")).isEmpty();
    assign("gate", "anna", "'lat':45.02,'lon':7.01");
    dora.see("#detail", "gate");
    dora.see("#detail", "for the end place");
    dora.inspect("stops-console-lunch");
    dora.page().setViewportSize(375, 720);
    dora.pause();
    dora.inspect("stops-console-small");
  }

  @Test
  void aBreakWithinARechargeSharesItsCardAndAReplacedStopIsNoNews() throws IOException {
    online("drone", DRONE + ",'breaks':[" + breakOf(120, 300, 120) + "]");
    office.post("WorkerStatus", "'workerId':'drone','enduranceSeconds':200");
    phone.open(office.link("drone", 86_400));
    phone.see("#current", "Take your break meanwhile");
    phone.page().setViewportSize(1240, 800);
    phone.inspect("stops-desk-recharge");
    String first = office.worker("drone").at("/queue/0/taskId").asText();

    look("&task=" + Served.encode(first));
    dora.see("#detail-title", "Recharge of drone");
    assertThat(dora.text("#detail-actions")).isEqualTo("Mark done");
    online("drone", DRONE.replace("'endLon':7", "'endLon':7.001"));
    dora.see("#detail", "was withdrawn");
    phone.seeNo("#current", "Take your break meanwhile");
    assertThat(phone.text("#notices")).isEmpty();
  }

  @Test
  void theDispatcherReportsAnOverdueRecharge() throws IOException {
    online("drone", DRONE.replace("300", "1") + ",'speedKmh':900");
    office.post("WorkerStatus", "'workerId':'drone','enduranceSeconds':10");
    phone.open(office.link("drone", 86_400));
    look("");
    dora.see("#attention", "late with a recharge, and gets no work until");
    phone.see("#current", "You get no task until you press “Recharged”");
    dora.inspect("stops-console-overdue");
    dora.press("#attention", "Has recharged");
    dora.pause();
    dora.press("dialog[open]", "It is done");
    phone.see("#charge", "25 min left, at the base");
    dora.see("#attention", "Nothing needs you");
    assertThat(phone.text("#notices")).isEmpty();
  }

  @Test
  void aWorkerIsWarnedWhenItMustLeaveForItsEndPlace() throws IOException {
    office.post(
        "WorkerOnline",
        "'workerId':'anna','onlineSeconds':600,'lat':45.02,'lon':7,'endLat':45,'endLon':7");
    phone.open(office.link("anna", 86_400));
    phone.see("#leave", "Leave for your end place at");
    phone.see("#break", "Break now");
    phone.inspect("stops-phone-leave");
  }
}
