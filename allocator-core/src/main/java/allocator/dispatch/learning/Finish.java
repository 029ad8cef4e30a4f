package allocator.dispatch.learning;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Trail;
import allocator.round.Limits;
import allocator.schedule.Lognormal;
import allocator.schedule.Pace;

/**
 * When a worker will finish the task that it has set off for, by the last that is known of it.
 *
 * @param since the last time at which something was known
 * @param rest the seconds that it had to go then
 */
public record Finish(long since, Lognormal rest) {
  /** The share of a way's doubt that remains, where the worker has shown its pace on it. */
  private static final double DOUBT_LEFT = 0.6;

  public static Finish of(TaskEntry task, String workerId, Trail trail, Forecast forecast) {
    Lognormal work = forecast.work(task.spec(), workerId).of(task.spec().durationSeconds());
    Pace way = forecast.of(workerId).way();
    long start = Math.max(trail.arrival(way.factor()), task.opensAt());
    if (trail.hasArrived()) {
      return new Finish(start, work);
    }
    double doubt =
        way.of(Math.min(Limits.MAX_SECONDS, trail.left())).deviation()
            * (trail.showsHeadway() ? DOUBT_LEFT : 1);
    return new Finish(
        trail.seenAt(),
        new Lognormal(
            (double) (start - trail.seenAt()) / 1000 + work.mean(),
            StrictMath.hypot(doubt, work.deviation())));
  }

  /** Returns the seconds that are left, if it has not been reported by now. */
  public Lognormal leftAt(long now) {
    return rest.restAfter(secondsTo(now));
  }

  /** Returns the chance that it is done by then, if it has not been reported by now. */
  public double chanceBy(long time, long now) {
    double missed = rest.chanceWithin(secondsTo(now));
    return time <= now
        ? 0
        : missed > 0.998
            ? leftAt(now).chanceWithin((double) (time - now) / 1000)
            : (rest.chanceWithin(secondsTo(time)) - missed) / (1 - missed);
  }

  /** Returns the time by which it is done with this chance. */
  public long quantile(double chance) {
    return since + (long) (1000 * Math.min(Limits.MAX_SECONDS, rest.quantile(chance)));
  }

  private double secondsTo(long time) {
    return (double) (time - since) / 1000;
  }
}
