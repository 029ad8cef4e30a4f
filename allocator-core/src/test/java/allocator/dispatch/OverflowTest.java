package allocator.dispatch;

import static allocator.dispatch.Harness.km;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.settings.Roads;
import allocator.dispatch.settings.ZoneLimits;
import allocator.round.Task;
import allocator.round.Travel;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A zone on roads with more tasks than a round takes. */
class OverflowTest {
  /** No way crosses the river, which the straight lines know nothing of. */
  private static final Travel RIVER =
      (from, to, speed) -> (from.lat() < 0) == (to.lat() < 0) ? 10 : Travel.NO_WAY;

  private final Harness zone =
      new Harness(Harness.ROUTES.withRoads(new Roads("map", "car", RIVER)).withEffort(0.01));

  private void publish(String prefix, int count, double north) {
    IntStream.range(0, count).forEach(t -> zone.publish(Task.of(prefix + t, 600).at(km(north))));
  }

  @Test
  void olderTasksThatAreBeyondTheRoadsMakeWayForOneThatIsNot() {
    zone.online(Harness.worker("w", 1000, 1).withPossibility(1.0));
    publish("beyond", ZoneLimits.MAX_ROUND_TASKS, -1);
    zone.until(1).publish(Harness.task("near", 600, 1));

    assertThat(zone.until(60).news()).containsExactly("10: near to w from 20");
    assertThat(zone.rounds).hasSizeLessThan(4);
  }

  @Test
  void anUrgentTaskThatWasBeyondTheRoadsIsTriedAgainForANewWorker() {
    zone.online(Harness.worker("w", 1000, 1).withPossibility(1.0))
        .publish(Harness.task("urgent", 600, -1).withPriority(9));
    publish("plain", ZoneLimits.MAX_ROUND_TASKS + 10, 1);
    zone.until(20).news();

    assertThat(zone.online(Harness.worker("v", 1000, -1).withPossibility(1.0)).until(25).news())
        .containsExactly("25: urgent to v from 35");
  }
}
