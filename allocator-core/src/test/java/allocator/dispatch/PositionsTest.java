package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.km;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Positions that cannot be believed, and workers that stop on their way. */
class PositionsTest {
  private static final Settings REPORTED = ROUTES.withCompletion(Settings.Completion.REPORTED);

  private Harness zone = new Harness(REPORTED);

  private double kmOf(String worker) {
    return zone.zone.worker(worker).place().lat() * 111.1952;
  }

  @Test
  void zeroZeroIsNoPositionForAWorkerFarFromThere() {
    zone.online(worker("w", 7200, 5000)).until(100).position("w", 0);

    assertThat(zone.outcome).isEqualTo(Outcome.Ignored.IMPLAUSIBLE);
    assertThat(zone.publish(task("a", 120, 5001), 450).until(105).news())
        .containsExactly("105: a to w from 205");
  }

  @Test
  void zeroZeroIsAPositionForAWorkerNearThere() {
    zone.online(worker("w", 7200, 99)).until(100).position("w", 0);

    assertThat(zone.outcome).isEqualTo(Outcome.APPLIED);
    assertThat(kmOf("w")).isZero();
  }

  @Test
  void oneWildPositionDoesNotSendTheWrongWorker() {
    zone.online(worker("far", 7200, 10))
        .online(worker("near", 7200, 31))
        .until(90)
        .position("far", 10)
        .until(100)
        .position("far", 33);
    assertThat(zone.outcome).isEqualTo(Outcome.Ignored.IMPLAUSIBLE);

    assertThat(zone.publish(task("a", 120, 33), 900).until(105).news())
        .containsExactly("105: a to near from 305");
    assertThat(zone.until(110).position("far", 10.1).outcome).isEqualTo(Outcome.APPLIED);
  }

  @Test
  void aJumpIsBelievedOnceTheNextPositionAgreesButNotWhenItIsOnlySentAgain() {
    zone.online(worker("w", 7200, 10)).until(90).position("w", 10).until(100).position("w", 33);
    zone.restart();

    assertThat(zone.position("w", 33).outcome).isEqualTo(Outcome.Ignored.REPEAT);
    assertThat(kmOf("w")).isCloseTo(10, within(1e-6));
    assertThat(zone.until(110).position("w", 33.1).outcome).isEqualTo(Outcome.APPLIED);
    assertThat(kmOf("w")).isCloseTo(33.1, within(1e-6));
  }

  @Test
  void aFastWorkerMayGoThreeTimesItsSpeed() {
    zone.online(worker("drone", 7200, 10).withSpeed(360.0)).position("drone", 10);

    assertThat(zone.until(10).position("drone", 12.9).outcome).isEqualTo(Outcome.APPLIED);
    assertThat(zone.until(20).position("drone", 16).outcome).isEqualTo(Outcome.Ignored.IMPLAUSIBLE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 9000})
  void aPositionThatIsIgnoredStillEndsASilence(double north) {
    zone.online(worker("w", 7200, 5000))
        .position("w", 5000)
        .publish(task("a", 60, 5000))
        .until(400);
    assertThat(zone.zone.worker("w").isSilent()).isTrue();

    assertThat(zone.position("w", north).outcome).isEqualTo(Outcome.Ignored.IMPLAUSIBLE);
    assertThat(zone.zone.worker("w").isSilent()).isFalse();
  }

  @Test
  void theRestOfAStatusCountsThoughItsPositionDoesNot() {
    zone.online(worker("w", 7200, 5000))
        .send(new Input.WorkerStatus(zone.now, "w", km(0), Harness.at(600)));

    assertThat(zone.outcome).isEqualTo(Outcome.APPLIED);
    assertThat(zone.zone.worker("w").freeAt()).isEqualTo(Harness.at(600));
    assertThat(kmOf("w")).isCloseTo(5000, within(1e-6));
  }

  @Test
  void aCancelOnTheWayLeavesTheWorkerThatFarAlong() {
    zone.online(worker("w", 7200, 0)).publish(task("a", 300, 10)).until(905).cancel("a");

    assertThat(kmOf("w")).isCloseTo(9, within(0.01));
  }

  @Test
  void soDoesARevision() {
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 300, 10))
        .until(505)
        .publish(task("a", 300, 6), new Controls(1, null, 1, null));

    assertThat(kmOf("w")).isCloseTo(5, within(0.01));
  }

  @Test
  void soDoesACompletionElsewhere() {
    zone.online(worker("first", 7200, 10))
        .online(worker("w", 7200, 0))
        .publish(task("a", 60, 10))
        .until(570);
    assertThat(zone.news()).contains("365: a to w from 1365");

    zone.complete("first", "a");

    assertThat(kmOf("w")).isCloseTo(2.05, within(0.01));
  }

  @Test
  void aPositionSinceTheSetOffIsTrustedOverThePlanAndADeclineMovesNoOne() {
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 300, 10))
        .until(500)
        .position("w", 1)
        .until(905)
        .cancel("a");
    assertThat(kmOf("w")).isCloseTo(1, within(1e-6));

    zone.publish(task("b", 300, 10)).until(1500).decline("w", "b");
    assertThat(kmOf("w")).isCloseTo(1, within(1e-6));
  }
}
