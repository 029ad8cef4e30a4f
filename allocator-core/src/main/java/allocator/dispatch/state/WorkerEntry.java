package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.schedule.Timing;
import io.soabase.recordbuilder.core.RecordBuilder;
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
 */
@RecordBuilder
public record WorkerEntry(
    String id,
    @Nullable Shift shift,
    @Nullable Report report,
    @Nullable Offline offline,
    long silentSince,
    long forgetAt)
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
  boolean countsTowardLimit() {
    return shift == null || isOnline();
  }
}
