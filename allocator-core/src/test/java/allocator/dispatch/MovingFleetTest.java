package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.km;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Phase;
import allocator.round.Task;
import allocator.round.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What happens to routes when tasks drop out, and workers stray, pause or fall silent. */
class MovingFleetTest {
  private static final Settings REPORTED = ROUTES.withCompletion(Settings.Completion.REPORTED);

  private Harness zone = new Harness(ROUTES);

  /** Worker w is at a from 105 to 705, and then tentatively at b. */
  private void twoTasks(Settings settings) {
    zone = new Harness(settings);
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 600, 1))
        .publish(task("b", 600, 2))
        .until(5)
        .news();
  }

  @Test
  void aCancelOfATentativeTaskGivesNoEvent() {
    twoTasks(ROUTES);

    assertThat(zone.cancel("b").until(2000).news()).isEmpty();
  }

  @Test
  void aLaterTaskKeepsItsStartAndItsHoleIsFilledOnlyWhereThatStartHolds() {
    twoTasks(ROUTES.withLead(Settings.LEAD_NONE));
    zone.until(10)
        .cancel("a")
        .publish(task("aside", 300, -2))
        .publish(task("onTheWay", 300, 1.5))
        .until(15);

    assertThat(zone.news())
        .containsExactly(
            "10: a off w, CANCELLED", "15: onTheWay to w from 160", "15: aside to w from 1805");
    assertThat(zone.zone.task("b", zone.now).slot())
        .isEqualTo(new Slot("w", Phase.INITIAL, at(805), at(1405), 50));
  }

  @Test
  void aLaterTaskThatCanNoLongerBeReachedIsDelayed() {
    twoTasks(ROUTES);
    zone.until(690).news();

    assertThat(zone.decline("w", "a").until(695).news())
        .containsExactly("690: a off w, DECLINED", "690: b off w, DELAYED", "695: b to w from 895");
  }

  @Test
  void anOfflineHandsBothKindsOfTaskOn() {
    twoTasks(ROUTES);

    assertThat(zone.offline("w").online(worker("v", 7200, 3)).until(2000).news())
        .containsExactly(
            "5: a off w, WORKER_OFFLINE", "10: b to v from 110", "680: a to v from 810");
  }

  @Test
  void anUpdateThatLeavesNoTimeForTheWayHomeRevokes() {
    twoTasks(ROUTES);

    assertThat(zone.online(worker("w", 750, 0).withEndPlace(km(0))).news())
        .containsExactly("5: a off w, SHIFT_SHORTENED");
  }

  @Test
  void anEarlyCompletionMovesThePlan() {
    twoTasks(REPORTED);

    assertThat(zone.until(400).complete("w", "a").until(405).news())
        .containsExactly("405: b to w from 505");
  }

  @Test
  void aLateWorkersTentativeTasksGoBackToThePool() {
    zone = new Harness(REPORTED);
    zone.online(worker("w", 7200, 0))
        .online(worker("v", 7200, 9))
        .publish(task("a", 600, 1))
        .book(task("b", 600, 2), 1800)
        .until(705);
    assertThat(zone.route("w")).containsExactly("b at 1800");

    assertThat(zone.until(710).route("v")).containsExactly("b at 1800");
    assertThat(zone.until(800).complete("w", "a").until(805).route("w"))
        .containsExactly("b at 1800");
  }

  @Test
  void aSilentWorkerGetsNothingUntilItSendsAPosition() {
    twoTasks(REPORTED);
    assertThat(zone.until(3000).news())
        .containsExactly(
            "675: b to w from 805", "1005: a off w, TIMED_OUT", "1005: b off w, DELAYED");

    assertThat(zone.position("w", 2).until(3005).news()).containsExactly("3005: b to w from 3005");
  }

  @Test
  void aPositionCounts() {
    zone.online(worker("w", 7200, 0)).online(worker("v", 7200, 5)).until(900).position("w", 8);

    assertThat(zone.until(1000).publish(task("a", 60, 8.5)).until(1005).news())
        .containsExactly("1005: a to w from 1055");
  }

  @Test
  void aPositionOlderThanTheLastFinishedTaskDoesNot() {
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 60, 6))
        .until(300)
        .position("w", 3)
        .until(1000)
        .news();

    assertThat(zone.publish(task("b", 60, 7)).until(1005).news())
        .containsExactly("1005: b to w from 1105");
  }

  @Test
  void smallMovesRetimeTheRouteAndCauseARoundOnlyOnceTheyAddUpToTheLead() {
    zone.online(worker("w", 7200, 0))
        .book(task("a", 60, 3), 1000)
        .until(10)
        .position("w", 0.2)
        .until(20);
    assertThat(zone.rounds).hasSize(1);

    assertThat(zone.position("w", 0.4).until(30).rounds).hasSize(2);
    assertThat(zone.position("w", 0.6).until(1000).news()).containsExactly("730: a to w from 1000");
    assertThat(zone.rounds).hasSize(2);
  }

  @Test
  void aSmallMoveThatBreaksTheRouteCausesARound() {
    zone.announce(worker("w", 7200, 0), 100)
        .announce(worker("v", 7200, -0.05), 100)
        .publish(task("a", 60, 3), 470)
        .until(10);
    assertThat(zone.route("w")).hasSize(1);

    assertThat(zone.position("w", -0.2).until(15).route("v")).containsExactly("a at 405");
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void aBreakIsKeptFreeAndMayBeCutShort(Mode mode) {
    zone = new Harness(Settings.DEFAULT.withMode(mode));
    zone.online("w", 7200)
        .until(100)
        .freeAt("w", 1900)
        .until(200)
        .publish("a", 300)
        .position("w", 1);
    assertThat(zone.until(2500).news()).singleElement().asString().endsWith("a to w from 1900");

    assertThat(
            zone.freeAt("w", 5000)
                .publish("b", 300)
                .until(3000)
                .freeAt("w", 3000)
                .until(3005)
                .news())
        .containsExactly("3005: b to w from 3005");
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void aWorkerThatRunsLateKeepsItsRunningTaskAndLosesTheNext(Mode mode) {
    for (Settings.Completion completion : Settings.Completion.values()) {
      zone = new Harness(Settings.DEFAULT.withMode(mode).withCompletion(completion));
      zone.online("w", 7200)
          .publish(Task.of("a", 600).withPriority(1))
          .publish("b", 600)
          .until(590)
          .news();

      assertThat(zone.freeAt("w", 1500).until(1400).news())
          .containsExactly("590: b off w, DELAYED");
      assertThat(zone.status("a")).isEqualTo(TaskEntry.Status.ASSIGNED);
      assertThat(zone.until(1500).news()).singleElement().asString().endsWith("b to w from 1500");
    }
  }

  @Test
  void fillModeHoldsBackATaskAndAWorkerUntilTheirTimes() {
    zone = new Harness(Settings.DEFAULT);
    zone.announce(Worker.of("w", 1000), 600).publish("a", 300).book(Task.of("b", 300), 1200);

    assertThat(zone.until(2000).news())
        .containsExactly("600: a to w from 600", "1200: b to w from 1200");
  }

  @Test
  void aStatusThatOvertookItsOnlineIsRemembered() {
    zone.until(10)
        .send(new Input.WorkerStatus(at(8), "w", km(4), at(100)))
        .send(new Input.WorkerOnline(at(7), worker("w", 7200, 0)));

    assertThat(zone.publish(task("a", 60, 5)).until(100).news())
        .containsExactly("70: a to w from 200");
  }

  @Test
  void repeatedAndOutdatedStatusesAreIgnoredButEachPartKeepsItsLatestWord() {
    zone.online(worker("w", 7200, 0)).until(100).position("w", 1);

    assertThat(zone.position("w", 1).outcome).isEqualTo(Outcome.Ignored.REPEAT);
    assertThat(zone.send(new Input.WorkerStatus(at(50), "w", km(9), null)).outcome)
        .isEqualTo(Outcome.Ignored.OUTDATED);
    assertThat(zone.send(new Input.WorkerStatus(at(50), "w", km(9), at(500))).outcome)
        .isEqualTo(Outcome.APPLIED);
    assertThat(zone.publish(task("a", 60, 2)).until(500).news())
        .containsExactly("470: a to w from 600");
  }

  @Test
  void timesTooFarAheadAndASecondShiftAreRejectedWithTheReason() {
    zone.online("w", 3600)
        .freeAt("w", 604_801)
        .announce(Worker.of("v", 60), 604_801)
        .announce(Worker.of("w", 60), 3601);

    assertThat(zone.rejections)
        .satisfiesExactly(
            reason ->
                assertThat(reason).contains("freeAt at most 7 days ahead", "2026-03-09T00:00:01Z"),
            reason -> assertThat(reason).contains("startsAt at most 7 days ahead", "'v'"),
            reason ->
                assertThat(reason).contains("one shift at a time", "until 2026-03-02T01:00:00Z"));
    assertThat(zone.publish("a", 60).until(5).news()).containsExactly("5: a to w from 5");
  }
}
