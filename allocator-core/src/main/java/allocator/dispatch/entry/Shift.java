package allocator.dispatch.entry;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.schedule.Opening;
import allocator.schedule.Timing;
import io.soabase.recordbuilder.core.RecordBuilder;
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
 * @param horizonDue when its queue's end comes within the horizon, or {@link Timing#NEVER}
 * @param endedAt when it ended, or {@link Timing#NEVER}
 * @param left whether a {@code WorkerOffline} ended it
 * @param begins when its online time begins, which is after {@code start} if it was announced ahead
 * @param lastStop where and when its worker last finished a task or named a new place; null if it
 *     has done neither in routes mode
 * @param upkeep its battery, and the breaks that it has taken
 */
@RecordBuilder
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
    boolean left,
    long begins,
    @Nullable Sighting lastStop,
    Upkeep upkeep)
    implements ShiftBuilder.With {

  public static Shift begin(Input.WorkerOnline online, long time) {
    return new Shift(
        online,
        time,
        time,
        online.spec().possibility(),
        time,
        false,
        null,
        Timing.NEVER,
        Timing.NEVER,
        false,
        beginning(online, time),
        null,
        Upkeep.begin(online.spec(), beginning(online, time)));
  }

  private static long beginning(Input.WorkerOnline online, long time) {
    return Math.max(time, requireNonNullElse(online.spec().startsAt(), time));
  }

  public ShiftSpec spec() {
    return online.spec();
  }

  /** Returns its battery, unless its latest online has left the endurance out. */
  public @Nullable Battery battery() {
    return spec().enduranceSeconds() == null ? null : upkeep.battery();
  }

  /** Returns the time before which its latest online lets it do nothing. */
  public long startsAt() {
    return requireNonNullElse(online.spec().startsAt(), Long.MIN_VALUE);
  }

  /** Returns when its online time is over. */
  public long until() {
    return online.spec().until(updatedAt);
  }

  /** Returns the whole seconds of online time left after {@code time}; none if it is over. */
  public int secondsLeft(long time) {
    return Timing.secondsBetween(Math.max(time, startsAt()), until());
  }

  /** Returns all its time from then on, whatever is in its queue. */
  public Opening restFrom(long time) {
    return Opening.closed(Projection.worker(spec()), time, secondsLeft(time));
  }

  public Shift updatedBy(Input.WorkerOnline update, long time) {
    long from = begins > time ? beginning(update, time) : begins;
    Shift updated =
        with()
            .online(update)
            .updatedAt(time)
            .endedAt(Timing.NEVER)
            .left(false)
            .begins(from)
            .upkeep(upkeep.updated(spec(), update.spec(), time, from))
            .build();
    Double stated = update.spec().possibility();
    return stated == null ? updated : updated.afterStating(stated, time);
  }

  public boolean hasStatementAfter(long time) {
    return possibility != null && time < possibilityAt;
  }

  /** The later statement holds, whichever came first. */
  public Shift afterStating(double stated, long time) {
    return hasStatementAfter(time) ? this : with().possibility(stated).possibilityAt(time).build();
  }

  public Shift ended(long time, boolean byOffline) {
    return with().horizonDue(Timing.NEVER).endedAt(Math.min(endedAt, time)).left(byOffline).build();
  }
}
