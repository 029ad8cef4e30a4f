package allocator.dispatch;

import static allocator.dispatch.Harness.at;
import static allocator.dispatch.event.Outcome.Ignored.OUTDATED;
import static allocator.dispatch.event.Outcome.Ignored.REPEAT;
import static allocator.dispatch.event.Outcome.Ignored.TASK_ENDED;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.settings.Settings;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.List;
import org.junit.jupiter.api.Test;

class IgnoredInputTest {
  private final Harness zone = new Harness(Settings.DEFAULT);

  @Test
  void aRepeatOfEachKindIsIgnoredAsOne() {
    zone.online("w", 900).publish("a", 100).publish("b", 100).until(6);

    for (Input input :
        List.of(
            new Input.TaskPublished(at(6), Task.of("c", 5), null),
            new Input.TaskCancelled(at(6), "c"),
            new Input.WorkerOnline(at(6), Worker.of("w", 800)),
            new Input.PossibilityReported(at(6), "w", 0.9),
            new Input.TaskCompleted(at(6), "w", "a"),
            new Input.TaskDeclined(at(6), "w", "b"),
            new Input.WorkerOffline(at(6), "w"))) {
      assertThat(zone.send(input).outcome).as("%s", input).isEqualTo(Outcome.APPLIED);
      assertThat(zone.send(input).outcome).as("%s", input).isEqualTo(REPEAT);
    }
  }

  @Test
  void anEventOlderThanTheShiftIsOutdated() {
    zone.until(10).online("w", 900);

    assertThat(zone.send(new Input.WorkerOnline(at(9), Worker.of("w", 50))).outcome)
        .isEqualTo(OUTDATED);
    assertThat(zone.send(new Input.PossibilityReported(at(9), "w", 0.1)).outcome)
        .isEqualTo(OUTDATED);
    assertThat(zone.send(new Input.WorkerOffline(at(9), "w")).outcome).isEqualTo(OUTDATED);
  }

  @Test
  void anEventAboutATaskThatHasEndedOtherwiseSaysSo() {
    zone.online("w", 900)
        .publish("a", 100)
        .publish("b", 100)
        .until(6)
        .cancel("a")
        .complete("w", "b");

    assertThat(zone.complete("w", "a").outcome).isEqualTo(TASK_ENDED);
    assertThat(zone.decline("w", "b").outcome).isEqualTo(TASK_ENDED);
    assertThat(zone.cancel("b").outcome).isEqualTo(TASK_ENDED);
  }
}
