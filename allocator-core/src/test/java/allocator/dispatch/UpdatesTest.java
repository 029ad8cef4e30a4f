package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.settings.Settings;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import org.junit.jupiter.api.Test;

class UpdatesTest {
  private static final Place HOME = new Place(45, 7);
  private static final Place AWAY = new Place(46, 7);

  private Harness zone = new Harness(Settings.DEFAULT);

  @Test
  void anAssignmentMayEndUpToFiveSecondsPastAnUpdatedShift() {
    zone.online("w", 3600).publish("a", 3595).until(600.6).news();

    assertThat(zone.online("w", 2999).until(700).online("w", 2895).report("w", 0.9).news())
        .isEmpty();
    assertThat(zone.until(700.999).online("w", 2894).news())
        .containsExactly("700.999: a off w, SHIFT_SHORTENED");
  }

  @Test
  void aHeartbeatThatRoundsDownKeepsAnExtensionAtItsLimit() {
    Worker worker = Worker.of("w", 105).withPossibility(0.1).withMaxExtension(50);
    zone.online(worker).publish("long", 150).until(10.5).news();

    assertThat(zone.online(Worker.of("w", 94).withMaxExtension(50)).news()).isEmpty();
  }

  @Test
  void movingRevokesOnlyWorkThatHasNotStarted() {
    zone.online(Worker.of("w", 3600).at(HOME, 1000.0))
        .publish(Task.of("a", 600).at(HOME))
        .publish(Task.of("b", 900).at(HOME))
        .until(300)
        .news();

    assertThat(zone.online(Worker.of("w", 3300).at(AWAY, 1000.0)).report("w", 0.9).news())
        .containsExactly("300: b off w, OUT_OF_REACH");
  }

  @Test
  void workBehindALateTaskHasNotStarted() {
    zone = new Harness(Settings.DEFAULT.withCompletion(Settings.Completion.REPORTED));
    zone.online(Worker.of("w", 3600).at(HOME, 1000.0))
        .publish(Task.of("a", 600).at(HOME))
        .publish(Task.of("b", 900).at(HOME))
        .until(700)
        .news();

    assertThat(zone.online(Worker.of("w", 2900).at(AWAY, 1000.0)).news())
        .containsExactly("700: b off w, OUT_OF_REACH");
  }
}
