package allocator.dispatch.learning;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Tally;
import allocator.dispatch.event.TaskSpec;
import allocator.schedule.Lognormal;
import allocator.schedule.Margins;
import allocator.schedule.Pace;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a zone expects of real times, given its lessons at one moment. A narrow group counts for as
 * much as its samples have earned, and the wider ones for the rest.
 *
 * <p>Its figures move in steps, so that most samples change no plan. Not thread-safe.
 */
public final class Forecast {
  /** That of a zone that plans with the stated times. */
  public static final Forecast STATED = new Forecast();

  // In logarithms. Workers of one speed share a table of legs in a round, so their steps are wide.
  private static final double STEP = 0.02;
  private static final double SPREAD_STEP = 0.05;
  private static final double SPEED_STEP = 0.08;

  /** A spread needs many samples to tell. */
  private static final double SPREAD_WEIGHT = 30;

  private static final double LEAST_SPREAD = 0.01;
  private static final Pace UNCHANGED = new Pace(1, 1);

  /**
   * All that a worker brings.
   *
   * @param work how it changes the pace of any work
   * @param way the pace of its ways at this hour
   */
  public record Manner(Pace work, Pace way) {}

  public final Margins margins;
  private final @Nullable Function<Lesson.Topic, @Nullable Lesson> lessons;
  private final Pace work;
  private final Pace way;
  private final Pace wayNow;
  private final Map<Set<String>, Pace> bySensors = new HashMap<>();
  private final Map<String, Manner> byWorker = new HashMap<>();

  /** Makes the one for this hour of the day, in UTC. It must be made anew when a lesson changes. */
  public Forecast(double level, Function<Lesson.Topic, @Nullable Lesson> lessons, int hour) {
    this.lessons = lessons;
    work = ofZone(Part.WORK.in(Lesson.Kind.ZONE, lessons.apply(Lesson.Topic.ZONE)));
    way = ofZone(Part.WAY.in(Lesson.Kind.ZONE, lessons.apply(Lesson.Topic.ZONE)));
    wayNow = way.times(change(way, Part.WAY, Lesson.Topic.ofHour(hour), STEP));
    margins = Margins.of(level, work.spread());
  }

  private Forecast() {
    lessons = null;
    work = Pace.STATED;
    way = Pace.STATED;
    wayNow = Pace.STATED;
    margins = Margins.NONE;
  }

  public static int hourOf(long time) {
    return (int) Math.floorMod(Math.floorDiv(time, 3_600_000L), 24L);
  }

  /** Whether it has anything but the stated times to go by. */
  public boolean learns() {
    return lessons != null;
  }

  public Pace work() {
    return work;
  }

  /** Returns that of work with these sensors, by a usual worker. */
  public Pace work(Set<String> sensors) {
    return lessons == null
        ? work
        : bySensors.computeIfAbsent(sensors, key -> work(Lesson.Topic.ofSensors(key)));
  }

  /** Returns that of one group's work. */
  public Pace work(Lesson.Topic topic) {
    return work.times(change(work, Part.WORK, topic, STEP));
  }

  public Pace way() {
    return way;
  }

  /** Returns that of one group's ways. */
  public Pace way(Lesson.Topic topic) {
    return way.times(change(way, Part.WAY, topic, STEP));
  }

  public Manner of(String workerId) {
    return lessons == null
        ? new Manner(UNCHANGED, way)
        : byWorker.computeIfAbsent(workerId, this::mannerOf);
  }

  /** Returns the pace of this worker's work on this task. */
  public Pace work(TaskSpec task, String workerId) {
    return work(task.sensors()).times(of(workerId).work);
  }

  /** Whether the two time the routes alike of any worker that has learned nothing in between. */
  public boolean isLike(Forecast other) {
    return work.equals(other.work) && way.equals(other.way) && wayNow.equals(other.wayNow);
  }

  /**
   * Returns how much of a narrow group's own mean counts, where samples scatter with this variance.
   */
  static double trust(Lesson.Kind kind, Tally tally, double variance) {
    // How much groups of each kind are taken to differ, in logarithms.
    double between =
        switch (kind) {
          case SENSORS -> 0.3;
          case WORKER -> 0.17;
          default -> 0.1;
        };
    return tally.weight() / (tally.weight() + Math.max(1, variance / (between * between)));
  }

  /** Returns a narrow group's variance, as a multiple of the zone's. */
  static double varianceOf(Tally tally) {
    return (tally.variance() * tally.weight() + SPREAD_WEIGHT) / (tally.weight() + SPREAD_WEIGHT);
  }

  private Manner mannerOf(String workerId) {
    Lesson.Topic topic = Lesson.Topic.ofWorker(workerId);
    return new Manner(
        change(work, Part.WORK, topic, STEP),
        wayNow.times(change(way, Part.WAY, topic, SPEED_STEP)));
  }

  private Pace change(Pace wide, Part part, Lesson.Topic topic, double step) {
    Lesson lesson = lessons == null ? null : lessons.apply(topic);
    if (lesson == null) {
      return UNCHANGED;
    }
    Tally tally = part.in(topic.kind(), lesson);
    double variance = wide.of(1).logVariance();
    Lognormal own =
        Lognormal.ofLogs(
            tally.mean() * trust(topic.kind(), tally, variance) - variance / 2,
            variance * varianceOf(tally));
    return new Pace(
        rounded(own.mean(), step),
        rounded(own.deviation() / own.mean() / wide.spread(), SPREAD_STEP));
  }

  private static Pace ofZone(Tally tally) {
    Lognormal ratio = Lognormal.ofLogs(tally.mean(), tally.variance());
    return new Pace(
        rounded(ratio.mean(), STEP),
        rounded(Math.max(LEAST_SPREAD, ratio.deviation() / ratio.mean()), SPREAD_STEP));
  }

  private static double rounded(double value, double step) {
    return StrictMath.exp(step * Math.rint(StrictMath.log(value) / step));
  }
}
