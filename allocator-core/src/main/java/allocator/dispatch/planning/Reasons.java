package allocator.dispatch.planning;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Eligibility;
import allocator.round.Reason;
import allocator.schedule.RouteClock;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says why a task waits, against the workers whose shifts meet its window. Queues and the horizon
 * play no part. An answer measures a few ways at most, however large the fleet.
 */
public class Reasons {
  /** Each reason says that some worker passed the tests of those before it. */
  private static final List<Reason> NEAREST_LAST =
      List.of(
          Reason.NO_WORKER,
          Reason.MISSING_SENSOR,
          Reason.OUT_OF_REACH,
          Reason.TOO_LONG,
          Reason.DEADLINE,
          Reason.DECLINED,
          Reason.NO_CAPACITY);

  private static final int SMALL_FLEET = 128;

  private final ZoneState state;

  // Indexing the fleet is the costly part, so questions share an index until a worker changes.
  private @Nullable Prospects prospects;
  private long fleetChanges;

  // The expiries of one step share an index even then. No restart falls within a step, so replays
  // agree.
  private boolean mayBeStale;
  private long freshInStep = -1;

  public Reasons(ZoneState state) {
    this.state = state;
  }

  /** Returns why it waits now. */
  public Reason of(TaskEntry task, long now) {
    return withBarred(task, ofOthers(task, now, true));
  }

  /**
   * The same, with straight lines at the top speed in place of any roads. Joining a place to a map
   * is too dear for all the tasks of a zone that has more than a round takes.
   */
  public Reason roughly(TaskEntry task, long now) {
    return withBarred(task, ofOthers(task, now, state.settings().roads() == null));
  }

  /** Returns what kept a task waiting that now expires. */
  public Reason atExpiry(TaskEntry task) {
    if (task.reason() != null) {
      return task.reason();

    } else if (task.tentative() != null) {
      // It had a worker, and its time passed while the zone stood still.
      return state.now() < task.staleAt(state.settings()) ? Reason.DEADLINE : Reason.NO_CAPACITY;
    }
    // No round has explained it. By its last moment every task is too late, so ask as its first
    // round would have.
    long firstRound =
        Math.min(state.now(), task.waitingSince() + state.settings().window().toMillis());
    // After an outage, shifts and tasks end in turns, and each would index a large fleet anew.
    mayBeStale = state.online.size() > SMALL_FLEET;
    Reason reason =
        state.waiting.size() > ZoneLimits.MAX_ROUND_TASKS
            ? roughly(task, firstRound)
            : of(task, firstRound);
    mayBeStale = false;
    return reason;
  }

  private Reason withBarred(TaskEntry task, Reason reason) {
    if (reason == Reason.NO_CAPACITY || task.spec().assignTo() != null) {
      return reason;
    } else if (task.holders().stream().anyMatch(Holder::refuses)) {
      return Reason.DECLINED;
    }
    // A worker that has another reading is there, and suited. The fleet is only too small.
    return Readings.workersOfOthers(task).stream().anyMatch(id -> state.online.get(id) != null)
        ? Reason.NO_CAPACITY
        : reason;
  }

  /** Whether some worker could take it now, if that had no other work. */
  public boolean couldBeDone(TaskEntry task, long now) {
    return ofOthers(task, now, true) == Reason.NO_CAPACITY;
  }

  /** The same, {@link #roughly}. */
  public boolean mightBeDone(TaskEntry task, long now) {
    return ofOthers(task, now, state.settings().roads() == null) == Reason.NO_CAPACITY;
  }

  /**
   * Whether there may be a worker for each of the task's waiting readings. It does not depend on
   * where those are planned, so a plan cannot undo its own grounds.
   */
  public boolean mightBecomeWhole(TaskEntry part, long now) {
    TaskEntry unplanned =
        part.withReadings(
            part.readings().stream().map(reading -> reading.offeredAnew(Long.MIN_VALUE)).toList());
    int missing = Readings.waiting(part);
    return prospects().best(Window.of(unplanned, state.settings(), now), missing).stream()
            .filter(each -> each.reason() == Reason.NO_CAPACITY)
            .count()
        == missing;
  }

  /**
   * Whether a task with this reason has found a worker that only time, or a decline, keeps from it.
   */
  public static boolean hasEligibleWorker(@Nullable Reason reason) {
    return reason != null
        && NEAREST_LAST.indexOf(reason) > NEAREST_LAST.indexOf(Reason.OUT_OF_REACH);
  }

  /**
   * Returns the reason to store with a task: the nearest that it has come to a worker in this wait.
   */
  public Reason toStore(TaskEntry task, Reason now) {
    return nearer(task.reason(), now);
  }

  private static Reason nearer(@Nullable Reason one, Reason other) {
    return one != null && NEAREST_LAST.indexOf(one) > NEAREST_LAST.indexOf(other) ? one : other;
  }

  /**
   * In routes mode, returns the way of the eligible worker that comes nearest to doing the task.
   */
  public @Nullable DirectTrip bestTrip(TaskEntry task, long now) {
    String pin = task.spec().assignTo();
    Stream<Member> members =
        pin != null
            ? Stream.ofNullable(state.online.get(pin))
            : withAWay(task, Window.of(task, state.settings(), now), Prospects.FEW).stream()
                .map(Prospects.Prospect::member);
    return members
        .map(member -> DirectTrip.of(member, task, state.settings(), now))
        .filter(trip -> trip.obstacle() != Reason.OUT_OF_REACH)
        .min(
            Comparator.<DirectTrip>comparingLong(
                    trip ->
                        trip.obstacle() == Reason.TOO_LONG
                            ? trip.slot().end() + 1000L * trip.wayHomeSeconds() - trip.until()
                            : 0)
                .thenComparingLong(trip -> trip.slot().end())
                .thenComparing(trip -> trip.slot().workerId()))
        .orElse(null);
  }

  /** Leaves out the workers that declined it or have another reading. */
  private Reason ofOthers(TaskEntry entry, long now, boolean measured) {
    boolean withWays = measured && state.mode().countsTravel();
    Window window = Window.of(entry, state.settings(), now);
    String pin = entry.spec().assignTo();
    if (pin != null) {
      Member member = state.online.get(pin);
      return member == null ? Reason.NO_WORKER : ofOne(member, entry, window, withWays);
    }
    boolean onTheMap =
        !withWays || RouteClock.joins(state.settings().travel(), null, entry.spec().place());
    if (onTheMap && oneOfTheFirstCouldDo(entry, window, withWays)) {
      return Reason.NO_CAPACITY;
    }
    Prospects fleet = prospects();
    if (!fleet.anyMeets(window)) {
      return Reason.NO_WORKER;
    }
    Reason reason = onTheMap ? fleet.bestReason(window) : null;
    // Straight lines at the workers' own speeds are the ways, but for a second of rounding.
    boolean isSure =
        !withWays
            || reason == Reason.TOO_LONG
            || (reason == Reason.DEADLINE && state.settings().roads() == null);
    if (reason != null && !isSure) {
      reason = measured(withAWay(entry, window, fewest(fleet)), entry, window);
    }
    return reason != null
        ? reason
        : fleet.anyIsEquipped(window) ? Reason.OUT_OF_REACH : Reason.MISSING_SENSOR;
  }

  /** The workers that look best in a straight line may all be across the water. */
  private List<Prospects.Prospect> withAWay(TaskEntry entry, Window window, int most) {
    Predicate<Prospects.Prospect> hasWay =
        each -> DirectTrip.hasWay(each.member(), entry, state.settings());
    List<Prospects.Prospect> best = prospects().best(window, most);
    return best.stream().allMatch(hasWay)
            || !RouteClock.joins(state.settings().travel(), null, entry.spec().place())
        ? best
        : prospects().best(window, state.online.size()).stream()
            .filter(hasWay)
            .limit(most)
            .toList();
  }

  private @Nullable Reason measured(
      List<Prospects.Prospect> hopefulFirst, TaskEntry entry, Window window) {
    Reason reason = null;
    for (Prospects.Prospect each : hopefulFirst) {
      if (reason == null || nearer(reason, each.reason()) != reason) {
        reason = nearer(reason, ofOne(each.member(), entry, window, true));
      }
    }
    return reason;
  }

  private int fewest(Prospects fleet) {
    return state.settings().roads() == null && !fleet.hasBreaks ? 2 : Prospects.FEW;
  }

  /** The usual answer, which needs no index. They are the same workers after a restart. */
  private boolean oneOfTheFirstCouldDo(TaskEntry entry, Window window, boolean withWays) {
    Iterator<Member> members = state.onlineById.iterator();
    int most = withWays ? 2 : state.mode().countsTravel() ? 0 : 32;
    for (int tries = 0; tries < most && members.hasNext(); tries++) {
      if (ofOne(members.next(), entry, window, withWays) == Reason.NO_CAPACITY) {
        return true;
      }
    }
    return false;
  }

  private Reason ofOne(Member member, TaskEntry entry, Window window, boolean withWays) {
    Reason obstacle =
        window.meets(member)
            ? Eligibility.obstacle(member.worker(), window.task())
            : Reason.NO_WORKER;
    if (obstacle != null) {
      return obstacle;
    } else if (withWays) {
      return requireNonNullElse(
          DirectTrip.of(member, entry, state.settings(), window.now()).obstacle(),
          Reason.NO_CAPACITY);
    }
    long startsAt = member.shift().startsAt();
    return window.reason(window.overrun(startsAt, 0, member.until()), window.end(startsAt, 0));
  }

  private Prospects prospects() {
    boolean willDo =
        fleetChanges == state.workerChanges() || (mayBeStale && freshInStep == state.steps());
    if (prospects == null || !willDo) {
      prospects =
          new Prospects(state.onlineById.toList(), state.settings(), state.mode().countsTravel());
      fleetChanges = state.workerChanges();
    }
    freshInStep = mayBeStale ? state.steps() : freshInStep;
    return prospects;
  }
}
