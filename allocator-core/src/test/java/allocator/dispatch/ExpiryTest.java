package allocator.dispatch;

import static allocator.dispatch.Harness.at;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Task;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryTest {
  private static final int HOUR = 3600;

  private Harness zone = new Harness(Settings.DEFAULT);

  private void publish(String id, int seconds, double deadline) {
    zone.send(new Input.TaskPublished(zone.now, Task.of(id, seconds), at(deadline)));
  }

  @Test
  void theDefaultTimeToLiveDoesNotCutADeadline() {
    publish("dated", 300, 48 * HOUR);

    assertThat(
            zone.publish("plain", 300).until(30 * HOUR).online("w", HOUR).until(31 * HOUR).news())
        .containsExactly("86400: plain expires, NO_WORKER", "108005: dated to w from 108005");
  }

  @Test
  void aStatedTimeToLiveDoesEvenIfItEqualsTheDefault() {
    zone = new Harness(Settings.DEFAULT.withTaskTtl(Duration.ofHours(24)));
    publish("dated", 300, 48 * HOUR);

    assertThat(zone.until(30 * HOUR).news()).containsExactly("86400: dated expires, NO_WORKER");
  }

  @Test
  void timeSpentAssignedDoesNotUseUpTheTimeToLive() {
    zone = new Harness(Settings.DEFAULT.withTaskTtl(Duration.ofMinutes(10)));
    zone.online("w", HOUR).publish("a", 3000).until(900).offline("w").news();

    assertThat(zone.until(HOUR).news()).containsExactly("1500: a expires, NO_WORKER");
  }

  @Test
  void aTaskThatTimedOutIsKeptUntilItsDeadlineForALateReport() {
    zone =
        new Harness(
            Settings.DEFAULT
                .withCompletion(Settings.Completion.REPORTED)
                .withCompletionGrace(Duration.ofMinutes(1)));
    zone.online("w", HOUR).online("v", 2 * HOUR);
    publish("done", 600, 800);
    publish("lost", 590, 800);
    zone.until(700).news();

    assertThat(zone.complete("w", "done").until(900).news())
        .containsExactly("800.001: lost expires, DEADLINE");
    assertThat(zone.status("done")).isEqualTo(TaskEntry.Status.COMPLETED);
  }

  @Test
  void aRoundThatWasDueForATaskThatIsNowHeldBackIsDropped() {
    zone = new Harness(Harness.ROUTES);
    zone.book(Task.of("a", 300), 24 * HOUR).reconfigure(Settings.DEFAULT).until(60);

    assertThat(zone.zone.nextDue()).isEqualTo(at(24 * HOUR));
    assertThat(zone.until(23 * HOUR).online("w", 2 * HOUR).until(25 * HOUR).news())
        .containsExactly("86400: a to w from 86400");
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 2000})
  void workThatIsReportedAfterTheExpiryCountsOnceAtItsReportedTime(int doneAt) {
    zone = new Harness(Settings.DEFAULT.withCompletion(Settings.Completion.REPORTED));
    zone.online("w", HOUR).publish(Task.of("a", 300), 1000).until(2000).news();
    Input done = new Input.TaskCompleted(at(doneAt), "w", "a");

    assertThat(zone.send(done).outcome).isEqualTo(Outcome.APPLIED);
    assertThat(zone.send(done).outcome).isEqualTo(Outcome.Ignored.REPEAT);

    TaskEntry task = zone.zone.task("a", zone.now);
    assertThat(zone.news()).isEmpty();
    assertThat(zone.outcomes).containsExactly("a EXPIRED []", "a COMPLETED [w]");
    assertThat(task.actualSlot().end()).isEqualTo(at(doneAt));
    assertThat(task.history())
        .last()
        .isEqualTo(new Happening(at(doneAt), Happening.Kind.COMPLETED, "w", null));
  }

  @Test
  void aLateReportThatIsDatedBeforeItsTaskCountsForWhenItCame() {
    zone = new Harness(Settings.DEFAULT.withCompletion(Settings.Completion.REPORTED));
    zone.online("w", HOUR)
        .publish(Task.of("a", 300), 1000)
        .until(2000)
        .send(new Input.TaskCompleted(0, "w", "a"));

    assertThat(zone.zone.task("a", zone.now).actualSlot())
        .extracting(Slot::start, Slot::end)
        .containsExactly(at(5), at(2000));
  }
}
