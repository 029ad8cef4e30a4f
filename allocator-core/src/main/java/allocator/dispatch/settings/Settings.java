package allocator.dispatch.settings;

import static java.util.Objects.requireNonNullElse;

import allocator.round.InvalidValueException;
import allocator.round.Policy;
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
    Duration completionGrace)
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
          Duration.ofMinutes(5));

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
  }

  private static void require(String field, Duration value, long leastMillis) {
    if (value.compareTo(Duration.ofMillis(leastMillis)) < 0
        || value.toDays() > 3650
        || value.toNanosPart() % 1_000_000 != 0) {
      throw new InvalidValueException(
          field, value, "whole milliseconds from " + leastMillis + "ms to 3650 days");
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
}
