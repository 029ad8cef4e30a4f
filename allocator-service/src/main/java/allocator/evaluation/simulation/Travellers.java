package allocator.evaluation.simulation;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.replay.Crew;
import allocator.roads.RoadMap;
import allocator.round.Place;
import allocator.round.Travel;
import allocator.schedule.StopKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Simulated workers that go to their tasks and do them, one after the other, in their real times.
 * They report where they are, and when they are done.
 */
public final class Travellers implements Crew {
  /**
   * How they behave.
   *
   * @param world gives the stated time of a way, whatever was planned
   * @param times what ways and work really take
   * @param positionInterval how often each says where it is; zero for never
   * @param reportsAtRest whether it says so with no task too
   * @param reportedShare of the finished tasks, those that are reported
   */
  public record Terms(
      Settings world,
      RealTimes times,
      Duration positionInterval,
      boolean reportsAtRest,
      double reportedShare) {}

  /** How soon a worker speaks up that has lost a task to a time-out. */
  private static final long ANSWER_MILLIS = 60_000;

  private record Key(String zone, String id) {}

  private static final class Traveller {
    final List<Output.TaskAssigned> ahead = new ArrayList<>();

    /** The revision to echo for each renewed task. With none, an early finish would not count. */
    final Map<String, Integer> echoes = new HashMap<>();

    ShiftSpec shift;
    @Nullable Place place;
    @Nullable Trip trip;
    long until;

    Traveller(ShiftSpec shift) {
      this.shift = shift;
      place = shift.place();
    }
  }

  private final Acts acts;
  private final Random random;
  private final Terms terms;
  private final Renewals renewals;
  private final Map<Key, Traveller> workers = new HashMap<>();

  public Travellers(Acts acts, Random random, Terms terms) {
    this.acts = acts;
    this.random = random;
    this.terms = terms;
    renewals = new Renewals(acts, this::renew, this::obey);
  }

  @Override
  public long nextTime() {
    return acts.nextTime();
  }

  @Override
  public @Nullable ZoneInput act() {
    return acts.act();
  }

  @Override
  public void see(ZoneInput event) {
    Key key = new Key(event.zone(), event.input().key());
    if (event.input() instanceof Input.WorkerOnline online) {
      begin(key, online);
    } else if (event.input() instanceof Input.WorkerOffline) {
      workers.remove(key);
    }
  }

  @Override
  public void hear(Output decision) {
    renewals.hear(decision);
  }

  /** The worker goes on as it was. */
  void renew(Output.TaskAssigned task) {
    Traveller worker = workers.get(new Key(task.stamp().zone(), task.slot().workerId()));
    if (worker != null) {
      worker.echoes.put(task.taskId(), task.task().revision());
    }
  }

  /** Takes a decision that is no part of a renewal. */
  void obey(Output decision) {
    String zone = decision.stamp().zone();
    if (decision instanceof Output.TaskAssigned assigned) {
      accept(new Key(zone, assigned.slot().workerId()), assigned);
    } else if (decision instanceof Output.AssignmentRevoked revoked) {
      drop(new Key(zone, revoked.workerId()), revoked);
    }
  }

  /** An update of a shift leaves the worker to what it is doing. */
  private void begin(Key key, Input.WorkerOnline online) {
    Traveller known = workers.get(key);
    Traveller worker =
        known != null && (known.trip != null || online.time() < known.until)
            ? known
            : new Traveller(online.spec());
    if (online.place() != null
        && !online.place().equals(worker.shift.place())
        && worker.trip == null) {
      worker.place = online.place();
    }
    worker.shift = online.spec();
    worker.until = online.spec().until(online.time());
    if (!worker.equals(workers.put(key, worker))) {
      forgetLater(key, worker, worker.until);
      if (terms.reportsAtRest) {
        reportLater(
            key,
            worker,
            Math.max(online.time(), requireNonNullElse(online.spec().startsAt(), online.time())),
            () -> true);
      }
    }
  }

  private void accept(Key key, Output.TaskAssigned task) {
    Traveller worker = workers.get(key);
    if (worker != null) {
      worker.echoes.remove(task.taskId());
      worker.ahead.add(task);
      if (worker.trip == null) {
        setOff(key, worker, task.stamp().time());
      }
    }
  }

  /**
   * The worker drops the task, and stops where it is. Only work that has timed out under its hands
   * is finished.
   */
  private void drop(Key key, Output.AssignmentRevoked revoked) {
    Traveller worker = workers.get(key);
    long now = revoked.stamp().time();
    if (worker == null) {
      return;
    }
    worker.ahead.removeIf(task -> task.taskId().equals(revoked.taskId()));
    Trip trip = worker.trip;
    boolean timedOut = revoked.reason() == Revocation.TIMED_OUT;
    if (trip != null
        && trip.taskId().equals(revoked.taskId())
        && !(timedOut && now >= trip.arrival())) {
      worker.place = trip.placeAt(now);
      setOff(key, worker, now);
      if (timedOut) {
        acts.at(now + ANSWER_MILLIS, () -> status(key, worker, now + ANSWER_MILLIS));
      }
    }
  }

  private void setOff(Key key, Traveller worker, long now) {
    Output.TaskAssigned order =
        worker.ahead.stream().min(comparing(each -> each.slot().start())).orElse(null);
    worker.ahead.remove(order);
    worker.trip = null;
    if (order == null) {
      return;
    }
    TaskSpec task = order.task();
    long setOff = Math.max(now, order.slot().setOff());
    Place to = task.place();
    List<Place> path =
        to == null ? List.of() : worker.place == null ? List.of(to) : List.of(worker.place, to);
    RoadMap roads = path.size() < 2 ? null : RoadMap.of(terms.world.travel());
    int stated = terms.world.leg(worker.shift, worker.place, to);
    // A worker that has stopped off the roads finds its way back.
    int way = stated < Travel.NO_WAY ? stated : order.slot().travelSeconds();
    long arrival =
        setOff + Math.round(1000 * way * terms.times.way(key.zone, task.id(), key.id, setOff));
    Trip trip =
        new Trip(
            task.id(), worker.place, roads == null ? path : roads.along(path), setOff, arrival);
    worker.trip = trip;
    BooleanSupplier isOnIt = () -> trip.equals(worker.trip) && worker.equals(workers.get(key));
    if (order.stop() != null) {
      at(arrival, isOnIt, () -> stay(key, worker, order, trip, isOnIt));
    } else {
      double work = (double) task.durationMillis() * terms.times.work(key.zone, task, key.id);
      long end =
          Math.max(arrival, requireNonNullElse(task.notBefore(), arrival))
              + Math.max(1, Math.round(work));
      at(end, isOnIt, () -> finish(key, worker, trip, end, order.seriesId() != null));
    }
    if (!terms.reportsAtRest) {
      reportLater(key, worker, setOff, isOnIt);
    }
  }

  private void at(long time, BooleanSupplier isCalledFor, Supplier<@Nullable ZoneInput> act) {
    acts.at(time, () -> isCalledFor.getAsBoolean() ? act.get() : null);
  }

  /** A stop takes its stated time from the real arrival. A recharge waits for its breaks too. */
  private @Nullable ZoneInput stay(
      Key key, Traveller worker, Output.TaskAssigned stop, Trip trip, BooleanSupplier isOnIt) {
    boolean recharges = stop.stop() == StopKind.RECHARGE;
    long rested = trip.arrival();
    for (Output.TaskAssigned rest : worker.ahead) {
      if (recharges && rest.stop() == StopKind.BREAK && rest.slot().start() < stop.slot().end()) {
        long start = Math.max(rested, rest.slot().start());
        long end = start + 1000L * rest.slot().workSeconds();
        at(end, isOnIt, () -> worker.ahead.remove(rest) ? report(key, rest, start, end) : null);
        rested = end;
      }
    }
    int seconds = recharges ? worker.shift.rechargeSeconds() : stop.slot().workSeconds();
    long end = Math.max(rested, trip.arrival() + 1000L * seconds);
    at(
        end,
        isOnIt,
        () -> {
          worker.place = trip.placeAt(end);
          setOff(key, worker, end);
          return report(key, stop, trip.arrival(), end);
        });
    return null;
  }

  private static ZoneInput report(Key key, Output.TaskAssigned stop, long start, long end) {
    return new ZoneInput(
        key.zone, new Input.TaskCompleted(end, key.id, stop.taskId(), null, start, null, null));
  }

  private @Nullable ZoneInput finish(
      Key key, Traveller worker, Trip trip, long time, boolean measures) {
    worker.place = trip.placeAt(time);
    worker.ahead.removeIf(task -> task.taskId().equals(trip.taskId()));
    setOff(key, worker, time);
    Integer echo = worker.echoes.remove(trip.taskId());
    if (random.nextDouble() >= terms.reportedShare) {
      return null;
    }
    String result = measures ? "{\"level\":" + (400 + random.nextInt(400)) / 10.0 + "}" : null;
    return new ZoneInput(
        key.zone, new Input.TaskCompleted(time, key.id, trip.taskId(), echo, null, result, null));
  }

  private void reportLater(Key key, Traveller worker, long after, BooleanSupplier goesOn) {
    long time = after + terms.positionInterval.toMillis();
    if (time > after) {
      acts.at(
          time,
          () -> {
            if (!goesOn.getAsBoolean() || !worker.equals(workers.get(key))) {
              return null;
            }
            reportLater(key, worker, time, goesOn);
            return worker.place == null && worker.trip == null ? null : status(key, worker, time);
          });
    }
  }

  private ZoneInput status(Key key, Traveller worker, long time) {
    Place place = worker.trip == null ? worker.place : worker.trip.placeAt(time);
    return new ZoneInput(
        key.zone,
        new Input.WorkerStatus(time, key.id, terms.positionInterval.isZero() ? null : place, null));
  }

  /** It goes once its shift is over and it is done. */
  private void forgetLater(Key key, Traveller worker, long time) {
    acts.at(
        time,
        () -> {
          if (time >= worker.until && worker.trip == null) {
            workers.remove(key, worker);
          } else if (worker.equals(workers.get(key))) {
            forgetLater(key, worker, Math.max(worker.until, time + ANSWER_MILLIS));
          }
          return null;
        });
  }
}
