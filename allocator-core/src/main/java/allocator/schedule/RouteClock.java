package allocator.schedule;

import allocator.round.Assignment;
import allocator.round.InvalidValueException;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Times one worker's route, stop by stop, in whole seconds. It serves all that is outside the route
 * search: the plans that leave it, and a zone's routes between rounds.
 */
public final class RouteClock {
  private final Worker worker;
  private final Travel travel;
  private final @Nullable Double speedKmh;
  private final int until;
  private @Nullable Place place;
  private int free;
  private int busySeconds;

  /** Counts from the start of the worker's round. */
  public RouteClock(Worker worker, Travel travel) {
    this(
        worker,
        travel,
        worker.speedKmh(),
        Timing.origin(worker),
        Timing.routeStart(worker) + worker.onlineSeconds());
    free = Timing.routeStart(worker);
  }

  /**
   * Counts from when the worker sets off from this place. Its online time ends at {@code until}.
   */
  public RouteClock(
      Worker worker, Travel travel, @Nullable Double speedKmh, @Nullable Place place, int until) {
    this.worker = worker;
    this.travel = travel;
    this.speedKmh = speedKmh;
    this.place = place;
    this.until = until;
  }

  /** Returns the seconds of one way; none if either place is unknown. */
  public static int leg(
      Travel travel, @Nullable Place from, @Nullable Place to, @Nullable Double speedKmh) {
    if (from == null || to == null) {
      return joins(travel, from, to) ? 0 : Travel.NO_WAY;
    }
    return checked(travel.seconds(from, to, speedKmh), from, to);
  }

  /** Returns what a {@link Travel} has answered, in the range that is safe for sums. */
  public static int checked(int seconds, Place from, Place to) {
    if (seconds < 0) {
      throw new InvalidValueException(
          "the travel from " + from + " to " + to, seconds, "whole seconds, 0 or more");
    }
    return Math.min(seconds, Travel.NO_WAY);
  }

  /** False if a worker at one place cannot get to the other because no way leads there. */
  public static boolean joins(Travel travel, @Nullable Place from, @Nullable Place to) {
    return to == null || (from == null ? travel.reaches(to) : travel.joins(from, to));
  }

  /** Whether the worker cannot reach its own end place in time. It then gets nothing. */
  public static boolean isStranded(Worker worker, Travel travel) {
    return new RouteClock(worker, travel).wayHome() > worker.onlineSeconds();
  }

  /** Returns the times of a task that came next. One with no place is done where the worker is. */
  public Assignment next(Task task, int opens, Phase phase) {
    int leg = leg(travel, place, task.place(), speedKmh);
    int start = Timing.start(free, leg, opens);
    return new Assignment(
        task.id(), worker.id(), phase, start, start + task.durationSeconds(), leg);
  }

  /** Goes to a task of its round, and does it as soon as it can. It checks no rule. */
  public Assignment visit(Task task, Phase phase) {
    Assignment stop = next(task, Timing.opens(task), phase);
    advance(task.place(), stop.endSeconds());
    busySeconds += stop.travelSeconds() + task.durationSeconds();
    return stop;
  }

  /** Moves on to the end of the next task. */
  public void advance(@Nullable Place there, int end) {
    place = there != null ? there : place;
    free = end;
  }

  /**
   * Rule S2 for a next task that is initial, and rule S4 for an extension, were the worker willing.
   */
  public boolean suitsTheShift(
      @Nullable Place there, int setOff, int end, Phase phase, Policy policy) {
    int home = end + wayHome(there);
    return phase == Phase.INITIAL
        ? home <= until
        : Timing.mayExtendRoute(worker, policy, setOff, home, until);
  }

  /** Returns when the worker is free again. */
  public int free() {
    return free;
  }

  /** Returns where the worker is, if that is known. */
  public @Nullable Place place() {
    return place;
  }

  /** Returns the seconds from here to the end place. */
  public int wayHome() {
    return wayHome(null);
  }

  /** The same after one more task, at this place. */
  public int wayHome(@Nullable Place there) {
    return leg(travel, there != null ? there : place, worker.endPlace(), speedKmh);
  }

  /**
   * Returns how long after its online time the worker would be at its end place; negative if
   * before.
   */
  public int delay() {
    return free + wayHome() - until;
  }

  /** Returns the work and travel so far, with the way to the end place; 0 before the first task. */
  public int missionSeconds() {
    return busySeconds == 0 ? 0 : busySeconds + wayHome();
  }
}
