package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Roads;
import allocator.dispatch.settings.Settings;
import allocator.round.Travel;
import allocator.solver.Solver;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** Random lives under --on-time, with every kind of input, in straight lines and on roads. */
class OnTimeLivesTest {
  /** One way round is longer than the other. */
  private static final Roads ROADS =
      new Roads(
          "test",
          "car",
          (from, to, speed) ->
              Travel.STRAIGHT_LINES.seconds(from, to, from.lat() < to.lat() ? 72.0 : 40.0));

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Property(tries = 60, seed = "1")
  void theSearchAndTheZoneAgreeAndNeitherRestartsNorRepeatsChangeAnOutput(
      @ForAll("seeds") long seed) {
    Random random = new Random(seed);
    Settings settings =
        Harness.onTime(0.5 + 0.49 * random.nextDouble())
            .withSeed(seed)
            .withEffort(0.05)
            .withSpeedKmh(72.0)
            .withSolver(random.nextInt(5) == 0 ? Solver.GREEDY : Solver.WHALE)
            .withRoads(random.nextInt(3) == 0 ? ROADS : null)
            .withCompletionGrace(Duration.ofSeconds(20))
            .withLead(random.nextInt(3) == 0 ? Settings.LEAD_NONE : null);
    Harness steady = new Harness(settings);
    Harness restarted = new Harness(settings);
    Harness doubled = new Harness(settings);
    List<Harness> all = List.of(steady, restarted, doubled);
    PriorityQueue<Input> reports = new PriorityQueue<>(Comparator.comparingLong(Input::time));
    boolean controls = random.nextBoolean();
    boolean campaign = controls && seed % 2 == 0;

    // Each life crosses a full hour.
    all.forEach(zone -> zone.until(3000));
    for (int step = 0, heard = 0; step < 300; step++) {
      long next = steady.now + random.nextInt(12_000);
      boolean isReport = !reports.isEmpty() && reports.peek().time() <= next;
      long time = isReport ? Math.max(steady.now, reports.peek().time()) : next;
      Input input =
          isReport
              ? reports.remove()
              : campaign
                  ? RandomInputs.ofACampaign(random, time, step, steady)
                  : controls
                      ? RandomInputs.withControls(random, time, step, steady)
                      : RandomInputs.next(random, time, step, steady);
      boolean held = random.nextInt(steady.held ? 2 : 20) == 0;
      for (Harness zone : all) {
        zone.held = held;
        NoteRules.send(zone.runTo(time), input);
      }
      assertThat(doubled.send(input).outcome).as("%s again", input).isNotEqualTo(Outcome.APPLIED);
      restarted.restart();
      for (; heard < steady.outputs.size(); heard++) {
        if (steady.outputs.get(heard) instanceof Output.TaskAssigned event) {
          reports.add(reportOf(event, random));
          if (!steady.renewals.contains(event)) {
            assertThat(event.slot().setOff()).isGreaterThanOrEqualTo(event.stamp().time());
          }
        }
      }
      checkQueues(steady);
      SensingRules.check(steady);
    }
    Statistics.label("learned")
        .collect(steady.zone.lessons().size() > 4)
        .coverage(seen -> seen.check(true).percentage(share -> share > 80));
    Lives.coversRenewals(steady, 25);
    assertThat(restarted.store.lessons).isEqualTo(steady.store.lessons);
    for (Harness zone : all) {
      zone.held = false;
      zone.runTo(zone.now + 33L * 86_400_000);
    }

    assertThat(restarted.outputs).isEqualTo(steady.outputs);
    assertThat(doubled.outputs).isEqualTo(steady.outputs);
    assertThat(steady.solves)
        .as("a round is solved again only if the zone refuses a stop")
        .isEqualTo(steady.rounds.size());
    assertThat(steady.store.entries()).isZero();
  }

  private static Input reportOf(Output.TaskAssigned event, Random random) {
    Slot slot = event.slot();
    long start = slot.setOff() + (long) (2 * random.nextDouble() * (double) slot.travelMillis());
    long end =
        start + (long) ((0.3 + 1.7 * random.nextDouble()) * (double) event.task().durationMillis());
    return new Input.TaskCompleted(
        end, slot.workerId(), event.taskId(), null, random.nextBoolean() ? start : null);
  }

  private static void checkQueues(Harness zone) {
    for (WorkerEntry worker : zone.zone.workers()) {
      long free = Long.MIN_VALUE;
      for (TaskEntry task : zone.zone.queueOf(worker.id())) {
        assertThat(task.slot().setOff()).as("one task at a time").isGreaterThanOrEqualTo(free);
        free = task.slot().end();
      }
      Map<String, Double> chances = zone.zone.chancesOf(worker.id(), zone.now);
      assertThat(chances.values()).allMatch(chance -> chance >= 0 && chance <= 1);
      assertThat(
              zone.zone
                  .excerpt(List.of(), List.of(worker.id()), zone.now)
                  .toZone("z")
                  .chancesOf(worker.id(), zone.now))
          .isEqualTo(chances);
    }
  }
}
