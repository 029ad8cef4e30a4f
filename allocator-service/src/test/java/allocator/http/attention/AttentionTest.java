package allocator.http.attention;

import static allocator.http.Morning.FILL;
import static allocator.http.Morning.ROUTES;
import static allocator.http.Morning.assertHas;
import static allocator.http.Morning.at;
import static allocator.http.Morning.site;
import static allocator.http.Morning.task;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.settings.Settings;
import allocator.http.Morning;
import allocator.http.board.Board;
import allocator.streams.SetAside;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AttentionTest {
  private static final String BOTH = "allocator.http.Morning#bothModes";
  private static final int DAY = 86_400;

  @ParameterizedTest
  @MethodSource(BOTH)
  void aTaskWithLittleSlackIsListedAndOneWithPlentyIsNot(Settings settings) {
    Morning town = new Morning(settings).online("anna", DAY).online("bruno", DAY);
    town.publish(task("tight", 600).withDeadline(at(700)).withAssignTo("anna"));
    town.publish(task("easy", 600).withDeadline(at(800)).withAssignTo("bruno")).until(20);

    assertThat(town.attention()).containsExactly("DEADLINE tight");
    assertHas(
        town.item("tight"),
        "{'willMiss':false,'workerId':'anna','priority':0,'deadline':'2026-03-02T08:11:40Z','expectedEnd':'2026-03-02T08:10:05Z'}");
    assertThat(town.item("tight").get("words").asText())
        .isEqualTo(
            "It is with anna, and should be done only 95 s before its deadline at"
                + " 2026-03-02T08:11:40Z.");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aTaskWithMoreReadingsThanWorkersCannotBeDone(Settings settings) {
    Morning town = new Morning(settings).online("anna", DAY).online("bruno", DAY);
    town.publish(task("three", 600).withReadings(3)).until(60);

    assertThat(town.attention()).containsExactly("STUCK three");
    assertHas(town.item("three"), "{'lacksWorkers':true}");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aTaskBehindOneThatNoOneCanDoWillMissItsDeadline(Settings settings) {
    Morning town = new Morning(settings).online("anna", DAY);
    town.publish(task("first", 600).withSensors(Set.of("lidar")));
    town.publish(task("second", 600).withAfter(new After("first", 0)));
    town.publish(task("third", 600).withAfter(new After("second", 0)).withDeadline(at(3000)));

    assertHas(town.until(60).item("third"), "{'willMiss':true}");
  }

  @Test
  void aLongTaskNeedsATenthOfItsTimeToSpare() {
    Morning town =
        new Morning(FILL)
            .online("anna", DAY)
            .publish(task("long", 10_000).withDeadline(at(10_900)))
            .until(20);

    assertThat(town.attention()).containsExactly("DEADLINE long");
  }

  @Test
  void aTentativeTaskIsJudgedToo() {
    Morning town = new Morning(ROUTES).online("anna", DAY);
    town.publish(task("noon", 600).withNotBefore(at(14_400)).withDeadline(at(15_060))).until(20);

    assertThat(town.item("noon").get("words").asText())
        .startsWith("It is planned for anna, and should be done only 1 min before");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aLateWorkerIsListedAndEndangersItsTask(Settings settings) {
    Morning town =
        new Morning(settings).online("bruno", DAY).publish(task("a", 600).withDeadline(at(1800)));
    assertThat(town.until(605).attention()).isEmpty();
    assertThat(town.until(700).attention()).containsExactly("LATE bruno");

    assertThat(town.until(1325).attention()).containsExactly("DEADLINE a", "LATE bruno");
    assertHas(
        town.item("a"),
        "{'willMiss':false,'words':'It is with bruno, who is 12 min late with it. Its deadline is"
            + " at 2026-03-02T08:30:00Z.'}");
    assertHas(town.item("bruno"), "{'taskId':'a','revision':0,'timeOutAt':'2026-03-02T08:40:05Z'}");
    assertHas(town.until(1801).item("a"), "{'willMiss':true}");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aWorkerThatAnnouncesADelayMissesTheDeadlineBeforeItIsLate(Settings settings) {
    Morning town =
        new Morning(settings)
            .online("bruno", DAY)
            .publish(task("a", 600).withDeadline(at(1800)))
            .until(60);
    town.send(new Input.WorkerStatus(town.now, "bruno", null, at(2000)));

    assertThat(town.attention()).containsExactly("DEADLINE a");
    assertHas(town.item("a"), "{'willMiss':true,'expectedEnd':'2026-03-02T08:33:20Z'}");
    assertThat(town.item("a").get("words").asText()).contains("expects to be busy until");
  }

  @Test
  void aTaskBehindALateAndThenSilentWorkerEndsLaterThanItsSlot() {
    Morning town = new Morning(FILL).online("bruno", DAY).publish(task("first", 600)).until(10);
    town.publish(task("next", 600).withDeadline(at(2000))).until(1500);
    assertHas(town.item("next"), "{'willMiss':true,'expectedEnd':'2026-03-02T08:35:00Z'}");
    assertThat(town.item("next").get("words").asText())
        .contains("15 min late with an earlier task");

    assertThat(town.until(2500).attention()).containsExactly("DEADLINE next", "SILENT bruno");
    assertHas(town.item("next"), "{'expectedEnd':'2026-03-02T08:51:40Z'}");
    assertHas(town.item("bruno"), "{'since':'2026-03-02T08:40:05Z'}");
  }

  @Test
  void whereRealTimesAreLearnedTheChanceDecides() {
    Morning town = new Morning(ROUTES.withOnTime(0.5)).online("anna", DAY).online("bruno", DAY);
    town.publish(task("risky", 3000).withDeadline(at(3400)).withAssignTo("anna"));
    town.publish(task("safe", 3000).withDeadline(at(6000)).withAssignTo("bruno")).until(20);

    assertThat(town.attention()).containsExactly("DEADLINE risky");
    assertHas(town.item("risky"), "{'willMiss':false}");
    assertThat(town.item("risky").get("chanceOnTime").asDouble()).isBetween(0.5, 0.8);
    assertHas(town.until(3300).item("risky"), "{'willMiss':true}");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aTaskWithNoPlaceIsListedOnceItsLatestStartIsWithinAnHour(Settings settings) {
    Morning town =
        new Morning(settings).online("anna", DAY).publish(task("long", 20_000)).until(10);
    town.publish(task("b", 600).withDeadline(at(7800)));

    assertThat(town.until(3500).attention()).isEmpty();
    assertHas(
        town.until(3660).item("b"),
        "{'kind':'DEADLINE','reason':'NO_CAPACITY','willMiss':false,'words':'It waits because"
            + " everyone who could do it has other work. It must start within 59 min to meet its"
            + " deadline.'}");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aTaskThatHasMetNoRoundIsNotListed(Settings settings) {
    Morning town =
        new Morning(settings)
            .online("anna", DAY)
            .publish(task("scan", 60, "lidar").withDeadline(at(900)));

    assertThat(town.until(2).attention()).isEmpty();
    assertThat(town.until(10).attention()).containsExactly("DEADLINE scan");
    assertHas(town.item("scan"), "{'willMiss':true,'reason':'MISSING_SENSOR','sensors':['lidar']}");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void whatNoOneCanDoIsStuckTheMostUrgentFirst(Settings settings) {
    Morning town = new Morning(settings).online("anna", 7200, "camera");
    town.publish(task("scan", 60, "camera", "lidar").withPriority(5).withDeadline(at(DAY)));
    town.publish(task("typo", 60).withAssignTo("ana").withPriority(4));
    town.publish(task("orphan", 60).withAfter(new After("nothing", 0)).withPriority(3));
    town.publish(task("huge", 9000));
    town.publish(task("follower", 60).withAfter(new After("huge", 0)));
    town.publish(task("far-ahead", 60).withNotBefore(at(2 * DAY))).until(20);

    assertThat(town.attention())
        .containsExactly("STUCK scan", "STUCK typo", "STUCK orphan", "STUCK huge");
    assertHas(
        town.item("scan"),
        "{'reason':'MISSING_SENSOR','sensors':['lidar'],'deadline':'2026-03-03T08:00:00Z','words':'It"
            + " needs lidar, which no worker on shift has.'}");
    assertHas(town.item("typo"), "{'reason':'NO_WORKER','assignTo':'ana'}");
    assertHas(town.item("orphan"), "{'waitsFor':'nothing'}");
    assertHas(town.item("huge"), "{'reason':'TOO_LONG'}");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void oneItemStandsForAllThatWaitWhileNoOneIsOnline(Settings settings) {
    Morning town = new Morning(settings).publish(task("a", 60)).publish(task("b", 60));
    town.publish(task("booked", 60).withNotBefore(at(7200))).until(20);

    assertThat(town.attention()).containsExactly("NO_WORKERS town");
    assertHas(town.item("town"), "{'tasks':2,'words':'No one is on shift, and 2 tasks wait.'}");
    assertHas(town.until(3700).item("town"), "{'tasks':3}");
  }

  @Test
  void aSiteIsListedOnceAndOnlyWhileItIsStale() {
    Morning town =
        new Morning(ROUTES)
            .online("anna", DAY)
            .publish(site("well", 600))
            .publish(site("mast", 300, "lidar"));
    assertThat(town.until(15).attention()).containsExactly("STUCK mast~1");
    town.complete("anna", "well~1", "4.2");

    assertThat(town.until(301).attention()).containsExactly("STALE mast");
    assertHas(
        town.item("mast"),
        "{'reason':'MISSING_SENSOR','priority':0,'words':'It has had no reading yet. Its next visit"
            + " needs lidar, which no worker on shift has.'}");
    assertThat(town.item("mast").has("ageSeconds")).isFalse();

    assertThat(town.until(715).attention())
        .containsExactly("LATE anna", "STALE mast", "STALE well");
    assertHas(town.item("well"), "{'ageSeconds':700,'workerId':'anna'}");
  }

  @Test
  void theVisitOfAFreshSiteNeedsNoOneYet() {
    Morning town =
        new Morning(ROUTES)
            .online("anna", 60)
            .publish(site("well", 600))
            .until(15)
            .complete("anna", "well~1", "4.2");

    assertThat(town.until(500).attention()).isEmpty();
  }

  @Test
  void aFloodOfOneKindLeavesRoomForTheOthers() {
    Morning town =
        new Morning(ROUTES)
            .online("anna", DAY)
            .publish(site("mast", 10, "lidar"))
            .publish(task("stuck", 60, "lidar"));
    // More than a zone explains exactly.
    for (int i = 0; i < 10_050; i++) {
      town.publish(task("t" + i, 60, "lidar").withDeadline(at(3000) - i));
    }
    town.until(20);

    assertHas(
        town.board().get("attention"),
        "{'count':10052,'counts':{'DEADLINE':10050,'STUCK':1,'STALE':1}}");
    assertThat(town.attention())
        .hasSize(200)
        .startsWith("DEADLINE t10049", "DEADLINE t10048")
        .endsWith("STUCK stuck", "STALE mast");
  }

  @Test
  void aZoneThatIsSetAsideIsItsOnlyItem() {
    Morning town = new Morning(ROUTES).publish(task("a", 60)).until(20);

    JsonNode board =
        Board.addTo(
            JsonNodeFactory.instance.objectNode(),
            "town",
            town.zone,
            new SetAside(at(9), "torn", at(9)),
            town.now);

    assertHas(board.get("attention"), "{'count':1}");
    assertHas(board.at("/attention/items/0"), "{'kind':'SET_ASIDE','id':'town','cause':'torn'}");
  }
}
