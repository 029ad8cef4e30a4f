package allocator.dispatch.entry;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.round.Place;
import allocator.schedule.Timing;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that a zone knows of one worker. Its queue is not here: that follows from the tasks' entries.
 *
 * @param id the worker id
 * @param shift its current or last shift; null while only events that overtook one are known
 * @param report its last report
 * @param offline its last offline
 * @param silentSince when a task of its timed out, if it has not been heard since; else {@link
 *     Timing#NEVER}
 * @param forgetAt when it is forgotten; {@link Timing#NEVER} during a shift
 * @param status what its statuses have said
 * @param replan whether it has changed in a way that the next round of routes mode must look at
 * @param plannedFrom where its route was last planned from, if it has since reported a move
 * @param wayHomeSeconds on roads, the way from its last stop to its end place, for a replay that
 *     has no map
 * @param underway how it is getting on with its running task, or got on with its last
 */
@RecordBuilder
public record WorkerEntry(
    String id,
    @Nullable Shift shift,
    @Nullable Report report,
    @Nullable Offline offline,
    long silentSince,
    long forgetAt,
    @Nullable Status status,
    boolean replan,
    @Nullable Place plannedFrom,
    int wayHomeSeconds,
    @Nullable Underway underway)
    implements WorkerEntryBuilder.With {

  /**
   * A report as it came.
   *
   * @param statedTime its own time, which tells a repeat
   * @param time the time that it counts for: the future counts as when it arrived
   * @param possibility what it said
   */
  public record Report(long statedTime, long time, double possibility) {}

  /**
   * An offline as it came.
   *
   * @param statedTime its own time, which tells a repeat
   * @param time the time that it counts for
   * @param early whether it found no shift to end, and so may have overtaken one
   */
  public record Offline(long statedTime, long time, boolean early) {}

  /**
   * Its statuses so far. Of each part, the later statement holds.
   *
   * @param statedTime the latest one's own time, which tells a repeat
   * @param time the time that the latest one counts for
   * @param position its latest position
   * @param pause its latest word on when it is free
   * @param doubted a later position that was too far off to believe, until the next bears it out
   */
  public record Status(
      long statedTime,
      long time,
      @Nullable Sighting position,
      @Nullable Pause pause,
      @Nullable Sighting doubted) {}

  /** At {@code time} it said that it takes nothing new before {@code freeAt}. */
  public record Pause(long freeAt, long time) {}

  /** Returns the entry of a worker that the zone does not know. */
  public static WorkerEntry blank(String id) {
    return new WorkerEntry(
        id, null, null, null, Timing.NEVER, Timing.NEVER, null, false, null, 0, null);
  }

  /** Returns the time before which it takes nothing new, by its own word. */
  public long freeAt() {
    return status == null || status.pause == null ? Long.MIN_VALUE : status.pause.freeAt;
  }

  /** Returns the latest position of its statuses. */
  public @Nullable Sighting position() {
    return status == null ? null : status.position;
  }

  /** Returns where it is: at its latest position or its last stop, whichever is newer. */
  public @Nullable Place place() {
    Sighting stop =
        shift == null
            ? null
            : requireNonNullElse(
                shift.lastStop(), new Sighting(shift.spec().place(), shift.start()));
    Sighting seen = position();
    if (seen != null && (stop == null || stop.place() == null || seen.time() >= stop.time())) {
      return seen.place();
    }
    return stop == null ? null : stop.place();
  }

  /** Returns it with a stop in its shift, unless it has made a later one. */
  public WorkerEntry stoppedAt(@Nullable Place place, long time) {
    Sighting last = lastShift().lastStop();
    return last != null && last.time() > time
        ? this
        : with()
            .shift(lastShift().withLastStop(new Sighting(place, time)))
            .plannedFrom(Objects.equals(place, place()) ? plannedFrom : null)
            .build();
  }

  /** Returns it without what its statuses said up to then, as of a shift that is over. */
  public WorkerEntry forgettingStatus(long upTo) {
    return status == null
        ? this
        : withStatus(
            new Status(
                status.statedTime,
                status.time,
                status.position != null && status.position.time() > upTo ? status.position : null,
                status.pause != null && status.pause.time > upTo ? status.pause : null,
                status.doubted != null && status.doubted.time() > upTo ? status.doubted : null));
  }

  /** Whether it has a shift that has not ended. */
  public boolean isOnline() {
    return shift != null && shift.endedAt() == Timing.NEVER;
  }

  /** Whether it gets no work until it is heard again. */
  public boolean isSilent() {
    return silentSince != Timing.NEVER;
  }

  /** Returns the shift of a worker that has had one. */
  public Shift lastShift() {
    return requireNonNull(shift);
  }

  /** Online workers count, and so do those remembered only for an event that came early. */
  public boolean countsTowardLimit() {
    return shift == null || isOnline();
  }
}
