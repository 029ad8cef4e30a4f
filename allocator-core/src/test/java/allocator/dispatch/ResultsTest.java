package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.km;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Result;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResultsTest {
  private final Harness zone =
      new Harness(ROUTES.withCompletion(Settings.Completion.REPORTED))
          .online(worker("w", 28_800, 0));

  private static List<String> late(Harness zone, String task) {
    return zone.entry(task).lateResults().stream()
        .map(work -> work.workerId() + ": " + work.text())
        .toList();
  }

  private Harness fail(String task, double retryAt) {
    return zone.send(new Input.TaskDeclined(zone.now, "w", task, "gate locked", at(retryAt)));
  }

  @Test
  void aCompletionBringsBackItsResultAndCountsAsAPosition() {
    zone.publish(task("a", 300, 1)).until(400);

    zone.send(new Input.TaskCompleted(zone.now, "w", "a", null, null, "61 dB", km(1.25)));

    assertThat(zone.endings.get("a").results())
        .containsExactly(new Result("61 dB", km(1.25), 250.0));
    assertThat(zone.zone.worker("w").place()).isEqualTo(km(1.25));
  }

  @Test
  void aCompletionAtZeroZeroGivesNoPlace() {
    zone.online(worker("north", 9000, 500)).publish(task("a", 300, 500)).until(300);

    zone.send(new Input.TaskCompleted(zone.now, "north", "a", null, null, "61 dB", km(0)));

    assertThat(zone.endings.get("a").results()).containsExactly(new Result("61 dB", null, null));
    assertThat(zone.zone.worker("north").place()).isEqualTo(km(500));
  }

  @Test
  void aResultThatFollowsAnAssumedOrABareCompletionGivesAnotherOutcome() {
    Harness assumed =
        new Harness(ROUTES).online("w", 9000).publish("a", 60).publish("b", 60).until(500);

    assumed
        .complete("w", "a", "one")
        .complete("w", "b")
        .complete("w", "b", "two")
        .complete("w", "b", "")
        .complete("w", "b", "two");

    assertThat(assumed.outcome).isEqualTo(Outcome.Ignored.REPEAT);
    assertThat(assumed.outcomes).hasSize(4);
    assertThat(Work.of(assumed.entry("a")).text()).isEqualTo("one");
    assertThat(Work.of(assumed.entry("b")).text()).isEqualTo("two");
  }

  @Test
  void aResultAfterACancelIsALateOneAndCountsOnce() {
    zone.publish(task("a", 300, 1))
        .until(200)
        .cancel("a")
        .until(300)
        .complete("w", "a", "61 dB")
        .until(310)
        .complete("w", "a", "61 dB");

    assertThat(late(zone, "a")).containsExactly("w: 61 dB");
    assertThat(zone.outcomes).containsExactly("a CANCELLED []", "a CANCELLED []");
  }

  @Test
  void soIsThatOfAWorkerThatAnotherHasBeatenOrThatReportsTwice() {
    zone.online(worker("v", 9000, 3)).publish(task("a", 300, 0)).until(1300);

    zone.complete("v", "a", "first").complete("w", "a", "second").complete("v", "a", "corrected");

    assertThat(Work.of(zone.entry("a")).text()).isEqualTo("first");
    assertThat(late(zone, "a")).containsExactly("w: second", "v: corrected");
  }

  @Test
  void theResultsOfWorkThatARevisionHasChangedComeWithTheTasksEnd() {
    zone.online(worker("v", 9000, 0))
        .publish(task("a", 300, 1), new Controls(0, null, 2, null))
        .until(100)
        .complete("v", "a", "done before");
    zone.publish(task("a", 300, 2), new Controls(1, null, 2, null))
        .complete("w", "a", "done after");
    assertThat(zone.outcomes).isEmpty();

    zone.cancel("a");

    assertThat(zone.results).containsExactlyInAnyOrder("done before", "done after");
    assertThat(zone.entry("a").lateResults()).allMatch(Work::outdated);
  }

  @Test
  void aTaskTakesOnlySoManyLateResults() {
    zone.publish(task("a", 300, 1)).until(200).cancel("a");

    IntStream.rangeClosed(1, 101).forEach(i -> zone.complete("w", "a", "try " + i));

    assertThat(late(zone, "a")).hasSize(100);
    assertThat(zone.rejections)
        .singleElement()
        .asString()
        .contains("100 late results")
        .doesNotContain("try");
  }

  @Test
  void thatLimitHoldsBesideAnotherWorkersAssumedReadingToo() {
    Harness assumed = new Harness(ROUTES).online("u", 9000).online("v", 9000).online("w", 9000);
    assumed.publish(task("a", 300, 0), new Controls(0, "u", 1, "old")).until(10);
    assumed.publish(task("a", 300, 0), new Controls(1, "v", 1, "new")).until(20);
    IntStream.rangeClosed(1, 100).forEach(i -> assumed.complete("u", "a", "try " + i));
    assumed.publish(task("a", 300, 0), new Controls(2, "w", 1, "new")).until(1000);
    assertThat(assumed.entry("a").isAssumedFor("w")).isTrue();

    assumed.complete("v", "a", "one more");

    assertThat(late(assumed, "a")).hasSize(100);
    assertThat(assumed.rejections).singleElement().asString().contains("100 late results");
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void aFailedVisitIsTriedAgainLaterByTheSameWorker(Mode mode) {
    zone.reconfigure(zone.settings.withMode(mode)).publish(task("a", 300, 1)).until(150);

    fail("a", 7200).until(160);
    assertThat(fail("a", 7200).outcome).isEqualTo(Outcome.Ignored.REPEAT);

    assertThat(zone.until(7300).news()).hasSize(3).last().asString().endsWith("a to w from 7200");
    assertThat(zone.entry("a").history())
        .extracting(Happening::note)
        .containsExactly(null, "gate locked", null);
  }

  @Test
  void aDispatcherThatPinsTheTaskEndsTheWaitForItsRetry() {
    zone.publish(task("a", 300, 0)).until(150);

    fail("a", 7200).publish(task("a", 300, 0), new Controls(1, "w", 1, null)).until(160);

    assertThat(zone.news()).endsWith("155: a to w from 155");
  }

  @Test
  void whatIsPastItsLimitSaysSoWithoutTheText() {
    zone.publish(task("a", 300, 0)).until(150);

    assertThatThrownBy(() -> zone.complete("w", "a", "é".repeat(2049)))
        .hasMessageContainingAll("result", "4098 bytes", "link")
        .hasMessageNotContaining("é");
    assertThatThrownBy(() -> new Input.TaskDeclined(0, "w", "a", "x".repeat(257), null))
        .hasMessageContainingAll("reason", "256");
    assertThat(fail("a", 8 * 86_400).rejections)
        .singleElement()
        .asString()
        .contains("retryAt", "7 days");
  }
}
