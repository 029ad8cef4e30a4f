package allocator.dispatch;

import static allocator.dispatch.Harness.at;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Roads;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Worker;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What a waiting or expired task is said to lack. */
@ParameterizedClass
@EnumSource(Mode.class)
class ReasonsTest {
  private static final int HOUR = 3600;

  private final Harness zone;

  ReasonsTest(Mode mode) {
    zone = new Harness(Settings.DEFAULT.withMode(mode).withSpeedKmh(36.0));
  }

  @Test
  void tomorrowsShiftIsNoWorkerForATaskThatIsDueToday() {
    zone.announce(Worker.of("w", 8 * HOUR), 24 * HOUR).publish(Task.of("a", 900), 2 * HOUR);

    assertThat(zone.until(60).why("a")).isEqualTo(Reason.NO_WORKER);
    assertThat(zone.until(3 * HOUR).news()).containsExactly("6300.001: a expires, NO_WORKER");
  }

  @Test
  void todaysShiftIsNoWorkerForATaskThatIsBookedForTomorrow() {
    assertThat(zone.online("w", HOUR).book(Task.of("a", 900), 20 * HOUR).until(60).why("a"))
        .isEqualTo(Reason.NO_WORKER);
  }

  @Test
  void aTaskThatABusyFleetLeftSaysSoThoughAllHaveGoneHomeSince() {
    zone.online(Worker.of("w", 1000).withPossibility(1.0))
        .publish(Task.of("first", 900).withPriority(5))
        .publish("a", 900);
    zone.until(2 * HOUR).publish(Task.of("night", 900), 3 * HOUR).until(2 * HOUR + 60).news();

    assertThat(zone.why("a")).isEqualTo(Reason.NO_WORKER);
    assertThat(zone.until(25 * HOUR).news())
        .containsExactly("9900.001: night expires, NO_WORKER", "86400: a expires, NO_CAPACITY");
  }

  @Test
  void theIndexOfALargeFleetGivesTheReasonThatAskingEveryWorkerGives() {
    Set<Reason> seen = EnumSet.noneOf(Reason.class);
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      Harness town = new Harness(zone.settings);
      town.held = true;
      for (int w = 0; w < 400; w++) {
        town.announce(
            Worker.of("w" + w, 300 + random.nextInt(2000))
                .withSensors(sensors(random, 2))
                .at(place(random), seed % 2 == 0 ? 2000.0 : null)
                .withEndPlace(random.nextInt(4) == 0 ? place(random) : null),
            random.nextInt(3) * 2000);
      }
      for (int t = 0; t < 150; t++) {
        int opens = random.nextInt(3) == 0 ? random.nextInt(8000) : 0;
        town.send(
            new Input.TaskPublished(
                town.now,
                TaskSpec.of(
                        Task.of("t" + t, 60 + random.nextInt(2400))
                            .withSensors(sensors(random, 3))
                            .at(place(random)))
                    .withDeadline(at(opens + random.nextInt(4000)))
                    .withNotBefore(at(opens))));
        Reason expected = byAskingEveryWorker(town, town.zone.task("t" + t, town.now));
        assertThat(town.why("t" + t)).as("seed %d, task %d", seed, t).isEqualTo(expected);
        seen.add(expected);
      }
    }
    assertThat(seen).isEqualTo(EnumSet.complementOf(EnumSet.of(Reason.DECLINED)));
  }

  @Test
  void tasksThatNoOneCanDoCostAFewWaysEachHoweverLargeTheFleet() {
    AtomicInteger ways = new AtomicInteger();
    Travel slow =
        (from, to, speed) -> {
          ways.incrementAndGet();
          return 5000;
        };
    Harness town = new Harness(zone.settings.withRoads(new Roads("map", "car", slow)));
    Random random = new Random(1);
    town.held = true;
    IntStream.range(0, 2000)
        .forEach(w -> town.online(Worker.of("w" + w, 8 * HOUR).at(place(random), null)));
    IntStream.range(0, 200)
        .forEach(t -> town.publish(Task.of("t" + t, 60).at(place(random)), HOUR));
    ways.set(0);

    assertThat(IntStream.range(0, 200).mapToObj(t -> town.why("t" + t)))
        .containsOnly(town.settings.plansRoutes() ? Reason.DEADLINE : Reason.NO_CAPACITY);
    assertThat(ways.get()).isLessThanOrEqualTo(200 * 20);
  }

  private static Reason byAskingEveryWorker(Harness town, TaskEntry entry) {
    Task task = Projection.needs(entry);
    Reason best = Reason.NO_WORKER;
    for (WorkerEntry each : town.zone.workers()) {
      Shift shift = each.lastShift();
      Worker worker = Projection.worker(shift.spec());
      long end =
          Math.max(
                  shift.startsAt()
                      + 1000L * town.settings.leg(shift.spec(), worker.place(), task.place()),
                  entry.opensAt())
              + 1000L * task.durationSeconds();
      Reason reason;
      if (shift.startsAt() >= Math.max(entry.deadline(), town.now + 1)
          || shift.until() <= entry.opensAt()) {
        reason = Reason.NO_WORKER;
      } else if (!worker.sensors().containsAll(task.sensors())) {
        reason = Reason.MISSING_SENSOR;
      } else if (!worker.reaches(task)) {
        reason = Reason.OUT_OF_REACH;
      } else if (end + 1000L * town.settings.leg(shift.spec(), task.place(), worker.endPlace())
          > shift.until()) {
        reason = Reason.TOO_LONG;
      } else {
        reason = end > entry.deadline() ? Reason.DEADLINE : Reason.NO_CAPACITY;
      }
      best = reason.compareTo(best) > 0 ? reason : best;
    }
    return best;
  }

  private static Set<String> sensors(Random random, int most) {
    return random
        .ints(random.nextInt(most + 1), 0, 5)
        .mapToObj(kind -> "s" + kind)
        .collect(toSet());
  }

  private static Place place(Random random) {
    return new Place(random.nextDouble() / 4, random.nextDouble() / 4);
  }

  @Test
  void aWorkerWhoCouldStayLongerIsAskedThoughAnotherWouldOnlyBeLate() {
    zone.online("b", 1500)
        .announce(Worker.of("a", 8 * HOUR), 600)
        .publish(Task.of("t", 1800), 2100);

    assertThat(zone.until(10).news()).containsExactly("5: ask b, idle 1495");
  }

  @Test
  void shiftsAndTasksThatEndInTurnsAfterAnOutageIndexALargeFleetOnce() {
    AtomicInteger placesJoined = new AtomicInteger();
    Travel counting =
        new Travel() {
          @Override
          public int seconds(Place from, Place to, Double speedKmh) {
            return 0;
          }

          @Override
          public boolean reaches(Place place) {
            return placesJoined.incrementAndGet() > 0;
          }
        };
    Harness town =
        new Harness(
            zone.settings
                .withRoads(new Roads("map", "car", counting))
                .withWindow(Duration.ofHours(2)));
    town.held = true;
    for (int i = 0; i < 1000; i++) {
      town.online(Harness.worker("w" + i, 100 + i, 0)).publish(Task.of("t" + i, 5000), 5100 + i);
    }

    town.zone.advance(at(HOUR));

    assertThat(town.news()).hasSize(1000);
    assertThat(placesJoined.get()).isLessThan(20_000);
  }
}
