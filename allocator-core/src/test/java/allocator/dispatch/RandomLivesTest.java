package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Shift;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.WorkerEntry;
import allocator.round.Phase;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Timing;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Plays random lives of a small fleet, with disorder, repeats, holds and pauses. */
class RandomLivesTest {
  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Property(tries = 300, seed = "1")
  void theRulesHoldAfterEveryStepAndNeitherRestartsNorRepeatsChangeAnOutput(
      @ForAll("seeds") long seed) {
    Random random = new Random(seed);
    Settings settings =
        Settings.DEFAULT
            .withSeed(seed)
            .withEffort(0.05)
            .withHorizon(random.nextBoolean() ? null : Duration.ofSeconds(random.nextInt(100)))
            .withWindow(Duration.ofMillis(random.nextBoolean() ? 5000 : 700))
            .withAging(Duration.ofSeconds(60))
            .withTaskTtl(Duration.ofSeconds(900))
            .withRetention(Duration.ofHours(5))
            .withCompletion(
                random.nextBoolean() ? Settings.Completion.ASSUMED : Settings.Completion.REPORTED)
            .withCompletionGrace(Duration.ofSeconds(20));
    Harness steady = new Harness(settings);
    Harness restarted = new Harness(settings);
    Harness doubled = new Harness(settings);
    List<Harness> all = List.of(steady, restarted, doubled);
    Set<String> published = new HashSet<>();
    Map<String, String> holders = new HashMap<>();
    int checked = 0;

    for (int step = 0; step < 200; step++) {
      long time =
          steady.now
              + (random.nextInt(3) == 0
                  ? 0
                  : random.nextInt(random.nextInt(20) == 0 ? 400_000 : 12_000));
      boolean held = random.nextInt(steady.held ? 2 : 15) == 0;
      Input input = input(random, time, step, steady);
      for (Harness zone : all) {
        zone.held = held;
        zone.runTo(time).send(input);
      }
      doubled.send(input);
      restarted.restart();
      if (input instanceof Input.TaskPublished) {
        published.add(input.key());
      }
      checkOutputs(steady.outputs.subList(checked, steady.outputs.size()), holders);
      checked = steady.outputs.size();
      checkState(steady);
    }
    for (Harness zone : all) {
      zone.held = false;
      zone.runTo(zone.now + 86_400_000);
    }

    assertThat(restarted.outputs).isEqualTo(steady.outputs);
    assertThat(doubled.outputs).isEqualTo(steady.outputs);
    assertThat(steady.outputs.stream().map(output -> output.stamp().eventId()))
        .doesNotHaveDuplicates();
    assertThat(steady.outputs.stream().map(output -> output.stamp().time()).toList()).isSorted();
    assertThat(published).allMatch(task -> steady.status(task).hasEnded());
    assertThat(steady.store.entries()).isZero();
  }

  /**
   * As a subscriber sees it: a task is assigned or expires only while no one holds it, and expires
   * last.
   */
  private static void checkOutputs(List<Output> outputs, Map<String, String> holders) {
    for (Output output : outputs) {
      if (output instanceof Output.TaskAssigned event) {
        assertThat(holders.put(event.taskId(), event.slot().workerId()))
            .as("S1 at %s", event)
            .isNull();
        assertThat(event.slot().start()).isGreaterThanOrEqualTo(event.stamp().time());
      } else if (output instanceof Output.AssignmentRevoked event) {
        boolean ends =
            event.reason() == Revocation.CANCELLED
                || event.reason() == Revocation.COMPLETED_ELSEWHERE;
        assertThat(holders.put(event.taskId(), ends ? "ended" : null)).isEqualTo(event.workerId());
      } else if (output instanceof Output.TaskExpired event) {
        assertThat(holders.put(event.taskId(), "ended")).isNull();
      }
    }
  }

  private static void checkState(Harness zone) {
    Settings settings = zone.zone.settings();
    for (WorkerEntry worker : zone.zone.workers()) {
      long free = Long.MIN_VALUE;
      for (TaskEntry task : zone.zone.queueOf(worker.id())) {
        Shift shift = worker.lastShift();
        assertThat(worker.isOnline()).isTrue();
        assertThat(task.slot().start()).as("S2").isGreaterThanOrEqualTo(free);
        assertThat(task.slot().end() <= shift.until() || task.slot().phase() == Phase.ELASTIC)
            .as("S2")
            .isTrue();
        assertThat(
                shift.online().worker().isEligibleFor(task.task())
                    && task.slot().end() <= task.deadline())
            .as("S3")
            .isTrue();
        assertThat(
                task.slot().end() <= shift.until()
                    || task.slot().start() <= zone.now
                    || settings.policy().isWilling(shift.possibility()))
            .as("S4")
            .isTrue();
        assertThat(task.holder(worker.id()).declined()).isFalse();
        free = task.slot().end();
      }
      // With no round to come, nothing that waits may fit this worker.
      long start = Math.max(free, zone.now);
      if (!zone.held
          && worker.isOnline()
          && zone.zone.head().roundDue() == Timing.NEVER
          && settings.isWithinHorizon(start, zone.now)) {
        assertThat(zone.store.live.values())
            .as("Q2 at %d for %s, free from %d, under %s", zone.now, worker, start, settings)
            .noneMatch(
                task ->
                    task.status() == TaskEntry.Status.WAITING
                        && worker.lastShift().online().worker().isEligibleFor(task.task())
                        && (task.holder(worker.id()) == null
                            || !task.holder(worker.id()).declined())
                        && start + 1000L * task.task().durationSeconds()
                            < Math.min(worker.lastShift().until(), task.deadline()));
      }
    }
  }

  private static Input input(Random random, long now, int step, Harness zone) {
    long time = random.nextInt(5) == 0 ? now + 20_000 - random.nextInt(150_000) : now;
    String worker = "w" + random.nextInt(5);
    String task = "t" + Math.max(0, step + 2 - random.nextInt(25));
    List<Output.TaskAssigned> assigned =
        zone.outputs.stream()
            .filter(Output.TaskAssigned.class::isInstance)
            .map(Output.TaskAssigned.class::cast)
            .toList();
    Output.TaskAssigned recent =
        assigned.isEmpty()
            ? null
            : assigned.get(Math.max(0, assigned.size() - 1 - random.nextInt(6)));
    Set<String> sensors = random.nextInt(3) == 0 ? Set.of("air") : Set.of();
    int kind = random.nextInt(20);
    if (kind < 8) {
      return new Input.TaskPublished(
          time,
          Task.of("t" + step, 10 + random.nextInt(200))
              .withPriority(random.nextInt(3))
              .withSensors(sensors),
          random.nextBoolean() ? null : now + random.nextInt(600_000));
    } else if (kind < 11) {
      return new Input.WorkerOnline(
          time,
          Worker.of(worker, 20 + random.nextInt(500))
              .withSensors(sensors)
              .withPossibility(random.nextBoolean() ? null : random.nextDouble())
              .withMaxExtension(random.nextBoolean() ? null : random.nextInt(100)));
    } else if (kind < 14) {
      return new Input.PossibilityReported(time, worker, random.nextDouble());
    } else if (kind == 14) {
      return new Input.WorkerOffline(time, worker);
    } else if (kind == 15 || recent == null) {
      return new Input.TaskCancelled(time, task);
    }
    return kind < 18
        ? new Input.TaskCompleted(time, recent.slot().workerId(), recent.taskId())
        : new Input.TaskDeclined(time, recent.slot().workerId(), recent.taskId());
  }
}
