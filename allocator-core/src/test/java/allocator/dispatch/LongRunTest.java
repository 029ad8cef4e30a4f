package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.settings.Settings;
import allocator.round.Task;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LongRunTest {
  private final Harness zone = new Harness(Settings.DEFAULT);

  @Test
  void overThirtyDaysStateStopsGrowingOnceRetentionIsReached() {
    List<Integer> sizeByDay = new ArrayList<>();
    for (int minute = 0; minute < 30 * 1440; minute += 5) {
      zone.until(60.0 * minute)
          .publish("t" + minute, 600)
          .publish(Task.of("hopeless" + minute, 60).withSensors(Set.of("lidar")));
      if (minute % 60 == 0) {
        zone.online("w" + minute, 3 * 3600)
            .cancel("unknown" + minute)
            .report("stranger" + minute, 0.5);
      }
      if (minute % 1440 == 0) {
        sizeByDay.add(zone.store.entries());
      }
    }

    assertThat(sizeByDay.subList(3, 30)).containsOnly(sizeByDay.get(3));
  }

  @Test
  void anIdleZoneCostsNoRoundsAndAnEmptyOneIsDeleted() {
    zone.online("w", 7200).publish("a", 100).publish("too long", 9000).until(3 * 86_400);

    assertThat(zone.rounds).hasSize(1);
    assertThat(zone.store.entries()).isZero();
    assertThat(zone.zone.nextDue()).isEqualTo(Timing.NEVER);
    assertThat(zone.publish("a", 5).until(3 * 86_400 + 5).rounds.get(1).round()).isEqualTo(1);
  }

  @Test
  void anEventWritesNoMoreBesideALargeBacklog() {
    LongUnaryOperator writesBeside =
        backlog -> {
          Harness busy = new Harness(Settings.DEFAULT);
          LongStream.range(0, backlog).forEach(i -> busy.publish("t" + i, 9000));
          long before = busy.online("w", 600).publish("a", 10).until(6).store.writes;
          return busy.publish("b", 10)
                  .complete("w", "a")
                  .cancel("t0")
                  .online("v", 600)
                  .offline("w")
                  .store
                  .writes
              - before;
        };

    assertThat(writesBeside.applyAsLong(20_000)).isEqualTo(writesBeside.applyAsLong(2));
  }
}
