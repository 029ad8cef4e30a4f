package allocator.dispatch.entry;

import allocator.dispatch.entry.TaskEntry.Status;
import allocator.dispatch.event.Slot;
import allocator.round.Reason;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a task: its number, and its own values of the fields of the same names in a {@link
 * TaskEntry}.
 */
public record Reading(
    int number,
    Status status,
    long waitingSince,
    @Nullable Slot slot,
    @Nullable Reason reason,
    TaskEntry.@Nullable Tentative tentative) {
  static Reading of(int number, TaskEntry entry) {
    return new Reading(
        number,
        entry.status(),
        entry.waitingSince(),
        entry.slot(),
        entry.reason(),
        entry.tentative());
  }

  static Reading waiting(int number, long since) {
    return new Reading(number, Status.WAITING, since, null, null, null);
  }

  public boolean isMade() {
    return status == Status.COMPLETED || status == Status.ASSUMED_COMPLETED;
  }

  /** Returns one that waits as if no round had seen it, waiting since then at the earliest. */
  public Reading offeredAnew(long since) {
    return status == Status.WAITING ? waiting(number, Math.max(since, waitingSince)) : this;
  }

  /** Returns it with an assumed completion made final. */
  Reading confirmed() {
    return isMade() ? new Reading(number, Status.COMPLETED, waitingSince, slot, null, null) : this;
  }
}
