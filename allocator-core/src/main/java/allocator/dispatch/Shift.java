package allocator.dispatch;

import allocator.round.Limits;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/**
 * One stay of a worker.
 *
 * @param online its latest {@code WorkerOnline}, as it came
 * @param start the time that its first one counts for
 * @param updatedAt the time that its latest one counts for
 * @param possibility the possibility in force, if known
 * @param possibilityAt when that was stated
 * @param asked whether it has had its one {@code PossibilityRequested}
 * @param lastAssumed the task last assumed complete in it
 * @param horizonDue when its queue's end comes within the horizon, or {@link Zone#NEVER}
 * @param endedAt when it ended, or {@link Zone#NEVER}
 * @param left whether a {@code WorkerOffline} ended it
 */
public record Shift(
    Input.WorkerOnline online,
    long start,
    long updatedAt,
    @Nullable Double possibility,
    long possibilityAt,
    boolean asked,
    @Nullable String lastAssumed,
    long horizonDue,
    long endedAt,
    boolean left) {

  static Shift begin(Input.WorkerOnline online, long time) {
    return new Shift(
        online,
        time,
        time,
        online.worker().possibility(),
        time,
        false,
        null,
        Zone.NEVER,
        Zone.NEVER,
        false);
  }

  /** Returns when its online time is over. */
  public long until() {
    return updatedAt + 1000L * online.worker().onlineSeconds();
  }

  /** Returns the whole seconds of online time left after {@code time}; none if it is over. */
  int secondsLeft(long time) {
    return secondsBetween(time, until());
  }

  static int secondsBetween(long from, long to) {
    return (int) Math.max(0, Math.min(Limits.MAX_SECONDS, (to - from) / 1000));
  }

  /** Returns its worker in a round, starting at a time when it has a second or more left. */
  Worker from(long time, long busyMillis) {
    Worker worker = online.worker();
    return new Worker(
        worker.id(),
        secondsLeft(time),
        possibility,
        worker.sensors(),
        worker.place(),
        worker.radiusMeters(),
        worker.maxExtensionSeconds(),
        busyMillis);
  }

  Shift updatedBy(Input.WorkerOnline update, long time) {
    Shift updated =
        new Shift(
            update,
            start,
            time,
            possibility,
            possibilityAt,
            asked,
            lastAssumed,
            horizonDue,
            Zone.NEVER,
            false);
    Double stated = update.worker().possibility();
    return stated == null ? updated : updated.withPossibility(stated, time);
  }

  /** The later statement holds, whichever came first. */
  Shift withPossibility(double stated, long time) {
    return possibility != null && time < possibilityAt
        ? this
        : new Shift(
            online, start, updatedAt, stated, time, asked, lastAssumed, horizonDue, endedAt, left);
  }

  Shift afterAsking() {
    return new Shift(
        online,
        start,
        updatedAt,
        possibility,
        possibilityAt,
        true,
        lastAssumed,
        horizonDue,
        endedAt,
        left);
  }

  Shift withLastAssumed(String taskId) {
    return new Shift(
        online,
        start,
        updatedAt,
        possibility,
        possibilityAt,
        asked,
        taskId,
        horizonDue,
        endedAt,
        left);
  }

  Shift withHorizonDue(long due) {
    return new Shift(
        online,
        start,
        updatedAt,
        possibility,
        possibilityAt,
        asked,
        lastAssumed,
        due,
        endedAt,
        left);
  }

  Shift ended(long time, boolean byOffline) {
    return new Shift(
        online,
        start,
        updatedAt,
        possibility,
        possibilityAt,
        asked,
        lastAssumed,
        Zone.NEVER,
        Math.min(endedAt, time),
        byOffline);
  }
}
