package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.TaskEntry.Status;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Task;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PredecessorsTest {
  private static final Task NEEDS_A_KIT = Task.of("calibrate", 300).withSensors(Set.of("kit"));

  private final Harness zone = new Harness(ROUTES);

  private static TaskSpec after(String predecessor, int gap, String id) {
    return TaskSpec.of(Task.of(id, 300)).withAfter(new After(predecessor, gap));
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void aMeasurementWaitsForItsCalibrationThoughThatIsPublishedLater(Mode mode) {
    Harness either =
        new Harness(Settings.DEFAULT.withMode(mode)).online("v", 7200).online("w", 7200);

    either
        .publish(after("calibrate", 600, "measure"))
        .until(60)
        .publish("calibrate", 300)
        .until(2000);

    assertThat(either.entry("calibrate").slot().end()).isEqualTo(at(365));
    assertThat(either.entry("measure").slot().start()).isEqualTo(at(965));
  }

  @Test
  void aChainEndsWithTheTaskThatItWaitsFor() {
    zone.online("w", 7200)
        .publish(NEEDS_A_KIT)
        .publish(after("calibrate", 0, "measure"))
        .publish(after("measure", 0, "check"));

    zone.until(500).cancel("calibrate").until(600).publish(after("calibrate", 0, "late"));

    assertThat(zone.news())
        .containsExactly(
            "500: measure expires, PREDECESSOR_ENDED",
            "500: check expires, PREDECESSOR_ENDED",
            "600: late expires, PREDECESSOR_ENDED");
  }

  @Test
  void aLateCompletionBringsBackAllThatAreStillWanted() {
    Harness reported =
        new Harness(ROUTES.withCompletion(Settings.Completion.REPORTED)).online("w", 9000);
    reported.publish(Task.of("calibrate", 300), 1000).publish(after("measure", 0, "check"));
    List.of("measure", "other", "dropped")
        .forEach(id -> reported.publish(after("calibrate", 0, id)));
    reported
        .publish(after("calibrate", 0, "overdue").withDeadline(at(1500)))
        .until(2000)
        .cancel("dropped");
    assertThat(reported.zone.liveTasks()).isEmpty();

    reported.restart();
    reported.complete("w", "calibrate");

    assertThat(reported.zone.liveTasks())
        .extracting(TaskEntry::id)
        .containsExactlyInAnyOrder("measure", "other", "check");
    assertThat(reported.entry("check").awaited()).isEqualTo("measure");
  }

  @Test
  void underOnTimeAFollowerComesBackWhileHalfOfItsStatedTimeIsLeft() {
    Harness onTime = new Harness(Harness.onTime(0.9)).publish(NEEDS_A_KIT);
    onTime
        .publish(after("calibrate", 0, "tight").withDeadline(at(950)))
        .publish(after("calibrate", 0, "hopeless").withDeadline(at(949)))
        .cancel("calibrate")
        .until(800);

    onTime.publish(TaskSpec.of(NEEDS_A_KIT).withRevision(1));

    assertThat(onTime.status("tight")).isEqualTo(Status.WAITING);
    assertThat(onTime.status("hopeless")).isEqualTo(Status.EXPIRED);
  }

  @Test
  void aFollowerThatIsMovedToAnotherPredecessorLeavesTheOthersWithTheirs() {
    zone.publish(NEEDS_A_KIT).cancel("never");
    List.of("a", "b", "c").forEach(id -> zone.publish(after("calibrate", 0, id)));
    zone.cancel("calibrate").until(10).publish(after("never", 0, "b").withRevision(1));

    zone.publish(TaskSpec.of(NEEDS_A_KIT).withRevision(1));

    assertThat(zone.zone.liveTasks())
        .extracting(TaskEntry::id)
        .containsExactlyInAnyOrder("calibrate", "a", "c");
  }

  @Test
  void aDependencyThatWasMetStaysMet() {
    zone.online("w", 7200)
        .publish("calibrate", 300)
        .publish(after("calibrate", 600, "measure"))
        .until(400);

    zone.decline("w", "calibrate").cancel("calibrate").until(2000);

    assertThat(zone.status("measure")).isEqualTo(Status.ASSUMED_COMPLETED);
  }

  @Test
  void aForgottenIdCountsAsNotYetPublishedAndTheTimeToLiveRuns() {
    zone.online("w", 4 * 86_400).publish("calibrate", 300).until(2 * 86_400).news();

    zone.publish(after("calibrate", 0, "measure")).until(4 * 86_400);

    assertThat(zone.news()).singleElement().asString().startsWith(3 * 86_400 + ": measure expires");
  }

  @Test
  void aRevisionThatAddsAPredecessorTakesTheTaskBackUnlessThatIsDone() {
    zone.online("w", 7200).publish("done", 10).until(100).publish("measure", 300).until(110).news();

    assertThat(zone.publish(after("done", 0, "measure").withRevision(1)).news()).isEmpty();
    assertThat(zone.publish(after("calibrate", 0, "measure").withRevision(2)).until(900).news())
        .containsExactly("110: measure off w, REVISED");
  }

  @Test
  void aCircleIsRejected() {
    zone.publish(after("b", 0, "a")).publish(after("c", 0, "b")).publish(after("a", 0, "c"));

    assertThat(zone.rejections).singleElement().asString().contains("circle", "'c'", "'a'");
    assertThatThrownBy(() -> after("a", 0, "a"))
        .hasMessageContainingAll("after", "'a'", "another task");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aChainOfOverAHundredIsRejectedInWhateverOrderItComes(long seed) {
    List<TaskSpec> chain =
        new ArrayList<>(
            IntStream.range(1, 100).mapToObj(i -> after("t" + (i - 1), 0, "t" + i)).toList());
    Collections.shuffle(chain, new Random(seed));
    chain.forEach(zone::publish);
    assertThat(zone.rejections).isEmpty();

    zone.publish(after("t99", 0, "t100")).publish(after("earlier", 0, "t0"));

    assertThat(zone.rejections).hasSize(2).allMatch(reason -> reason.contains("at most 100"));
  }

  @Test
  void aSiteIsNoPredecessorWhicheverComesFirst() {
    Repeat hourly = new Repeat(3600, null);
    zone.publish(TaskSpec.of(Task.of("first", 60)).withRepeat(hourly))
        .publish(after("first", 0, "a"));
    zone.publish(after("second", 0, "b"))
        .publish(TaskSpec.of(Task.of("second", 60)).withRepeat(hourly));

    assertThat(zone.rejections).hasSize(2).allMatch(reason -> reason.contains("site"));
  }
}
