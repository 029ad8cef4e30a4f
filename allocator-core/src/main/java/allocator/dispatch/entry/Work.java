package allocator.dispatch.entry;

import static java.util.Comparator.comparingLong;

import allocator.dispatch.event.Slot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one worker did of a task.
 *
 * @param workerId the worker
 * @param plannedStart the start of its assignment
 * @param start when it started, as far as is known
 * @param end when it was reported for, or else its planned end
 * @param result what it brought back
 * @param outdated whether a revision has since changed the task's work
 */
public record Work(
    String workerId,
    long plannedStart,
    long start,
    long end,
    @Nullable Result result,
    boolean outdated) {
  /** Returns the work of a task, or one reading of it, that has been done. */
  public static Work of(TaskEntry part) {
    Slot slot = part.actualSlot();
    Holder holder = part.holder(slot.workerId());
    return new Work(
        slot.workerId(),
        holder == null ? slot.start() : holder.slot().start(),
        slot.start(),
        slot.end(),
        holder == null ? null : holder.result(),
        holder != null && holder.told() == Holder.Told.OUTDATED);
  }

  /** Returns the readings that a task has had, in the order of their ends. */
  public static List<Work> doneOf(TaskEntry whole) {
    return Readings.parts(whole).stream()
        .filter(part -> part.slot() != null && part.status().hasEnded())
        .map(Work::of)
        .sorted(comparingLong(Work::end))
        .toList();
  }

  public Work asOutdated() {
    return new Work(workerId, plannedStart, start, end, result, true);
  }

  /** Returns what was measured, if anything. */
  public @Nullable String text() {
    return result == null ? null : result.text();
  }
}
