package allocator.evaluation.simulation;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.Slot;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.replay.Replay;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Timing;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Requesters and workers who act out a {@link Scenario}, and react to the assignments that they
 * get.
 */
public final class SimulatedFleet {
  private static final List<String> SENSORS =
      List.of("camera", "noise", "air", "wifi", "lidar", "thermal");

  private record Held(String zone, String taskId) {}

  private final Scenario scenario;
  private final Random random;
  public final Acts acts = new Acts();
  private final @Nullable Travellers travellers;
  private final Renewals renewals;
  private final Map<Held, Output.TaskAssigned> awaitingAnswer = new HashMap<>();

  /** On a map, the junctions that places lie near. */
  private final List<Place> town;

  private long tasks;
  private long workers;

  public SimulatedFleet(Scenario scenario) {
    this.scenario = scenario;
    random = new Random(scenario.seed());
    Scenario.Motion motion = scenario.motion();
    town = motion == null || motion.roads() == null ? List.of() : motion.roads().streets().town();
    travellers = motion == null ? null : new Travellers(acts, random, termsOf(motion));
    renewals = new Renewals(acts, travellers == null ? task -> {} : travellers::renew, this::react);
    for (int i = 1; i <= scenario.zones(); i++) {
      String zone = "zone-" + i;
      for (int w = 0; w < scenario.workers(); w++) {
        // The first workers are part-way through their shifts, so that they do not all leave
        // together.
        at(scenario.start(), () -> online(zone, scenario.start(), random.nextDouble()));
      }
      nextWorker(zone, scenario.start());
      if (scenario.tasksPerHour() > 0) {
        nextTask(zone, scenario.start());
      }
      Scenario.Campaign campaign = scenario.campaign();
      for (int s = 1; campaign != null && s <= campaign.sites(); s++) {
        String id = "site-" + s;
        at(scenario.start(), () -> site(zone, id, campaign));
      }
    }
  }

  private Travellers.Terms termsOf(Scenario.Motion motion) {
    Settings world =
        Settings.DEFAULT
            .withMode(Mode.ROUTES)
            .withRoads(motion.roads() == null ? null : motion.roads().asSetting());
    return new Travellers.Terms(
        world, motion.times(), motion.positionInterval(), true, scenario.habits().complete());
  }

  /**
   * Writes the whole scenario as a log. It runs the engine, so that reactions are to real
   * assignments.
   */
  public static void simulate(Scenario scenario, Settings settings, Consumer<ZoneInput> log) {
    SimulatedFleet fleet = new SimulatedFleet(scenario);
    Replay replay = new Replay(settings, new Evaluation(fleet::hear));
    fleet.acts.play(replay, log);
  }

  /** Lets the workers react to a decision. */
  public void hear(Output decision) {
    renewals.hear(decision);
  }

  private void react(Output decision) {
    String zone = decision.stamp().zone();
    long soon =
        decision.stamp().time()
            + 1000L * (1 + random.nextInt((int) Math.min(30, scenario.taskTime().toSeconds() / 2)));
    if (decision instanceof Output.PossibilityRequested asked
        && chance(scenario.habits().answer())) {
      at(
          soon,
          () ->
              new ZoneInput(
                  zone,
                  new Input.PossibilityReported(
                      soon, asked.workerId(), random.nextInt(101) / 100.0)));
    } else if (decision instanceof Output.AssignmentRevoked revoked) {
      awaitingAnswer.remove(new Held(zone, revoked.taskId()));
      if (travellers != null) {
        travellers.obey(decision);
      }
    } else if (decision instanceof Output.TaskAssigned assigned) {
      Slot slot = assigned.slot();
      if (assigned.stop() == null && chance(scenario.habits().decline())) {
        answer(
            zone,
            assigned,
            new Input.TaskDeclined(
                Math.min(soon, slot.end() - 1), slot.workerId(), assigned.taskId()));
      } else if (travellers != null) {
        travellers.obey(decision);
      } else if (chance(scenario.habits().complete())) {
        long early = 1000L * (slot.workSeconds() * random.nextInt(20) / 100);
        answer(
            zone,
            assigned,
            new Input.TaskCompleted(slot.end() - early, slot.workerId(), assigned.taskId()));
      }
    }
  }

  private void answer(String zone, Output.TaskAssigned assigned, Input answer) {
    Held held = new Held(zone, assigned.taskId());
    awaitingAnswer.put(held, assigned);
    at(
        answer.time(),
        () -> awaitingAnswer.remove(held, assigned) ? new ZoneInput(zone, answer) : null);
  }

  /** Draws arrivals at the peak rate, and thins them to the rate of the hour. */
  private void nextTask(String zone, long after) {
    double meanLevel = 1 + (scenario.peak() - 1) * 0.295;
    long time = after + gap(3_600_000 / (scenario.tasksPerHour() * scenario.peak() / meanLevel));
    arrive(
        time,
        () -> {
          nextTask(zone, time);
          double hour = Math.floorMod(time, 86_400_000) / 3_600_000.0;
          double rush =
              StrictMath.exp(-(hour - 9) * (hour - 9) / 4)
                  + StrictMath.exp(-(hour - 18) * (hour - 18) / 4);
          return chance((1 + (scenario.peak() - 1) * rush) / scenario.peak())
              ? publish(zone, time)
              : null;
        });
  }

  private void nextWorker(String zone, long after) {
    long time = after + gap((double) scenario.shiftTime().toMillis() / scenario.workers());
    arrive(
        time,
        () -> {
          nextWorker(zone, time);
          return online(zone, time, 1);
        });
  }

  private ZoneInput publish(String zone, long time) {
    int duration = around(scenario.taskTime());
    Task task =
        Task.of("t" + ++tasks, duration)
            .withPriority(chance(0.1) ? 1 + random.nextInt(3) : 0)
            .at(place());
    if (scenario.sensors() > 0 && chance(0.5)) {
      task = task.withSensors(Set.of(sensor(random.nextInt(scenario.sensors()))));
    }
    if (chance(scenario.habits().cancel())) {
      Input cancel =
          new Input.TaskCancelled(time + 1000L * (1 + random.nextInt(duration)), task.id());
      at(cancel.time(), () -> new ZoneInput(zone, cancel));
    }
    Long notBefore = bookedFor(time);
    long opens = requireNonNullElse(notBefore, time);
    long deadline =
        opens + 1000L * duration + scenario.taskTime().toMillis() * (2 + random.nextInt(4));
    TaskSpec spec = TaskSpec.of(task).withDeadline(deadline).withNotBefore(notBefore);
    return new ZoneInput(zone, new Input.TaskPublished(time, spec));
  }

  private ZoneInput site(String zone, String id, Scenario.Campaign campaign) {
    Task task = Task.of(id, (int) campaign.readingTime().toSeconds()).at(place());
    Repeat repeat =
        new Repeat(
            (int) campaign.period().toSeconds(), scenario.start() + scenario.length().toMillis());
    return new ZoneInput(
        zone, new Input.TaskPublished(scenario.start(), TaskSpec.of(task).withRepeat(repeat)));
  }

  /** Returns a time a few tasks ahead, or null for what is not booked. */
  private @Nullable Long bookedFor(long time) {
    Scenario.Motion motion = scenario.motion();
    return motion != null && chance(motion.bookedShare())
        ? time + 4000L * around(scenario.taskTime())
        : null;
  }

  private ZoneInput online(String zone, long time, double shareLeft) {
    int seconds = Math.max(1, (int) (shareLeft * around(scenario.shiftTime())));
    Set<String> sensors =
        IntStream.range(0, scenario.sensors())
            .filter(kind -> chance(0.6))
            .mapToObj(SimulatedFleet::sensor)
            .collect(Collectors.toSet());
    Place place = place();
    Double radius =
        scenario.places() && town.isEmpty() ? Double.valueOf(3000 + random.nextInt(3000)) : null;
    Worker worker = Worker.of("w" + ++workers, seconds).withSensors(sensors).at(place, radius);
    if (chance(scenario.habits().leave())) {
      Input offline =
          new Input.WorkerOffline(time + 1000L * (1 + random.nextInt(seconds)), worker.id());
      at(offline.time(), () -> new ZoneInput(zone, offline));
    }
    Scenario.Motion motion = scenario.motion();
    ShiftSpec spec =
        ShiftSpec.of(worker)
            .withSpeedKmh(motion == null || !town.isEmpty() ? null : motion.speedKmh())
            .withStartsAt(shareLeft < 1 ? null : bookedFor(time));
    return new ZoneInput(zone, new Input.WorkerOnline(time, scenario.needs().addTo(spec, time)));
  }

  /** Somewhere in a town ten kilometres across, or a few steps from a junction of the map. */
  private @Nullable Place place() {
    if (!town.isEmpty()) {
      Place junction = town.get(random.nextInt(town.size()));
      return new Place(
          Math.rint(junction.lat() * 1e5 + random.nextInt(61) - 30) / 1e5,
          Math.rint(junction.lon() * 1e5 + random.nextInt(61) - 30) / 1e5);
    }
    return scenario.places()
        ? new Place(
            (4_500_000 + random.nextInt(9_000)) / 1e5, (700_000 + random.nextInt(12_700)) / 1e5)
        : null;
  }

  private static String sensor(int kind) {
    return kind < SENSORS.size() ? SENSORS.get(kind) : "sensor-" + (kind + 1);
  }

  private int around(Duration mean) {
    return (int) ((double) mean.toSeconds() * (0.5 + random.nextDouble()));
  }

  private long gap(double meanMillis) {
    return Math.min(
        Timing.NEVER, Math.round(-meanMillis * StrictMath.log(1 - random.nextDouble())));
  }

  private boolean chance(double share) {
    return random.nextDouble() < share;
  }

  private void arrive(long time, Supplier<@Nullable ZoneInput> event) {
    if (time - scenario.start() < scenario.length().toMillis()) {
      at(time, event);
    }
  }

  private void at(long time, Supplier<@Nullable ZoneInput> event) {
    acts.at(
        time,
        () -> {
          ZoneInput made = event.get();
          if (made != null && travellers != null) {
            travellers.see(made);
          }
          return made;
        });
  }
}
