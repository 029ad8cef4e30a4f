package allocator.dispatch.settings;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Travel;
import allocator.schedule.RouteClock;
import allocator.solver.Solver;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The policy options of a zone.
 *
 * @param solver what solves each round
 * @param seed with the zone and the round, it seeds the solver
 * @param effort a multiple of the solver's default work budget
 * @param policy the terms of elastic adjustment
 * @param window how often a round may close
 * @param horizon a task is assigned only if it starts within this time; null for no limit
 * @param aging a task's priority rises by one for each such wait
 * @param taskTtl how long a task may wait; null for {@link #DEFAULT_TASK_TTL}, which spares a task
 *     with a deadline
 * @param retention how long ended tasks and shifts are remembered
 * @param completion when a task counts as done
 * @param completionGrace how long past its planned end a task may go unreported
 * @param mode the model to plan under
 * @param speedKmh of the workers that state none, if known; for routes mode
 * @param lead how long before its set-off a task is published; null for the default, and {@link
 *     #LEAD_NONE} to publish whole routes; for routes mode
 * @param roads the map to travel on; null for straight lines
 * @param onTime the chance with which deadlines and shifts are kept; null to plan with the stated
 *     times
 * @param windowPhaseMillis how long after each multiple of the window its rounds close
 */
@RecordBuilder
@RecordBuilder.Options(addClassRetainedGenerated = true)
public record Settings(
    Solver solver,
    long seed,
    double effort,
    Policy policy,
    Duration window,
    @Nullable Duration horizon,
    Duration aging,
    @Nullable Duration taskTtl,
    Duration retention,
    Completion completion,
    Duration completionGrace,
    Mode mode,
    @Nullable Double speedKmh,
    @Nullable Duration lead,
    @Nullable Roads roads,
    @Nullable Double onTime,
    long windowPhaseMillis)
    implements SettingsBuilder.With {

  public static final Duration DEFAULT_TASK_TTL = Duration.ofHours(24);

  public static final Settings DEFAULT =
      new Settings(
          Solver.WHALE,
          1,
          1,
          Policy.DEFAULT,
          Duration.ofSeconds(5),
          null,
          Duration.ofMinutes(15),
          null,
          Duration.ofHours(24),
          Completion.ASSUMED,
          Duration.ofMinutes(5),
          Mode.FILL,
          null,
          null,
          null,
          null,
          0);

  /** A lead that is longer than any route. */
  public static final Duration LEAD_NONE = Duration.ofDays(3650);

  private static final long DEFAULT_LEAD_MILLIS = 30_000;
  private static final long MOST_STOP_LEAD_MILLIS = 300_000;

  /** When a task counts as done. */
  public enum Completion {
    /** At its planned end. */
    ASSUMED,
    /** When its worker says so. */
    REPORTED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Settings {
    Solver.requireEffort(effort);
    require("window", window, 1);
    if (horizon != null) {
      require("horizon", horizon, 0);
    }
    require("aging", aging, 1);
    if (taskTtl != null) {
      require("task-ttl", taskTtl, 1);
    }
    require("retention", retention, 1);
    require("completion-grace", completionGrace, 0);
    if (speedKmh != null) {
      Limits.positive("speed", speedKmh);
    }
    if (lead != null) {
      require("lead", lead, 0);
    }
    if (onTime != null && !(onTime >= 0.5 && onTime <= 0.99)) {
      throw new InvalidValueException(
          "--on-time", onTime, "a chance from 0.5 to 0.99, such as 0.9 for nine times in ten");
    }
  }

  /** Returns them, or throws {@link InvalidValueException} if they do not go together. */
  public Settings checked() {
    solver.requireFor(mode);
    if (onTime != null && !plansRoutes()) {
      throw new InvalidValueException(
          "--on-time", "given in fill mode", "routes mode; leave out --mode fill, or --on-time");
    }
    if (onTime != null && !waitsForReports()) {
      throw new InvalidValueException(
          "--on-time",
          "given with --completion assumed",
          "reported completions to learn from; leave out --completion assumed, or --on-time");
    }
    if (plansRoutes() && horizon != null) {
      throw new InvalidValueException(
          "horizon",
          "given in routes mode",
          "none: it belongs to --mode fill, and here --lead says how early a task is published");
    }
    if (lead != null && lead.compareTo(window) < 0) {
      throw new InvalidValueException(
          "lead",
          lead.toMillis() + "ms",
          "at least the window, "
              + window.toMillis()
              + "ms, or a task could fall due between two rounds; raise --lead or lower --window");
    }
    return this;
  }

  /** Returns the latest end of a window that is not after the time. */
  public long lastClose(long time) {
    return time - Math.floorMod(time - windowPhaseMillis, window.toMillis());
  }

  /** Returns the first end of a window that is after the time. */
  public long closeAfter(long time) {
    return lastClose(time) + window.toMillis();
  }

  public boolean plansRoutes() {
    return mode == Mode.ROUTES;
  }

  /** Returns the least time that a task is taken to need. Real work may be quicker than stated. */
  public long shortestMillis(TaskSpec task) {
    return task.durationMillis() / (onTime == null ? 1 : 2);
  }

  /** Returns the lead, stated or not. */
  public long leadMillis() {
    return lead != null ? lead.toMillis() : Math.max(DEFAULT_LEAD_MILLIS, window.toMillis());
  }

  /** Returns the most that a worker may stray from its plan, in travel, with no new round. */
  public long strayMillis() {
    return LEAD_NONE.equals(lead) ? withLead(null).leadMillis() : leadMillis();
  }

  /** Returns the lead for a stop, which a new task may yet move. */
  public long stopLeadMillis() {
    return Math.min(strayMillis(), Math.max(MOST_STOP_LEAD_MILLIS, window.toMillis()));
  }

  public Travel travel() {
    return roads == null ? Travel.STRAIGHT_LINES : roads.travel();
  }

  /**
   * Returns the worker's own speed, or else the default, if either is known. On roads it has none.
   */
  public @Nullable Double speedOf(ShiftSpec worker) {
    return speedGiven(worker.speedKmh());
  }

  private @Nullable Double speedGiven(@Nullable Double own) {
    return roads != null ? null : own != null ? own : speedKmh;
  }

  /** Whether a way takes this worker any time. */
  public boolean travels(ShiftSpec worker) {
    return roads != null || speedOf(worker) != null;
  }

  /**
   * Returns the speed that times the ways of a worker who states this one. Fill mode knows no
   * travel.
   */
  public @Nullable Double travelSpeed(@Nullable Double own) {
    return plansRoutes() ? speedGiven(own) : null;
  }

  /** Returns the seconds of one way for this worker. */
  public int leg(ShiftSpec worker, @Nullable Place from, @Nullable Place to) {
    return RouteClock.leg(travel(), from, to, travelSpeed(worker.speedKmh()));
  }

  private static void require(String field, Duration value, long leastMillis) {
    if (value.compareTo(Duration.ofMillis(leastMillis)) < 0
        || value.toDays() > 3650
        || value.toNanosPart() % 1_000_000 != 0) {
      throw new InvalidValueException(
          field,
          value.isZero() ? 0 : value,
          "whole milliseconds from " + leastMillis + "ms to 3650 days");
    }
  }

  public boolean isWithinHorizon(long start, long now) {
    return horizon == null || start - now <= horizon.toMillis();
  }

  /** Returns the time to live, stated or not. */
  public Duration timeToLive() {
    return requireNonNullElse(taskTtl, DEFAULT_TASK_TTL);
  }

  /** Whether a task is done only when its worker says so. */
  public boolean waitsForReports() {
    return completion == Completion.REPORTED;
  }

  /** Returns the effort for one of a zone's rounds, which must end well inside a transaction. */
  public double effortFor(Round round) {
    return Math.min(effort, ZoneLimits.mostEffort(this, round.tasks().size()));
  }
}
