package allocator.dispatch.entry;

import allocator.dispatch.event.Slot;
import allocator.schedule.Timing;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A worker that has had a task.
 *
 * @param slot its last assignment of it
 * @param declined whether it refused the task
 * @param assumedBefore the task assumed complete for that worker before this one. The chain lets a
 *     late offline find what it undoes, with no list in the worker's entry.
 * @param startedAt the planned start, or later if the task before it ran late
 * @param stoppedAt when it reported the task or had to drop it part done; else {@link Timing#NEVER}
 * @param timedOut whether it lost the task to a time-out, and so may yet report it
 * @param told how what it was told stands to the task's content now
 * @param result what its completion brought back
 */
@RecordBuilder
public record Holder(
    Slot slot,
    boolean declined,
    @Nullable String assumedBefore,
    long startedAt,
    long stoppedAt,
    boolean timedOut,
    Told told,
    @Nullable Result result)
    implements HolderBuilder.With {
  /** How what a worker was told stands to a task's content. */
  public enum Told {
    /** It was told only the present content. */
    CURRENT,
    /** A revision has changed the content since. */
    OUTDATED,
    /** It was told an earlier content, and then the present one. */
    BOTH
  }

  /** Whether it refused the present content. */
  public boolean refuses() {
    return declined && told != Told.OUTDATED;
  }

  static Holder of(Slot slot) {
    return new Holder(slot, false, null, slot.start(), Timing.NEVER, false, Told.CURRENT, null);
  }

  /** Returns it once told other content in the same slot. What it lost before is other work. */
  public Holder toldAgain() {
    return with().told(Told.BOTH).timedOut(false).build();
  }

  /** Returns when it sets off for the task, which is running from then. */
  public long setOff() {
    return startedAt - slot.travelMillis();
  }

  /** Returns when it ends the task, if that takes as long as planned. */
  public long expectedEnd() {
    return startedAt + slot.end() - slot.start();
  }
}
