package allocator.dispatch.learning;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Trail;
import allocator.dispatch.event.TaskSpec;
import allocator.round.Travel;
import allocator.schedule.Pace;
import org.jspecify.annotations.Nullable;

/**
 * What one finished task really took, in seconds.
 *
 * @param task what was said of it
 * @param workerId who did it
 * @param setOff when the worker set off
 * @param statedWay the stated way there
 * @param way the real way; null if only the total is known
 * @param work the real work, or that total
 */
public record Sample(
    TaskSpec task, String workerId, long setOff, int statedWay, @Nullable Double way, double work) {
  /** A shorter way is mostly getting ready and parking, and says little of longer ones. */
  private static final int LEAST_WAY = 60;

  /**
   * Returns null if the times make no sense, as for a task that was done before its set-off.
   *
   * @param startedAt when the worker says that it began, if it does
   * @param usual the pace that was expected of the way
   */
  public static @Nullable Sample of(
      TaskSpec task, String workerId, Trail trail, @Nullable Long startedAt, long end, Pace usual) {
    long opens = requireNonNullElse(task.notBefore(), Long.MIN_VALUE);
    boolean told = startedAt != null && startedAt >= trail.setOff();
    if (!told && !trail.showsArrival() && trail.way() > 0) {
      return end <= trail.setOff()
          ? null
          : new Sample(
              task, workerId, trail.setOff(), trail.way(), null, seconds(trail.setOff(), end));
    }
    long arrival = trail.arrival(usual.factor());
    long start =
        told ? requireNonNull(startedAt) : arrival < opens && opens < end ? opens : arrival;
    if (told && !trail.showsArrival()) {
      // One that began at the earliest start may have waited for it, so its way was one of the
      // quicker.
      arrival =
          Math.abs(start - opens) < 5_000
              ? Math.min(
                  start,
                  trail.setOff() + (long) (1000 * usual.of(trail.way() + 1e-3).quantile(0.25)))
              : start;
    }
    return end <= start
        ? null
        : new Sample(
            task,
            workerId,
            trail.setOff(),
            trail.way(),
            seconds(trail.setOff(), Math.min(arrival, start)),
            seconds(start, end));
  }

  /** Whether its way was long enough to learn from. */
  public boolean tellsOfWays() {
    return statedWay >= LEAST_WAY && statedWay < Travel.NO_WAY && (way == null || way > 0);
  }

  private static double seconds(long from, long to) {
    return (double) (to - from) / 1000;
  }
}
