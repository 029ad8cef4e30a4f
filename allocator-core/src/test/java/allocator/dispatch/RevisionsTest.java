package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.km;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Edits, pins and payloads. */
class RevisionsTest {
  private static final Task A = Task.of("a", 600);

  private Harness zone = new Harness(Settings.DEFAULT);

  private static Controls revision(int number) {
    return new Controls(number, null, 1, null);
  }

  private static Controls pin(int revision, String worker) {
    return new Controls(revision, worker, 1, null);
  }

  private void assigned(Mode mode) {
    zone =
        new Harness(Settings.DEFAULT.withMode(mode).withCompletion(Settings.Completion.REPORTED));
    assertThat(zone.online("w", 7200).publish(A).until(20).news())
        .containsExactly("5: a to w from 5");
  }

  @Test
  void aRevisionMakesAWaitingTaskUrgentAndKeepsItsAge() {
    zone =
        new Harness(ROUTES)
            .online("w", 7200)
            .publish(A)
            .until(1)
            .publish("b", 600)
            .until(2)
            .publish("c", 600);
    zone.until(100).publish(Task.of("c", 600).withPriority(9), revision(1)).until(105);

    assertThat(zone.route("w")).containsExactly("c at 605", "b at 1205");
    assertThat(zone.zone.task("c", zone.now).opensAt()).isEqualTo(at(2));
  }

  @Test
  void aNewPlaceIsAssignedAnewWithItsRevisionAndPayload() {
    zone = new Harness(ROUTES).online(worker("w", 7200, 0)).publish(task("a", 600, 3)).until(20);
    zone.publish(task("a", 600, -2), new Controls(1, null, 1, "gate B")).until(25);

    assertThat(zone.news())
        .containsExactly("5: a to w from 305", "20: a off w, REVISED", "25: a to w from 240");
    assertThat((Output.TaskAssigned) zone.outputs.get(2))
        .extracting(Output.TaskAssigned::task)
        .extracting(TaskSpec::place, TaskSpec::revision, TaskSpec::payload)
        .containsExactly(km(-2), 1, "gate B");
  }

  @ParameterizedTest
  @EnumSource
  void anAssignmentStaysUnlessTheEditBreaksIt(Mode mode) {
    assigned(mode);

    assertThat(zone.publish(A.withPriority(5), pin(1, "w")).until(30).news()).isEmpty();
    assertThat(
            zone.send(
                    new Input.TaskPublished(
                        zone.now, revision(2).on(TaskSpec.of(A).withNotBefore(at(100)))))
                .news())
        .containsExactly("30: a off w, REVISED");
  }

  @Test
  void aLowerRevisionIsIgnoredAndTheSameOneWithOtherContentRejected() {
    zone.publish(A, new Controls(2, null, 1, "secret"));

    assertThat(zone.publish(Task.of("a", 300), revision(1)).outcome)
        .isEqualTo(Outcome.Ignored.OUTDATED);
    assertThat(zone.publish(A, revision(2)).rejections)
        .singleElement()
        .asString()
        .contains("a higher revision")
        .doesNotContain("secret");
    assertThat(Projection.needs(zone.zone.task("a", zone.now))).isEqualTo(A);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 10, 11, WAITING",
    "1, 10, 10, CANCELLED",
    "1, 11, 10, CANCELLED",
    "0, 10, 11, CANCELLED"
  })
  void ofACancelAndARevisionTheLaterWinsInEitherOrder(
      int number, int cancelAt, int reviseAt, TaskEntry.Status expected) {
    Input cancel = new Input.TaskCancelled(at(cancelAt), "a");
    Input revise = new Input.TaskPublished(at(reviseAt), revision(number).on(TaskSpec.of(A)));
    for (boolean known : List.of(true, false)) {
      for (List<Input> order : List.of(List.of(cancel, revise), List.of(revise, cancel))) {
        zone = new Harness(Settings.DEFAULT);
        (known ? zone.publish(A) : zone).until(20);
        order.forEach(zone::send);
        assertThat(zone.status("a")).as("%s", order).isEqualTo(expected);
      }
    }
  }

  @Test
  void anExpiredTaskIsReopenedAndACompletedOneOnlyForOtherWork() {
    zone.publish(A, 700).until(200).publish(A, revision(1)).online("w", 7200).until(900);
    assertThat(zone.publish(A.withPriority(1), revision(2)).status("a").hasEnded()).isTrue();
    zone.publish(Task.of("a", 60), revision(3)).until(2000);

    assertThat(zone.news())
        .containsExactly(
            "100.001: a expires, NO_WORKER", "205: a to w from 205", "905: a to w from 905");
    assertThat(zone.outcomes).startsWith("a EXPIRED []", "a COMPLETED [w]");
    assertThat(zone.endings.get("a").revision()).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource
  void aPinnedTaskWaitsForItsWorkerUnderEverySafetyRule(Mode mode) {
    zone = new Harness(Settings.DEFAULT.withMode(mode));
    Set<String> air = Set.of("air");
    zone.online(Worker.of("w", 7200).withSensors(air)).publish(A.withSensors(air), pin(0, "v"));

    assertThat(zone.until(10).why("a")).isEqualTo(Reason.NO_WORKER);
    assertThat(zone.online("v", 7200).until(20).why("a")).isEqualTo(Reason.MISSING_SENSOR);
    assertThat(zone.online(Worker.of("v", 7200).withSensors(air)).until(30).news())
        .containsExactly("25: a to v from 25");
  }

  @ParameterizedTest
  @EnumSource
  void aDispatcherMovesATaskAndItsFirstWorkerMayStillFinishIt(Mode mode) {
    assigned(mode);
    zone.online("v", 7200).publish(A, pin(1, "v")).until(30).complete("w", "a");

    assertThat(zone.news())
        .containsExactly(
            "20: a off w, REVISED", "25: a to v from 25", "30: a off v, COMPLETED_ELSEWHERE");
    assertThat(zone.outcomes).containsExactly("a COMPLETED [w]");
  }

  @ParameterizedTest
  @EnumSource
  void aCompletionOfWorkThatHasChangedFinishesNothing(Mode mode) {
    assigned(mode);
    zone.publish(Task.of("a", 900), revision(1));
    assertThat(zone.complete("w", "a").outcome).isEqualTo(Outcome.Ignored.OUTDATED);

    zone.until(30);
    assertThat(zone.send(new Input.TaskCompleted(at(21), "w", "a")).outcome)
        .isEqualTo(Outcome.Ignored.OUTDATED);
    assertThat(zone.send(new Input.TaskCompleted(at(30), "w", "a", 0, null)).outcome)
        .isEqualTo(Outcome.Ignored.OUTDATED);
    assertThat(zone.send(new Input.TaskCompleted(at(30), "w", "a", 2, null)).outcome)
        .isInstanceOf(Rejection.class);
    assertThat(zone.status("a")).isEqualTo(TaskEntry.Status.ASSIGNED);
    assertThat(zone.send(new Input.TaskCompleted(at(30), "w", "a", 1, null)).status("a"))
        .isEqualTo(TaskEntry.Status.COMPLETED);
  }

  @ParameterizedTest
  @EnumSource
  void aRetryOfAnOldDeclineDoesNotUndoThePinThatOverruledIt(Mode mode) {
    assigned(mode);
    Input decline = new Input.TaskDeclined(zone.now, "w", "a");
    zone.send(decline).until(22).publish(A, pin(1, "w")).until(30).send(decline);

    assertThat(zone.news()).containsExactly("20: a off w, DECLINED", "25: a to w from 25");
    assertThat(zone.decline("w", "a").news()).containsExactly("30: a off w, DECLINED");
  }
}
