package allocator.dispatch.entry;

import allocator.dispatch.entry.TaskEntry.Status;
import allocator.dispatch.event.Slot;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a task ended, as its requester is told.
 *
 * @param status completed, cancelled or expired
 * @param revision the task's revision
 * @param workers those that made its readings, in the order of their ids
 * @param results what those brought back, and then the late results
 */
public record Ending(Status status, int revision, List<String> workers, List<Result> results) {
  /** Returns null for a task that has not ended, and for a stop, which has no requester. */
  public static @Nullable Ending of(@Nullable TaskEntry task) {
    if (task == null || !task.status().hasEnded() || task.isStop()) {
      return null;
    }
    return new Ending(
        task.status() == Status.ASSUMED_COMPLETED ? Status.COMPLETED : task.status(),
        task.revision(),
        Readings.parts(task).stream()
            .map(TaskEntry::slot)
            .filter(Objects::nonNull)
            .map(Slot::workerId)
            .sorted()
            .toList(),
        Stream.concat(Work.doneOf(task).stream(), task.lateResults().stream())
            .map(Work::result)
            .filter(Objects::nonNull)
            .toList());
  }

  /**
   * Returns the ending that a change of a task brings, or null if its requester has nothing to
   * hear.
   */
  public static @Nullable Ending news(@Nullable TaskEntry before, TaskEntry after) {
    Ending ending = of(after);
    return ending == null || ending.equals(of(before)) ? null : ending;
  }
}
