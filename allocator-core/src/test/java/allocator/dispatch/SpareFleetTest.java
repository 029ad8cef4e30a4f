package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A zone with many more workers than waiting tasks plans with only some of them. */
class SpareFleetTest {
  private final Harness zone = new Harness(ROUTES);

  private static void fill(Harness zone) {
    IntStream.range(0, 80).forEach(i -> zone.online(worker("w" + i, 7_200, i / 10.0)));
  }

  @Test
  void aNewTaskGoesToTheNearestIdleWorkerInARoundOfAFew() {
    fill(zone);
    zone.until(10).publish(task("t", 60, 4.21)).until(15);

    assertThat(zone.entry("t").slot().workerId()).isEqualTo("w42");
    assertThat(zone.rounds).singleElement().matches(round -> round.workers() <= 6);
  }

  @Test
  void aTaskThatTheNearestCannotFinishIsTriedOnEveryone() {
    IntStream.range(0, 80)
        .forEach(i -> zone.online(worker("w" + i, i == 79 ? 7_200 : 600, i / 10.0)));
    zone.until(10).publish(task("t", 3_000, 0)).until(15);

    assertThat(zone.entry("t").slot().workerId()).isEqualTo("w79");
  }

  @Test
  void aZoneClosesItsRoundsAtItsPhase() {
    Harness late = new Harness(ROUTES.withWindowPhaseMillis(1_250));
    late.online(worker("a", 7_200, 0)).online(worker("b", 7_200, 0));
    late.until(1).publish(task("first", 60, 0)).until(2).publish(task("second", 60, 0)).until(10);

    assertThat(late.rounds.stream().map(round -> round.time() - Harness.EPOCH))
        .containsExactly(1_250L, 6_250L);
  }

  @Property(tries = 8, seed = "1")
  void theRulesHoldAndARestartChangesNoOutput(@ForAll long seed) {
    Random random = new Random(seed);
    Settings settings = ROUTES.withLead(random.nextBoolean() ? null : Duration.ofMinutes(10));
    Harness steady = new Harness(settings);
    Harness restarted = new Harness(settings);
    fill(steady);
    fill(restarted);
    for (int step = 0; step < 150; step++) {
      long time = steady.now + random.nextInt(12_000);
      TaskSpec spec =
          TaskSpec.of(task("t" + step, 60 + random.nextInt(900), 8 * random.nextDouble()));
      Input input =
          switch (random.nextInt(8)) {
            case 0 -> new Input.TaskCancelled(time, "t" + random.nextInt(step + 1));
            case 1 -> new Input.WorkerStatus(time, "w" + random.nextInt(80), spec.place(), null);
            case 2 ->
                new Input.TaskPublished(time, spec.withNotBefore(time + random.nextInt(900_000)));
            case 3 ->
                new Input.TaskPublished(time, spec.withDeadline(time + random.nextInt(900_000)));
            default -> new Input.TaskPublished(time, spec);
          };
      steady.runTo(time).send(input);
      restarted.runTo(time).send(input).restart();
      ZoneRules.check(steady);
    }

    assertThat(restarted.outputs).hasSizeGreaterThan(50).isEqualTo(steady.outputs);
    assertThat(steady.rounds.stream().filter(round -> round.workers() < 40)).hasSizeGreaterThan(10);
  }
}
