package allocator.dispatch;

import static allocator.dispatch.Harness.at;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.dispatch.settings.Settings;
import allocator.round.Task;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/**
 * Time freed in the middle of a queue goes to waiting tasks, and nothing that is assigned moves.
 */
class HolesTest {
  private Harness zone = new Harness(Settings.DEFAULT);

  /** Worker w holds a from 5, b from 605 and c from 1205 to 1805, and has so long after them. */
  private void threeTasksInAQueue(int secondsLeft) {
    zone.online("w", 1805 + secondsLeft)
        .publish(Task.of("a", 600).withPriority(2))
        .publish(Task.of("b", 600).withPriority(1))
        .publish("c", 600)
        .until(5);
    assertThat(zone.news()).hasSize(3).last().isEqualTo("5: c to w from 1205");
  }

  @Test
  void aHoleLeftByACancelIsUsed() {
    threeTasksInAQueue(0);

    assertThat(zone.publish("d", 300).until(120).cancel("a").until(125).news())
        .containsExactly("120: a off w, CANCELLED", "125: d to w from 125");
  }

  @Test
  void aHoleLeftByAnEarlyFinishIsUsed() {
    zone = new Harness(Settings.DEFAULT.withCompletion(Settings.Completion.REPORTED));
    threeTasksInAQueue(0);

    assertThat(zone.publish("d", 300).until(201).complete("w", "a").until(205).news())
        .containsExactly("205: d to w from 205");
  }

  @Test
  void aHoleLeftByADeclineTakesSeveralTasksButNotTheDeclinedOne() {
    threeTasksInAQueue(0);

    assertThat(
            zone.publish("d", 200).publish("e", 400).until(11).decline("w", "b").until(15).news())
        .containsExactly("11: b off w, DECLINED", "15: d to w from 605", "15: e to w from 805");
  }

  @Test
  void aHoleIsFilledBeforeTheEndOfItsQueueAndBeforeOvertime() {
    threeTasksInAQueue(300);
    zone.report("w", 0.1).until(6).cancel("b").news();

    assertThat(zone.publish("d", 300).publish("e", 290).until(10).news())
        .containsExactly("10: e to w from 605", "10: d to w from 895");
  }

  @Test
  void aWorkerWithNothingToDoGetsATaskBeforeALaterHoleDoes() {
    threeTasksInAQueue(0);
    zone.until(6).cancel("b").news();

    assertThat(zone.online("free", 9000).publish("d", 600).until(10).news())
        .containsExactly("10: d to free from 10");
  }

  @Test
  void aHoleGoesToTheMostUrgentTaskThatCanKeepItsDeadlineThere() {
    threeTasksInAQueue(0);
    zone.until(6).cancel("b").news();
    zone.send(new Input.TaskPublished(zone.now, Task.of("soon", 500).withPriority(9), at(1000)));

    assertThat(
            zone.publish("plain", 600)
                .publish(Task.of("urgent", 400).withPriority(5))
                .until(10)
                .news())
        .containsExactly("10: urgent to w from 605");
  }

  @Test
  void aHoleTooShortForEveryWaitingTaskCausesNoRound() {
    threeTasksInAQueue(0);
    int rounds = zone.publish("d", 300).until(400).rounds.size();

    assertThat(zone.complete("w", "a").until(500).rounds).hasSize(rounds);
  }

  @Test
  void aHoleBeyondANewHorizonIsFilledOnceItComesWithinIt() {
    threeTasksInAQueue(0);
    zone.until(6).cancel("b").publish("d", 300).news();

    zone.zone.reconfigure(Settings.DEFAULT.withHorizon(Duration.ofSeconds(60)), zone.now);

    assertThat(zone.until(2000).news()).containsExactly("545: d to w from 605");
  }
}
