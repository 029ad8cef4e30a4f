package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;

/** The console in a hurried dispatcher's hands. */
class ConsoleFaultsIT extends AtTheConsole {
  /** Holds back the next edit, until the test lets it go or fail. */
  private Route holdAnEdit(Runnable action) {
    List<Route> held = new ArrayList<>();
    dora.page().route("**/tasks/*", held::add, new Page.RouteOptions().setTimes(1));
    action.run();
    dora.page().waitForCondition(() -> !held.isEmpty());
    return held.get(0);
  }

  @Test
  void aDoubleClickIsOneActionButtonsKeepTheirPlacesAndACancelCanBeUndone() {
    office.publish("bridge", 600, "'priority':3");
    look("&task=bridge");
    BoundingBox place = dora.button("#detail-box", "Cancel task").boundingBox();

    dora.button("#detail-box", "Make urgent").dblclick();
    dora.see("#result", "bridge is now urgent.");
    dora.see("#detail", "dora changed the priority from 3 to 9");
    assertThat(dora.button("#detail-box", "Cancel task").boundingBox())
        .usingRecursiveComparison()
        .isEqualTo(place);

    dora.button("#detail-box", "Cancel task").dblclick();
    dora.see("#result", "Cancelled bridge.");
    dora.see("#detail", "Cancelled by dora");
    dora.press("#result", "Undo");
    dora.see("#detail", "Reopened by dora");
    assertThat(office.history("bridge"))
        .containsExactly("PUBLISHED", "REVISED", "CANCELLED", "REVISED");
    assertThat(office.task("bridge").path("state").asText()).isEqualTo("WAITING");
  }

  @Test
  void aDeadlineThatCannotBeMetIsAskedAboutFirst() {
    online("ana", "");
    assign("bridge", "ana", "");
    look("&task=bridge");
    dora.press("Edit");

    dora.fill("deadline", inMinutes(-5));
    dora.press("Save");
    dora.see("dialog.question", "has passed. The task will expire at once. It is taken from ana");
    dora.press("Back");
    dora.fill("deadline", inMinutes(4));
    dora.press("Save");
    dora.see("dialog.question", "leaves less than the 10 min that the task takes");
    dora.press("Back");
    dora.fill("deadline", inMinutes(90));
    dora.press("Save");

    dora.see("#result", "Saved bridge.");
    assertThat(office.history("bridge")).containsExactly("PUBLISHED", "ASSIGNED ana", "REVISED");
  }

  @Test
  void workersAndSensorsAreMatchedToTheKnownOnesAndAnyOtherIsAskedAbout() throws IOException {
    online("ana", "'sensors':['camera']");
    assign("bridge", "ana", "");
    online("bruno", "'sensors':['camera']");
    look("&task=bridge");
    dora.see("#workers", "bruno");

    dora.press("Move");
    dora.fill("assignTo", "burno");
    dora.press("#move-dialog", "Move");
    dora.see(
        "dialog.question",
        "No worker here is called “burno”, so the task would wait for no one. Did you mean bruno?");
    dora.press("Back");
    dora.fill("assignTo", "Bruno ");
    dora.page().keyboard().press("Enter");
    office.awaitAt("/tasks/bridge", "/workerId", "bruno");

    dora.press("Add a task");
    dora.fill("taskId", "photo");
    dora.page().locator("#task-dialog").getByLabel("Others").fill("Camera, lidr");
    dora.inspect("console-form");
    dora.press("Save");
    dora.see("dialog.question", "No task or worker here has “lidr”");
    dora.press("Back");
    dora.page().locator("#task-dialog").getByLabel("Others").fill("Camera");
    dora.press("Save");
    office.awaitAt("/tasks/photo", "/sensors/0", "camera");
  }

  @Test
  void aFormThatIsSentAgainWithinAFrameOfGoingBackIsNotDropped() {
    online("bruno", "'sensors':['camera']");
    online("ana", "'sensors':['camera']");
    assign("bridge", "ana", "'assignTo':'ana'");
    look("&task=bridge");
    dora.press("Move");
    dora.fill("assignTo", "burno");
    dora.press("#move-dialog", "Move");
    dora.see("dialog.question", "Did you mean bruno?");

    dora.page()
        .evaluate(
            """
            async () => {
              document.querySelector("dialog.question button").click();
              for (let turn = 0; turn < 10; turn++) await null;
              document.getElementById("moved-to").value = "bruno";
              document.getElementById("move-form").requestSubmit();
            }\
            """);

    office.awaitAt("/tasks/bridge", "/workerId", "bruno");
  }

  @Test
  void whileAMoveWaitsOnASlowSignalClosingDropsItAndACorrectionReplacesIt() throws IOException {
    online("ana", "'sensors':['camera']");
    online("bruno", "'sensors':['camera']");
    office.publish("bridge", 600, "'assignTo':'nobody'");
    look("&task=bridge");
    List<Route> held = new ArrayList<>();
    dora.page().route("**/api/search*id=ana", held::add);

    dora.press("Move");
    dora.fill("assignTo", "ana");
    dora.page().keyboard().press("Enter");
    dora.see("#move-dialog", "Checking…");
    dora.inspect("console-move");
    dora.press("#move-dialog", "Close");
    dora.press("Move");
    dora.fill("assignTo", "ana");
    dora.page().keyboard().press("Enter");
    dora.page().waitForCondition(() -> held.size() == 2);
    dora.page().waitForResponse("**/api/search*id=ana", held.get(0)::resume);
    dora.fill("assignTo", "bruno");
    dora.page().keyboard().press("Enter");
    dora.see("#detail", "Given to bruno");
    dora.page().waitForResponse("**/api/search*id=ana", held.get(1)::resume);
    dora.press("Move");
    dora.see("#move-dialog", "Move bridge to a worker");

    assertThat(office.task("bridge").path("assignTo").asText()).isEqualTo("bruno");
    assertThat(office.task("bridge").path("revision").asInt()).isEqualTo(1);
  }

  @Test
  void anEditOfTheNoteLeavesTheTaskWithItsWorkerAndOneOfItsPlaceWarns() {
    online("ana", "'lat':45,'lon':7");
    assign("bridge", "ana", "'lat':45.01,'lon':7,'payload':'East pier'");
    JsonNode before = office.task("bridge");
    look("&task=bridge");

    dora.press("Edit");
    dora.fill("payload", "West pier");
    dora.press("Save");
    dora.see("#detail", "Given to ana");
    dora.see("#detail", "dora changed the note from “East pier” to “West pier”");
    assertThat(dora.page().locator("#detail .timed span").allInnerTexts())
        .containsExactly(
            "Added",
            "Given to ana",
            "dora changed the note from “East pier” to “West pier”",
            "Stayed with ana, who was sent the change");
    JsonNode after = office.task("bridge");
    assertThat(List.of("workerId", "start", "end"))
        .allMatch(field -> after.get(field).equals(before.get(field)));

    dora.press("Edit");
    dora.fill("lat", "45.02");
    dora.press("Save");
    dora.see("dialog.question", "It is taken from ana, and planned anew.");
  }

  @Test
  void theTrueResultIsShownByItsOwnTask() {
    online("bruno", "");
    assign("busy", "bruno", "'lat':45,'lon':7");
    office.publish("other", 600, "'sensors':['lidar']");
    look("");
    dora.page()
        .route(
            "**/api/events*",
            route -> {
              office.send("POST", "/api/events?wait=true", route.request().postData());
              route.abort();
            },
            new Page.RouteOptions().setTimes(1));
    dora.page().route("**/api/search*", Route::abort, new Page.RouteOptions().setTimes(1));

    dora.press("Add a task");
    dora.fill("taskId", "lost");
    dora.press("Save");
    dora.see("#task-result", "Not confirmed: add lost");
    dora.page().locator("#task-dialog [name=taskId]").press("Enter");
    dora.see("#result", "Added lost.");

    dora.press("Move");
    dora.fill("assignTo", "bruno");
    Route slow = holdAnEdit(() -> dora.page().keyboard().press("Enter"));
    dora.press("#attention", "other");
    dora.see("#detail", "needs lidar");
    slow.resume();
    dora.see("#messages", "lost is now only for bruno.");
    assertThat(dora.text("#result")).isEmpty();

    dora.press("Add a task");
    dora.fill("taskId", "busy");

    dora.press("Save");
    dora.see("#task-result", "Could not add busy: another task has this id.");
  }

  @Test
  void typedWorkOutlastsAClashAnEscapeAndAFailure() {
    office.publish("bridge", 600, "");
    look("&task=bridge");
    dora.press("Edit");
    dora.fill("payload", "Mine");
    served.send(
        "PATCH",
        "/api/zones/" + office.zone() + "/tasks/bridge",
        "{'priority':4}",
        "Authorization",
        "Bearer " + tokenOf("emil"));

    dora.press("Save");
    dora.see(
        "#task-result", "Meanwhile emil changed the priority from 0 to 4. What you typed is kept.");
    assertThat(dora.field("priority").inputValue()).isEqualTo("4");

    Route failing = holdAnEdit(() -> dora.field("priority").press("Enter"));
    dora.page().keyboard().press("Escape");
    failing.abort();
    dora.see("#result", "Not confirmed: save bridge");
    dora.press("Open the form");
    assertThat(dora.field("payload").inputValue()).isEqualTo("Mine");
    dora.fill("payload", "Mine, really");
    dora.page().keyboard().press("Escape");
    dora.press("Edit");
    dora.see("#task-result", "What you typed earlier is still here");
    dora.press("Save");

    JsonNode saved = office.awaitAt("/tasks/bridge", "/payload", "Mine, really");
    assertThat(saved.path("priority").asInt()).isEqualTo(4);
  }

  @Test
  void whatWouldUndoAColleagueOrLoseATaskIsAskedAboutFirst() {
    online("ana", "'lat':45,'lon':7");
    assign("job", "ana", "'lat':45,'lon':7,'deadline':'" + Instant.now().plusSeconds(720) + "'");
    online("bruno", "'lat':45.2,'lon':7");
    office.publish("second", 600, "'after':'job'");
    look("&task=job");
    dora.see("#waiting", "second");

    dora.press(".concern:has-text('Tight')", "Move");
    dora.press("#move-choices", "bruno");
    dora.press("#move-dialog", "Move");
    dora.see("dialog.question", "bruno could not finish it before");
    dora.press("Back");
    dora.press("#move-dialog", "Close");
    dora.press("#detail-box", "Cancel task");
    dora.see("dialog.question", "1 task after it will expire too: second.");
    dora.press("Back");

    dora.press("Edit");
    dora.fill("payload", "Mine");
    office.edit("job", "'payload':'Theirs'");
    dora.field("priority").press("Enter");
    dora.see("#task-result", "Meanwhile");
    dora.field("priority").press("Enter");
    dora.see("dialog.question", "It undoes this edit by someone: the note from none to “Theirs”.");
    dora.page().keyboard().press("Enter");
    dora.seeNo("dialog.question", "undoes");
    assertThat(office.history("job")).doesNotContain("CANCELLED").containsOnlyOnce("REVISED");
  }

  @Test
  void aPastedPlaceFillsBothFields() {
    look("");
    dora.press("Add a task");
    dora.page().evaluate("() => navigator.clipboard.writeText('45.0703, 7.6869')");
    dora.field("lat").press("Control+V");
    assertThat(List.of(dora.field("lat").inputValue(), dora.field("lon").inputValue()))
        .containsExactly("45.0703", "7.6869");

    dora.fill("lon", "east");
    dora.press("Save");
    dora.see("#task-result", "The longitude must be from -180 to 180.");

    Map<String, String> forms = new LinkedHashMap<>();
    for (String text :
        List.of(
            "45.5,-7.25",
            " (45.5, −7.25) ",
            "45,5; -7,25",
            "45,5 -7,25",
            "45,5, -7,25",
            "45°30'00.0\"N 7°15'00.0\"W",
            "45° 30′ N, 7° 15′ W",
            "W7.25 N45.5",
            "geo:45.5,-7.25?z=3",
            "https://www.google.com/maps/place/X/@1.5,2.5,17z/data=!3m1!3d45.5!4d-7.25",
            "https://www.google.com/maps/search/?api=1&query=45.5%2C-7.25",
            "https://www.openstreetmap.org/?mlat=45.5&mlon=-7.25#map=17/1.5/2.5",
            "https://www.openstreetmap.org/#map=17/45.5/-7.25",
            "https://maps.apple.com/?ll=45.5,-7.25&q=Pin",
            "https://www.bing.com/maps?cp=45.5%7E-7.25")) {
      forms.put(text, "45.5 -7.25");
    }
    List.of("45,0703", "45.0703", "95, 7", "45N 7S", "t1 2", "https://maps.app.goo.gl/abc")
        .forEach(text -> forms.put(text, "none"));
    forms.forEach(
        (text, place) ->
            assertThat(
                    dora.page()
                        .evaluate(
                            "async text => Object.values((await"
                                + " import('/assets/console/coordinates.js')).placeIn(text) ??"
                                + " ['none']).join(' ')",
                            text))
                .as(text)
                .isEqualTo(place));
  }

  @Test
  void whyATaskWaitsIsSaidInPlainWordsAndLocalTime() {
    Instant booked = Instant.now().plus(Duration.ofDays(2));
    online("ana", "'lat':45,'lon':7");
    office.publish("booked", 600, "'notBefore':'" + booked + "'");
    office.publish("far", 600, "'lat':48.27,'lon':7");
    office.publish("scan", 600, "'sensors':['lidar']");
    look("&task=booked");

    dora.see(
        "#detail > p",
        LocalTime.ofInstant(booked, DESK_TIME)
            .truncatedTo(ChronoUnit.MINUTES)
            .toString()
            .replaceFirst("^0", ""));
    dora.see("#attention", "lidar");
    dora.press("#waiting", "far");
    dora.see("#detail > p", "12 h");
    assertThat(dora.text("#dispatch"))
        .doesNotContainIgnoringCase("too long")
        .doesNotContainPattern("\\d{3} s\\b");
    dora.see("#tiles .tile:has-text('Waiting')", "3");
    assertThat(dora.page().locator("#waiting li").count()).isEqualTo(3);
  }

  @Test
  void aCodeGoesWithItsNameAndInvitedWorkersAreListed() throws IOException {
    look("");
    dora.press("Invite a worker");
    dora.fill("workerId", "anna ");
    dora.press("Make link");
    dora.press("Copy");
    dora.see("#invitation", "Copied");
    assertThat((String) dora.page().evaluate("() => navigator.clipboard.readText()"))
        .contains("&worker=anna&token=");
    dora.see("#invitations", "anna");
    dora.inspect("console-invitation");

    dora.fill("workerId", "bruno");
    assertThat(dora.page().locator("#invitation canvas").count()).isZero();
    dora.field("scope").selectOption("position");
    dora.press("Make link");
    dora.see("#invitation", "For the tracker app of bruno");
    dora.press("#invitations li:has-text('anna')", "Revoke");
    dora.press("Revoke them");
    dora.see("#invitations li:has-text('anna')", "revoked");
  }

  @Test
  void aWorkerWhoPhonesInIsServed() throws IOException {
    online("ana", "'sensors':['camera'],'lat':45,'lon':7");
    assign("bridge", "ana", "'lat':45.001,'lon':7");
    office.publish("scan", 600, "'sensors':['lidar']");
    String token = StringUtils.substringAfter(office.link("ana", 3600), "token=");
    look("&worker=ana");

    dora.press("10 more min");
    dora.see("#result", "ana has until");
    dora.press("Mark done");
    dora.fill("result", "61 dB");
    dora.press("It is done");
    dora.see("#today", "61 dB");
    dora.press("Change sensors");
    dora.page().locator("#sensors-dialog").getByLabel("lidar").check();
    dora.press("Save");
    office.awaitAt("/tasks/scan", "/workerId", "ana");
    dora.see("#detail", "camera, lidar");
    dora.inspect("console-worker");

    dora.press("End shift");
    dora.see("dialog.question", "These go back to the others: scan.");
    dora.press("End it");
    dora.see("#result", "The shift of ana has ended.");
    dora.press("Revoke link");
    dora.press("Revoke them");
    dora.see("#result", "no longer work");
    assertThat(
            served
                .get(
                    "/api/zones/" + office.zone() + "/workers/ana",
                    "Authorization",
                    "Bearer " + token)
                .statusCode())
        .isEqualTo(401);

    dora.press("#today", "bridge");
    dora.see("#detail", "Done by ana (entered by dora)");
    dora.press("#detail-box", "Reopen");
    dora.see("#task-result", "To have it done again, say why in its note.");
    dora.fill("payload", "Once more, please.");
    dora.press("#task-dialog", "Reopen");
    dora.see("#result", "Reopened bridge.");
    dora.seeNo("#today", "bridge");
  }

  @Test
  void aReaderIsToldSoHasNoActionsAndCanSignOut() {
    office.publish("scan", 600, "'sensors':['lidar']");
    dora.signIn(served.url("/?zone=" + office.zone()), " read-secret\t");
    dora.see("#who", "Read-only");

    dora.button("#waiting", "scan").press("Enter");
    dora.see("#detail", "lidar");
    assertThat(
            dora.page()
                .locator(
                    "#detail-actions button, #actions button:visible, .concern button:not(.link)")
                .count())
        .isZero();
    office.publish("first", 600, "'priority':9");
    dora.see("#waiting", "first");
    dora.page().keyboard().press("Escape");
    assertThat(dora.page().locator("#waiting :focus").innerText()).isEqualTo("scan");

    dora.press("Sign out");
    dora.see("#status", "Not signed in");
  }

  @Test
  void onAPhoneADetailOpensInView() throws IOException {
    online("ana", "'lat':45,'lon':7");
    office.publish("scan", 600, "'sensors':['lidar'],'lat':45.01,'lon':7");
    dora.page().setViewportSize(360, 740);
    dora.page().emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
    look("");
    dora.see("#attention", "lidar");
    dora.inspect("console-phone");

    dora.press("#waiting", "scan");
    dora.see("#detail", "lidar");
    BoundingBox title = dora.page().locator("#detail-title").boundingBox();
    assertThat(title.y).isBetween(0.0, 500.0);
    dora.inspect("console-phone-detail");
  }
}
