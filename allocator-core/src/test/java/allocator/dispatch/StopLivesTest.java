package allocator.dispatch;

import static allocator.dispatch.Lives.covers;
import static java.util.Comparator.comparingLong;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Roads;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Worker;
import allocator.schedule.StopKind;
import allocator.solver.Solver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Random fleets with breaks and batteries. */
class StopLivesTest {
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
  void aFleetThatKeepsItsTimesTakesEveryBreakAndNeverRunsFlat(@ForAll("seeds") long seed) {
    Random random = new Random(seed);
    Harness zone = new Harness(settings(random, seed));
    List<ShiftSpec> shifts = new ArrayList<>();
    for (int w = random.nextInt(3); w >= 0; w--) {
      ShiftSpec shift =
          withStops(
                  random,
                  ShiftSpec.of(
                      Worker.of("w" + w, 2500 + random.nextInt(2000))
                          .at(place(random), null)
                          .withPossibility(random.nextDouble())),
                  zone.now + 300_000)
              .withEndPlace(random.nextInt(4) == 0 ? place(random) : null);
      if (Outcome.APPLIED.equals(zone.online(shift).outcome)) {
        shifts.add(shift);
      }
    }
    int pace = 20_000 + random.nextInt(200_000);
    for (int t = 0; t < 40; t++) {
      long opens =
          zone.runTo(zone.now + random.nextInt(pace)).now
              + (random.nextInt(3) == 0 ? random.nextInt(900_000) : 0);
      Task task =
          Task.of("t" + t, 10 + random.nextInt(200))
              .withPriority(random.nextInt(15) == 0 ? 9 : random.nextInt(2))
              .at(random.nextInt(8) == 0 ? null : place(random));
      zone.publish(
          TaskSpec.of(task)
              .withNotBefore(opens)
              .withDeadline(opens + 300_000 + random.nextInt(1_500_000)));
      StopRules.checkQueues(zone);
    }
    zone.runTo(zone.now + 2 * 86_400_000);

    shifts.forEach(shift -> StopRules.checkDay(zone, shift, Harness.EPOCH));
    assertThat(zone.outputs)
        .as("a plan that all keep to is never taken back")
        .noneMatch(Output.AssignmentRevoked.class::isInstance);
    assertThat(zone.solves).as("the search and the zone agree").isEqualTo(zone.rounds.size());
    covers("recharged", has(zone, StopKind.RECHARGE), 60);
    covers("returned", has(zone, StopKind.RETURN), 20);
    covers(
        "rested while it recharged",
        zone.store.last.values().stream().anyMatch(TaskEntry::isInRecharge),
        10);
  }

  @Property(tries = 40, seed = "1")
  void withCancelsLateWorkersAndUpdatesNeitherRestartsNorRepeatsChangeAnOutput(
      @ForAll("seeds") long seed) {
    Random random = new Random(seed);
    Settings routes =
        switch (random.nextInt(3)) {
          case 0 -> settings(random, seed).withRoads(null);
          case 1 ->
              settings(random, seed).withRoads(null).withCompletion(Settings.Completion.REPORTED);
          default ->
              settings(random, seed)
                  .withCompletion(Settings.Completion.REPORTED)
                  .withOnTime(0.5 + 0.49 * random.nextDouble());
        };
    Harness steady = new Harness(routes);
    Harness restarted = new Harness(routes);
    Harness doubled = new Harness(routes);
    List<Harness> all = List.of(steady, restarted, doubled);
    PriorityQueue<Input> reports = new PriorityQueue<>(comparingLong(Input::time));
    boolean restless = random.nextInt(4) == 0;
    boolean campaign = random.nextInt(4) == 0;
    // Each life crosses a full hour.
    all.forEach(zone -> zone.until(3000));
    for (int step = 0, heard = 0; step < 300; step++) {
      if (restless && random.nextInt(30) == 0) {
        Settings other =
            random.nextInt(3) == 0 ? routes.withOnTime(null).withMode(Mode.FILL) : routes;
        all.forEach(zone -> zone.reconfigure(other));
      }
      long next = steady.now + random.nextInt(random.nextInt(30) == 0 ? 300_000 : 14_000);
      boolean isReport = !reports.isEmpty() && reports.peek().time() <= next;
      long time = isReport ? Math.max(steady.now, reports.peek().time()) : next;
      Input input =
          isReport
              ? reports.remove()
              : withStops(
                  random,
                  campaign
                      ? RandomInputs.ofACampaign(random, time, step, steady)
                      : RandomInputs.next(random, time, step, steady),
                  steady);
      boolean held = random.nextInt(steady.held ? 2 : 20) == 0;
      for (Harness zone : all) {
        zone.held = held;
        zone.runTo(time).send(input);
      }
      assertThat(doubled.send(input).outcome).as("%s again", input).isNotEqualTo(Outcome.APPLIED);
      restarted.restart();
      for (; heard < steady.outputs.size(); heard++) {
        if (steady.outputs.get(heard) instanceof Output.TaskAssigned event
            && random.nextInt(8) > 0) {
          reports.add(
              new Input.TaskCompleted(
                  event.slot().end() - 8_000 + random.nextInt(30_000),
                  event.slot().workerId(),
                  event.taskId()));
        }
      }
      StopRules.checkQueues(steady);
    }
    for (Harness zone : all) {
      zone.held = false;
      zone.runTo(zone.now + 33L * 86_400_000);
    }

    assertThat(restarted.outputs).isEqualTo(steady.outputs);
    assertThat(doubled.outputs).isEqualTo(steady.outputs);
    assertThat(steady.store.entries()).isZero();
    assertThat(steady.store.last.values()).allMatch(entry -> entry.status().hasEnded());
    IntStream.range(0, 5).forEach(w -> checkStopsOnce(steady, "w" + w));
    covers("rested", has(steady, StopKind.BREAK), 60);
    covers("recharged", has(steady, StopKind.RECHARGE), 60);
    covers(
        "withdrew a stop",
        steady.outputs.stream()
            .anyMatch(each -> each instanceof Output.AssignmentRevoked event && event.ofStop()),
        60);
  }

  private static void checkStopsOnce(Harness zone, String worker) {
    List<String> published = new ArrayList<>();
    for (Output output : zone.outputs) {
      if (output instanceof Output.TaskAssigned event
          && event.stop() != null
          && event.slot().workerId().equals(worker)) {
        published.add(event.taskId());
      } else if (output instanceof Output.AssignmentRevoked event && event.ofStop()) {
        assertThat(event.reason())
            .isNotIn(Revocation.TIMED_OUT, Revocation.DECLINED, Revocation.CANCELLED);
      }
    }
    assertThat(published).doesNotHaveDuplicates();
  }

  private static Settings settings(Random random, long seed) {
    return Harness.ROUTES
        .withSeed(seed)
        .withEffort(0.02)
        .withSpeedKmh(72.0)
        .withSolver(random.nextInt(5) == 0 ? Solver.GREEDY : Solver.WHALE)
        .withRoads(random.nextInt(4) == 0 ? ROADS : null)
        .withWindow(Duration.ofMillis(random.nextBoolean() ? 5000 : 700))
        .withCompletionGrace(Duration.ofSeconds(20))
        .withLead(
            random.nextBoolean()
                ? null
                : random.nextBoolean()
                    ? Settings.LEAD_NONE
                    : Duration.ofSeconds(5 + random.nextInt(400)));
  }

  /**
   * Most shifts get stops, some are sent again as a heartbeat, and some statuses tell of the
   * battery.
   */
  private static Input withStops(Random random, Input input, Harness zone) {
    if (input instanceof Input.WorkerStatus event && random.nextInt(3) == 0) {
      return new Input.WorkerStatus(
          event.time(), event.workerId(), event.place(), event.freeAt(), random.nextInt(500));
    } else if (input instanceof Input.WorkerOnline event) {
      WorkerEntry known = zone.zone.worker(event.key());
      if (known != null && known.isOnline() && random.nextInt(4) > 0) {
        ShiftSpec old = known.lastShift().spec();
        int rest =
            known.lastShift().secondsLeft(event.time())
                + (random.nextBoolean() ? 0 : random.nextInt(400) - 100);
        return new Input.WorkerOnline(
            event.time(),
            old.withStartsAt(null).withOnlineSeconds(Math.max(1, rest)).withPlace(event.place()));
      }
      return random.nextInt(6) == 0
          ? input
          : new Input.WorkerOnline(
              event.time(),
              withStops(
                  random,
                  event.spec().withOnlineSeconds(event.spec().onlineSeconds() + 600),
                  event.time()));
    }
    return input;
  }

  private static ShiftSpec withStops(Random random, ShiftSpec shift, long from) {
    List<Break> breaks = new ArrayList<>();
    boolean hasBattery = random.nextInt(4) > 0;
    for (int left = random.nextInt(3) + (hasBattery ? 0 : 1); left > 0; left--) {
      int seconds = 10 + random.nextInt(random.nextInt(5) == 0 ? 600 : 100);
      long opens = from + 1000L * random.nextInt(shift.onlineSeconds() * 2 / 3);
      breaks.add(
          new Break(
              seconds,
              opens,
              opens + 1000L * (seconds + (random.nextInt(3) == 0 ? 0 : random.nextInt(400)))));
    }
    return shift
        .withBreaks(breaks)
        .withEnduranceSeconds(hasBattery ? 250 + random.nextInt(700) : null)
        .withRechargeSeconds(random.nextInt(4) == 0 ? 0 : random.nextInt(300));
  }

  private static Place place(Random random) {
    return new Place(random.nextDouble() / 80, random.nextDouble() / 80);
  }

  private static boolean has(Harness zone, StopKind kind) {
    return zone.outputs.stream()
        .anyMatch(each -> each instanceof Output.TaskAssigned event && event.stop() == kind);
  }
}
