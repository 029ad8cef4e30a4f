package allocator.evaluation.simulation;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;

import allocator.avro.AssignmentEvent;
import allocator.avro.AssignmentRevoked;
import allocator.avro.TaskAssigned;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.roads.RoadMap;
import allocator.round.Place;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Simulated workers that go to their tasks and do them, one after the other. Each way and each task
 * takes its planned time, give or take some noise. They report where they are, and when they are
 * done.
 */
public final class Travellers {
  private record Key(String zone, String id) {}

  private static final class Traveller {
    final Deque<TaskAssigned> ahead = new ArrayDeque<>();
    @Nullable Place place;
    @Nullable Trip trip;
    long until;
  }

  private final Acts acts;
  private final Random random;
  private final Scenario.Motion motion;
  private final double reportedShare;
  private final Map<Key, Traveller> workers = new HashMap<>();
  private final Map<Key, Long> bookings = new HashMap<>();

  public Travellers(Acts acts, Random random, Scenario.Motion motion, double reportedShare) {
    this.acts = acts;
    this.random = random;
    this.motion = motion;
    this.reportedShare = reportedShare;
  }

  /** Hears an input that the engine is about to get, for its shifts and its bookings. */
  public void see(ZoneInput event) {
    Key key = new Key(event.zone(), event.input().key());
    if (event.input() instanceof Input.WorkerOnline online) {
      Traveller worker = new Traveller();
      worker.place = online.spec().place();
      worker.until = online.spec().until(online.time());
      workers.put(key, worker);
      long start = requireNonNullElse(online.spec().startsAt(), online.time());
      reportLater(key, worker, Math.max(online.time(), start));
    } else if (event.input() instanceof Input.WorkerOffline) {
      workers.remove(key);
    } else if (event.input() instanceof Input.TaskPublished task
        && task.spec().notBefore() != null) {
      bookings.put(key, task.spec().notBefore());
      acts.at(
          task.spec().notBefore(),
          () -> {
            bookings.remove(key);
            return null;
          });
    }
  }

  /** Hears a decision that its worker follows. */
  public void hear(AssignmentEvent decision) {
    long now = decision.getTime().toEpochMilli();
    if (decision.getEvent() instanceof TaskAssigned assigned) {
      accept(decision.getZone(), assigned, now);
    } else if (decision.getEvent() instanceof AssignmentRevoked revoked) {
      drop(decision.getZone(), revoked, now);
    }
  }

  private void accept(String zone, TaskAssigned task, long now) {
    Key key = new Key(zone, task.getWorkerId());
    Traveller worker = workers.get(key);
    if (worker != null) {
      worker.ahead.add(task);
      if (worker.trip == null) {
        setOff(key, worker, now);
      }
    }
  }

  /** The worker drops the task, and stops where it is if it was on its way. */
  private void drop(String zone, AssignmentRevoked revoked, long now) {
    Key key = new Key(zone, revoked.getWorkerId());
    Traveller worker = workers.get(key);
    if (worker != null) {
      worker.ahead.removeIf(task -> task.getTaskId().equals(revoked.getTaskId()));
      if (worker.trip != null && worker.trip.task().getTaskId().equals(revoked.getTaskId())) {
        worker.place = worker.trip.placeAt(now);
        setOff(key, worker, now);
      }
    }
  }

  private void setOff(Key key, Traveller worker, long now) {
    TaskAssigned task = worker.ahead.stream().min(comparing(TaskAssigned::getStart)).orElse(null);
    worker.ahead.remove(task);
    worker.trip = null;
    if (task == null) {
      return;
    }
    long start = task.getStart().toEpochMilli();
    long setOff = Math.max(now, start - 1000L * task.getTravelSeconds());
    Place to = Place.ofNullable(task.getLat(), task.getLon());
    List<Place> path =
        to == null ? List.of() : worker.place == null ? List.of(to) : List.of(worker.place, to);
    RoadMap roads = path.size() < 2 ? null : motion.roads();
    int way =
        roads == null ? task.getTravelSeconds() : roads.seconds(path.get(0), path.get(1), null);
    long arrival = setOff + noisy(1000L * way);
    long end =
        Math.max(arrival, bookings.getOrDefault(new Key(key.zone, task.getTaskId()), arrival))
            + noisy(task.getEnd().toEpochMilli() - start);
    Trip trip =
        new Trip(task, worker.place, roads == null ? path : roads.along(path), setOff, arrival);
    worker.trip = trip;
    acts.at(
        end,
        () ->
            trip.equals(worker.trip) && worker.equals(workers.get(key))
                ? finish(key, worker, trip, end)
                : null);
  }

  private @Nullable ZoneInput finish(Key key, Traveller worker, Trip trip, long time) {
    worker.place = trip.placeAt(time);
    setOff(key, worker, time);
    return random.nextDouble() < reportedShare
        ? new ZoneInput(key.zone, new Input.TaskCompleted(time, key.id, trip.task().getTaskId()))
        : null;
  }

  /** Reports until the shift is over, and then forgets the worker once it is done. */
  private void reportLater(Key key, Traveller worker, long after) {
    long every = motion.positionInterval().toMillis();
    long time = every > 0 ? after + noisy(every) : Math.max(worker.until, after + 60_000);
    acts.at(
        time,
        () -> {
          if (!worker.equals(workers.get(key)) || (time >= worker.until && worker.trip == null)) {
            workers.remove(key, worker);
            return null;
          }
          reportLater(key, worker, time);
          Place place = worker.trip == null ? worker.place : worker.trip.placeAt(time);
          return every == 0 || place == null
              ? null
              : new ZoneInput(key.zone, new Input.WorkerStatus(time, key.id, place, null));
        });
  }

  private long noisy(long millis) {
    if (millis == 0) {
      return 0;
    }
    double factor = 1 + motion.noise() * (2 * random.nextDouble() - 1);
    return Math.max(1, Math.round((double) millis * factor));
  }
}
