package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import allocator.round.Worker;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BadInputTest {
  private final Harness zone = new Harness(Settings.DEFAULT);

  private void assertRejectedWithNoChange(Runnable event, String... words) {
    long writes = zone.store.writes;
    zone.rejections.clear();

    event.run();

    assertThat(zone.rejections).singleElement().asString().contains(words);
    assertThat(zone.store.writes).isEqualTo(writes);
  }

  @Test
  void anIdReusedWithOtherContentIsRejectedButAPlainRepeatIsNot() {
    zone.publish("a", 100).until(1).publish("a", 100);
    assertThat(zone.rejections).isEmpty();

    assertRejectedWithNoChange(
        () -> zone.publish("a", 200), "'a'", "durationSeconds 100", "durationSeconds 200");
  }

  @Test
  void aCompletionOrADeclineOfATaskNeverHeldIsRejected() {
    zone.online("w", 1000).publish("a", 100).until(6);

    assertRejectedWithNoChange(
        () -> zone.complete("stranger", "a"), "completion", "'stranger' never has");
    assertRejectedWithNoChange(() -> zone.decline("w", "nothing"), "decline", "no such task");
  }

  @Test
  void anOnlineFromBeforeTheRetentionIsRejectedWithAHintAboutUnits() {
    assertRejectedWithNoChange(
        () -> zone.send(new Input.WorkerOnline(zone.now / 1000, Worker.of("w", 600))),
        "1970",
        "milliseconds");
    assertThat(zone.zone.isEmpty()).isTrue();
  }

  @Test
  void aTaskPastTheLimitIsRejectedWithTheLimitNamed() {
    IntStream.range(0, ZoneLimits.MAX_WAITING_TASKS).forEach(i -> zone.publish("t" + i, 10));

    assertRejectedWithNoChange(() -> zone.publish("more", 10), "100000 waiting tasks");
  }

  @Test
  void aRememberedWorkerCountsTowardTheLimit() {
    IntStream.range(1, ZoneLimits.MAX_WORKERS).forEach(i -> zone.online("w" + i, 600));
    zone.report("early", 0.1);

    assertRejectedWithNoChange(() -> zone.online("more", 600), "20000 online workers");
    assertRejectedWithNoChange(() -> zone.offline("more"), "20000 online workers");
    assertThat(zone.online("early", 600).zone.onlineCount()).isEqualTo(ZoneLimits.MAX_WORKERS);
  }
}
