package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.km;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Reason;
import allocator.round.Task;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BreaksTest {
  private static final Settings REPORTED = ROUTES.withCompletion(Settings.Completion.REPORTED);

  private static Break rest(int seconds, double notBefore, double deadline) {
    return new Break(seconds, at(notBefore), at(deadline));
  }

  private static ShiftSpec shift(int seconds, Break... breaks) {
    return ShiftSpec.of(worker("w", seconds, 0)).withBreaks(List.of(breaks));
  }

  @Test
  void notEvenEmergenciesDisplaceABreakAndNoTimeIsLostToIt() {
    ShiftSpec shift = shift(14_405, rest(1200, 5000, 8000));
    Harness zone = new Harness(ROUTES).online(shift);
    IntStream.range(0, 50).forEach(t -> zone.publish(Task.of("t" + t, 400).withPriority(9)));

    zone.until(100_000);

    StopRules.checkDay(zone, shift, at(0));
    assertThat(zone.outcomes).filteredOn(each -> each.contains("COMPLETED")).hasSize(33);
  }

  @Test
  void anIdleWorkerRestsAsSoonAsItMayAndTheBreakHasNoOutcome() {
    Harness zone = new Harness(REPORTED).online(shift(7200, rest(600, 1000, 4000))).until(1500);

    assertThat(zone.news()).containsExactly("970: break to w from 1000");
    assertThat(zone.zone.assignedCount()).isZero();
    assertThat(zone.publish(task("a", 100, 0)).until(1700).news())
        .containsExactly("1570: a to w from 1600");
    assertThat(zone.outcomes).isEmpty();
  }

  @Test
  void aBreakMovesBehindATaskThatCouldNotWaitForIt() {
    Harness zone = new Harness(ROUTES).online(shift(7200, rest(600, 1000, 4000)));

    zone.until(900).publish(task("a", 500, 0), 1500).until(7200);

    assertThat(zone.news()).containsExactly("905: a to w from 905", "1375: break to w from 1405");
  }

  @Test
  void aSplitShiftIsALongBreak() {
    Harness zone = new Harness(ROUTES).online(shift(36_000, rest(18_000, 7200, 25_200)));

    zone.until(7000).publish(task("a", 500, 0)).until(36_000);

    assertThat(zone.news())
        .containsExactly("7170: break to w from 7200", "25170: a to w from 25200");
  }

  @Test
  void aTaskThatFitsOnNeitherSideOfABreakSaysSo() {
    Harness zone = new Harness(ROUTES).online(shift(7200, rest(600, 3000, 3600)));

    zone.publish(task("long", 4000, 0)).publish(task("due", 3100, 0), 5000).until(10);

    assertThat(List.of(zone.why("long"), zone.why("due")))
        .containsExactly(Reason.TOO_LONG, Reason.DEADLINE);
  }

  @Test
  void breaksAreTakenInTheOnlyOrderThatWorks() {
    ShiftSpec shift = shift(7200, rest(600, 1000, 2000), rest(900, 300, 2100));

    StopRules.checkDay(new Harness(ROUTES).online(shift).until(8000), shift, at(0));
  }

  @Test
  void aLateReportTakesBackTheTaskThatWouldNowDisplaceTheBreak() {
    Harness zone = new Harness(REPORTED).online(shift(7200, rest(600, 1020, 1620)));
    zone.publish(task("a", 500, 0).withPriority(2)).publish(task("b", 500, 0)).until(600).news();

    zone.complete("w", "a").until(1700);

    assertThat(zone.news())
        .containsExactly(
            "600: b off w, DELAYED", "990: break to w from 1020", "1590: b to w from 1620");
  }

  @Test
  void aWorkerThatOverrunsItsTaskStillGetsTheWholeBreak() {
    Harness zone = new Harness(REPORTED).online(shift(7200, rest(600, 520, 1120)));
    zone.publish(task("a", 500, 0))
        .until(700)
        .complete("w", "a")
        .publish(task("b", 100, 0))
        .until(1400);

    assertThat(zone.news())
        .containsExactly("5: a to w from 5", "490: break to w from 520", "1270: b to w from 1300");
  }

  @Test
  void anUpdateKeepsTheBreaksTakenAndIgnoresThoseThatArePast() {
    Harness zone = new Harness(ROUTES).online(shift(7200, rest(600, 1000, 4000))).until(2000);
    zone.news();

    zone.online(shift(5200, rest(600, 1000, 4500), rest(60, 100, 200), rest(300, 5000, 5300)))
        .until(8000);

    assertThat(zone.rejections).isEmpty();
    assertThat(zone.news()).containsExactly("4970: break to w from 5000");
  }

  @Test
  void aShiftThatIsCutShortLosesTheBreaksBeyondItButGetsNoNewOneThere() {
    Harness zone = new Harness(ROUTES).online(shift(7200, rest(600, 3000, 4000))).until(1000);

    zone.online(shift(2300, rest(600, 3000, 4000)));
    assertThat(zone.rejections).isEmpty();
    zone.until(1001).online(shift(2300, rest(600, 3000, 4000), rest(60, 5000, 6000))).until(9000);

    assertThat(zone.rejections).singleElement().asString().contains("within its shift", "60 s");
    assertThat(zone.news()).isEmpty();
  }

  @Test
  void anUpdateThatDropsAPublishedBreakWithdrawsIt() {
    Harness zone = new Harness(ROUTES).online(shift(7200, rest(600, 1000, 4000))).until(980);

    zone.online(shift(6220)).publish(task("a", 100, 0)).until(1000);

    assertThat(zone.news())
        .containsExactly(
            "970: break to w from 1000", "980: break off w, REVISED", "985: a to w from 985");
  }

  @Test
  void withNoLeadABreakIsStillLeftOpenUntilItIsNear() {
    Harness zone =
        new Harness(ROUTES.withLead(Settings.LEAD_NONE)).online(shift(7200, rest(600, 3000, 3600)));

    zone.publish(task("a", 100, 0))
        .publish(task("b", 200, 0))
        .until(1000)
        .publish(task("c", 100, 1))
        .until(7200);

    assertThat(zone.news())
        .containsExactly(
            "5: a to w from 5",
            "5: b to w from 105",
            "1005: c to w from 1105",
            "2970: break to w from 3000");
  }

  @Test
  void aStopCannotBeDeclinedCancelledOrReplaced() {
    Harness zone = new Harness(ROUTES).online(shift(7200, rest(600, 1000, 4000))).until(1100);
    String id = zone.zone.queueOf("w").get(0).id();

    zone.decline("w", id).cancel(id).publish(id, 60);

    assertThat(zone.rejections)
        .hasSize(3)
        .allMatch(each -> each.contains(id) && each.contains("stop"));
    assertThat(zone.status(id)).isEqualTo(TaskEntry.Status.ASSIGNED);
  }

  @Test
  void breaksThatCannotBeTakenAreRejectedWithTheFix() {
    Harness zone = new Harness(ROUTES);

    zone.online(shift(3600, rest(600, 3300, 5000)))
        .online(shift(3600, rest(600, 1000, 1900), rest(600, 1100, 2000)))
        .online(shift(3600, rest(600, 3000, 3600)).withEndPlace(km(2)));

    assertThat(zone.zone.isEmpty()).isTrue();
    assertThat(zone.rejections)
        .satisfiesExactly(
            outside -> assertThat(outside).contains("within its shift", "move the break"),
            clash -> assertThat(clash).contains("can all be taken", "widen their windows"),
            late -> assertThat(late).contains("200 s", "move the last break earlier"));
    assertThatThrownBy(() -> rest(600, 0, 599)).hasMessageContainingAll("600", "shorten the break");
    assertThatThrownBy(() -> shift(3600).withBreaks(Collections.nCopies(9, rest(1, 0, 99))))
        .hasMessageContaining("at most 8");
  }

  @Test
  void fillModeIgnoresBreaksAndBatteries() {
    Harness zone = new Harness(Settings.DEFAULT);

    zone.online(shift(3600, rest(600, 0, 600), rest(600, 9000, 9900)).withEnduranceSeconds(10))
        .publish(task("a", 900, 5))
        .until(4000);

    assertThat(zone.news()).containsExactly("5: a to w from 5");
  }

  @Test
  void aWorkerWithAnEndPlaceAndNoBatteryLearnsWhenToLeaveButGetsNoStop() {
    Harness zone = new Harness(ROUTES).online(worker("w", 3600, 0).withEndPlace(km(0)));

    zone.publish(task("a", 100, 3)).until(1000);

    assertThat(zone.zone.stopsOf("w", zone.now).leaveAt()).isEqualTo(at(3300));
    assertThat(zone.until(4000).news()).containsExactly("5: a to w from 305");
  }
}
