package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.km;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.settings.Settings;
import allocator.solver.Solver;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BatteriesTest {
  private static final Settings REPORTED = ROUTES.withCompletion(Settings.Completion.REPORTED);
  private static final ShiftSpec DRONE =
      ShiftSpec.of(worker("w", 10_000, 0)).withEnduranceSeconds(1200).withRechargeSeconds(600);

  private static int charge(Harness zone) {
    return zone.zone.stopsOf("w", zone.now).battery().leftAt(zone.now);
  }

  private static String head(Harness zone) {
    return zone.zone.queueOf("w").get(0).id();
  }

  @ParameterizedTest
  @EnumSource(names = {"WHALE", "GREEDY"})
  void aDroneIsHomeBeforeItsBatteryIsFlat(Solver solver) {
    Harness zone = new Harness(ROUTES.withSolver(solver)).online(DRONE);
    IntStream.range(0, 10).forEach(t -> zone.publish(task("t" + t, 250, 2 + t / 10.0)));

    zone.until(20_000);

    assertThat(StopRules.checkDay(zone, DRONE, at(0))).hasSizeBetween(4, 5);
    assertThat(zone.outcomes).hasSize(10).allMatch(each -> each.contains("COMPLETED"));
  }

  @Test
  void theSearchRechargesWhereThatIsCheapAndGreedyOnlyWhenItMust() {
    Function<Solver, List<String>> day =
        solver -> {
          Harness zone =
              new Harness(ROUTES.withSolver(solver)).online(DRONE.withRechargeSeconds(60));
          zone.publish(task("near", 300, 0.1), 400)
              .publish(task("far", 200, 3), 1300)
              .publish(task("farther", 200, 3.1), 1400)
              .until(1500);
          return zone.news().stream().map(each -> each.split(" ", 3)[1]).toList();
        };

    assertThat(day.apply(Solver.WHALE)).startsWith("near", "recharge", "far", "farther");
    assertThat(day.apply(Solver.GREEDY)).startsWith("near", "far", "recharge");
  }

  @Test
  void aTaskBeyondAFullBatteryIsOutOfReach() {
    Harness zone =
        new Harness(ROUTES)
            .online(DRONE)
            .publish(task("far", 201, 5), 7000)
            .publish(task("just", 200, 5), 7000);

    assertThat(zone.until(8000).news())
        .contains("5: just to w from 505")
        .anyMatch(each -> each.endsWith("far expires, OUT_OF_REACH"));
  }

  @Test
  void anIdleWorkerIsSentToRechargeAndWaitsAtItsBaseForNothing() {
    Harness zone = new Harness(ROUTES).online(DRONE).publish(task("a", 100, 2)).until(330);

    assertThat(charge(zone)).isEqualTo(875);
    assertThat(zone.until(9000).news())
        .containsExactly("5: a to w from 205", "305: recharge to w from 535");
    assertThat(charge(zone)).isEqualTo(1200);
  }

  @Test
  void oneWhoseBatteryOutlastsItsShiftStaysOutAndIsHomeByTheEnd() {
    Harness zone =
        new Harness(ROUTES).online(DRONE.withOnlineSeconds(1000)).publish(task("a", 100, 2));

    assertThat(zone.until(2000).news())
        .containsExactly("5: a to w from 205", "770: return to w from 1000");
  }

  @Test
  void theBaseIsTheEndPlaceAndAWorkerThatStartsElsewhereIsAway() {
    Harness zone = new Harness(ROUTES).online(DRONE.withEndPlace(km(3))).until(20);

    assertThat(charge(zone)).isEqualTo(1180);
    assertThat(zone.until(100).zone.queueOf("w"))
        .singleElement()
        .matches(stop -> stop.spec().place().equals(km(3)));
  }

  @Test
  void aBreakFallsWithinARecharge() {
    ShiftSpec shift = DRONE.withBreaks(List.of(new Break(200, at(1300), at(1500))));
    Harness zone =
        new Harness(ROUTES)
            .online(shift)
            .publish(task("a", 700, 2), 1000)
            .publish(task("b", 700, 2))
            .until(2000);

    assertThat(zone.news())
        .containsExactly(
            "5: a to w from 205",
            "875: recharge to w from 1105",
            "875: break to w from 1300",
            "1675: b to w from 1905");
  }

  @Test
  void aStatusThatNoLongerCoversTheTaskTurnsTheWorkerRound() {
    Harness zone = new Harness(ROUTES).online(DRONE).publish(task("a", 300, 4)).until(205);
    zone.news();

    assertThat(zone.charge("w", 900).news()).isEmpty();
    assertThat(zone.until(206).charge("w", 898).news())
        .containsExactly("206: a off w, DELAYED", "206: recharge to w from 407");
    assertThat(zone.until(1000).news()).containsExactly("980: a to w from 1407");
  }

  @Test
  void anIdleWorkerThatTellsOfItsBatteryAgainAndAgainGoesHomeAtTheSameTime() {
    Harness zone =
        new Harness(ROUTES).online(DRONE.withOnlineSeconds(1000)).publish(task("a", 100, 2));

    IntStream.range(4, 8).forEach(t -> zone.until(100 * t).charge("w", 1205 - 100 * t));

    assertThat(zone.until(2000).news())
        .containsExactly("5: a to w from 205", "770: return to w from 1000");
  }

  @Test
  void aStatusFromBeforeTheRechargeSaysNothingOfTheBatteryAfterIt() {
    Harness zone = new Harness(ROUTES).online(DRONE).publish(task("a", 100, 2)).until(2000);

    zone.send(new Input.WorkerStatus(at(300), "w", null, null, 10));

    assertThat(charge(zone)).isEqualTo(1200);
  }

  @Test
  void aWorkerThatOverrunsItsTaskIsCalledHomeWhileItCanStillGetThere() {
    Harness zone = new Harness(REPORTED).online(DRONE).publish(task("a", 300, 4)).until(810);

    assertThat(zone.news()).endsWith("805: a off w, DELAYED", "805: recharge to w from 1205");
    assertThat(zone.complete("w", "a").outcomes).containsExactly("a COMPLETED [w]");
  }

  @Test
  void theRechargeAfterATaskIsShownForItsExpectedEndButWaitsForItsReport() {
    Harness zone = new Harness(REPORTED).online(DRONE).publish(task("a", 100, 2)).until(10);

    assertThat(zone.zone.stopsOf("w", zone.now).planned())
        .extracting(stop -> stop.slot().start())
        .containsExactly(at(535));
    assertThat(zone.until(500).news()).containsExactly("5: a to w from 205");
  }

  @Test
  void anUnreportedRechargeHoldsNoTaskAndEndsWithTheShift() {
    Harness zone =
        new Harness(REPORTED)
            .online(DRONE)
            .publish(task("a", 700, 2), 1000)
            .publish(task("b", 700, 2));
    zone.until(905).complete("w", "a").until(1700);
    String recharge = head(zone);
    zone.news();

    assertThat(zone.until(9999).news()).containsExactly("2005: b off w, DELAYED");
    assertThat(zone.status(recharge)).isEqualTo(TaskEntry.Status.ASSIGNED);
    assertThat(zone.until(10_000).zone.onlineCount()).isZero();
  }

  @Test
  void theReportOfALaterTaskEndsTheRechargeToo() {
    Harness zone = new Harness(REPORTED.withCompletionGrace(Duration.ofHours(1))).online(DRONE);
    zone.publish(task("a", 700, 2), 1000)
        .publish(task("b", 700, 2))
        .until(905)
        .complete("w", "a")
        .until(2605);

    zone.complete("w", "b");

    assertThat(zone.zone.queueOf("w")).isEmpty();
    assertThat(charge(zone)).isEqualTo(300);
  }

  @Test
  void aCancelOnTheWayLeavesTheBatteryRunning() {
    Harness zone =
        new Harness(ROUTES)
            .online(DRONE)
            .publish(task("a", 300, 4))
            .until(205)
            .cancel("a")
            .until(1000);

    assertThat(zone.news())
        .containsExactly(
            "5: a to w from 405", "205: a off w, CANCELLED", "210: recharge to w from 435");
  }

  @Test
  void anUpdateKeepsTheBaseAndTheCharge() {
    Harness zone = new Harness(ROUTES).online(DRONE).publish(task("a", 700, 2)).until(500);

    zone.online(DRONE.withPlace(km(2)).withOnlineSeconds(9500))
        .until(600)
        .online(DRONE.withPlace(null).withOnlineSeconds(9400));

    assertThat(zone.rejections).isEmpty();
    assertThat(zone.zone.stopsOf("w", zone.now).battery().base()).isEqualTo(km(0));
    assertThat(charge(zone)).isEqualTo(605);
  }

  @Test
  void aWorkerThatIsSeenAwayFromItsBaseIsSentBack() {
    Harness zone =
        new Harness(ROUTES)
            .online(DRONE)
            .until(1000)
            .position("w", 0.05)
            .until(2000)
            .position("w", 1)
            .until(3000);

    assertThat(zone.news()).containsExactly("2005: recharge to w from 2105");
  }

  @Test
  void oneStatusMaySayThatItIsAwayAndNearlyFlatEvenInABreak() {
    Harness zone =
        new Harness(ROUTES)
            .online(DRONE.withBreaks(List.of(new Break(1200, at(60), at(3000)))))
            .until(600);
    zone.news();

    zone.send(new Input.WorkerStatus(zone.now, "w", km(2), null, 250));

    assertThat(zone.news()).startsWith("600: break off w, DELAYED", "600: recharge to w from 800");
  }

  @Test
  void aHeartbeatThatForgetsTheBatteryNeitherFillsItNorMovesTheBase() {
    Harness zone = new Harness(ROUTES).online(DRONE).publish(task("a", 700, 2)).until(500);

    zone.online(DRONE.withEnduranceSeconds(null)).until(600).online(DRONE.withPlace(km(2)));

    assertThat(zone.zone.stopsOf("w", zone.now).battery().base()).isEqualTo(km(0));
    assertThat(charge(zone)).isEqualTo(605);
  }

  @Test
  void aWorkerThatStartsBeyondItsBatteryIsRejected() {
    assertThat(new Harness(ROUTES).online(DRONE.withEndPlace(km(13))).rejections)
        .singleElement()
        .asString()
        .contains("1200", "1300 s", "endLat");
  }

  @Test
  void aPauseDoesNotKeepAWorkerFromGettingHome() {
    Harness zone =
        new Harness(ROUTES)
            .online(DRONE)
            .publish(task("a", 100, 2))
            .until(290)
            .freeAt("w", 5000)
            .until(10_000);

    StopRules.checkDay(zone, DRONE, at(0));
  }

  @Test
  void underOnTimeTheWayHomeKeepsItsMargin() {
    Function<Double, List<String>> news =
        level ->
            new Harness(Harness.onTime(level))
                .online(DRONE)
                .publish(task("a", 300, 4))
                .until(10)
                .news();

    assertThat(news.apply(0.5)).hasSize(1);
    assertThat(news.apply(0.99)).isEmpty();
  }

  @Test
  void anEnduranceWithNoPlaceOrNoSpeedIsRejectedWithTheFix() {
    assertThat(new Harness(ROUTES).online(DRONE.withPlace(null)).rejections)
        .singleElement()
        .asString()
        .contains("'w'", "lat and lon");
    assertThat(new Harness(ROUTES.withSpeedKmh(null)).online(DRONE).rejections)
        .singleElement()
        .asString()
        .contains("'w'", "speedKmh", "--speed");
  }
}
