package allocator.evaluation.simulation;

import allocator.dispatch.settings.ZoneLimits;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a simulated fleet is like. Rates and sizes are for each zone.
 *
 * @param seed the same seed gives the same fleet
 * @param start when it begins, in milliseconds since the epoch
 * @param length how long tasks and workers keep arriving
 * @param zones how many zones
 * @param tasksPerHour the mean rate of tasks
 * @param peak the rate at 09:00 and 18:00 UTC, as a multiple of the quietest hour's
 * @param taskTime the mean duration of a task
 * @param workers how many are online, on average
 * @param shiftTime the mean online time
 * @param sensors how many kinds of sensor there are
 * @param places whether tasks and workers have places
 * @param habits how people behave
 * @param motion how workers move, for routes mode; null if they do not
 * @param campaign the sites that it keeps fresh beside its tasks, if any
 * @param needs the battery and the break of each worker
 */
@RecordBuilder
public record Scenario(
    long seed,
    long start,
    Duration length,
    int zones,
    double tasksPerHour,
    double peak,
    Duration taskTime,
    int workers,
    Duration shiftTime,
    int sensors,
    boolean places,
    Habits habits,
    @Nullable Motion motion,
    @Nullable Campaign campaign,
    Needs needs)
    implements ScenarioBuilder.With {
  /** Makes one whose workers need no stops. */
  public Scenario(
      long seed,
      long start,
      Duration length,
      int zones,
      double tasksPerHour,
      double peak,
      Duration taskTime,
      int workers,
      Duration shiftTime,
      int sensors,
      boolean places,
      Habits habits,
      @Nullable Motion motion,
      @Nullable Campaign campaign) {
    this(
        seed,
        start,
        length,
        zones,
        tasksPerHour,
        peak,
        taskTime,
        workers,
        shiftTime,
        sensors,
        places,
        habits,
        motion,
        campaign,
        Needs.NONE);
  }

  /** So many sites, each with this period and this time for a reading. */
  public record Campaign(int sites, Duration period, Duration readingTime) {
    public Campaign {
      require("sites", sites, 1, ZoneLimits.MAX_WAITING_TASKS, "");
      require("reading-time", (double) readingTime.toSeconds(), 1, 86_400, "s");
      require(
          "repeat",
          (double) period.toSeconds(),
          (double) readingTime.toSeconds(),
          Limits.MAX_SECONDS,
          "s");
    }
  }

  /**
   * Workers that travel.
   *
   * @param speedKmh the speed of each
   * @param times what ways and work really take
   * @param positionInterval how often each says where it is; zero for never
   * @param bookedShare of the tasks and the shifts, those that are announced ahead
   * @param roads the map that they really travel on, whatever was planned; null for straight lines
   */
  public record Motion(
      double speedKmh,
      RealTimes times,
      Duration positionInterval,
      double bookedShare,
      @Nullable RoadMap roads) {

    public Motion {

      Limits.fraction("booked-rate", bookedShare);
    }
  }

  /**
   * Shares, from 0 to 1.
   *
   * @param answer of the questions about staying longer that get an answer
   * @param decline of the assignments that are declined
   * @param leave of the workers who go offline early
   * @param cancel of the tasks that are cancelled
   * @param complete of the assignments whose completion is reported
   */
  public record Habits(
      double answer, double decline, double leave, double cancel, double complete) {
    public Habits {
      Limits.fraction("answer-rate", answer);
      Limits.fraction("decline-rate", decline);
      Limits.fraction("leave-rate", leave);
      Limits.fraction("cancel-rate", cancel);
      Limits.fraction("completion-rate", complete);
    }
  }

  public Scenario {
    require("duration", (double) length.toSeconds(), 1, 3650 * 86_400, "s");
    require("zones", zones, 1, 10_000, "");
    require("tasks-per-hour", tasksPerHour, campaign == null ? 0.001 : 0, 10_000_000, "");
    require("peak", peak, 1, 100, "");
    require("task-time", (double) taskTime.toSeconds(), 2, 86_400, "s");
    require("workers", workers, 1, 15_000, "");
    require("shift-time", (double) shiftTime.toSeconds(), 2, 4 * 86_400, "s");
    require("sensors", sensors, 0, Limits.MAX_SENSORS, "");
  }

  static void require(String option, double value, double least, long most, String unit) {
    if (!(value >= least && value <= (double) most)) {
      throw new InvalidValueException(
          option, plain(value) + unit, plain(least) + unit + " to " + most + unit);
    }
  }

  private static String plain(double value) {
    return String.valueOf(value).replaceAll("\\.0$", "");
  }
}
