package allocator.dispatch.state;

import allocator.dispatch.settings.Settings;
import allocator.schedule.Timing;
import org.jspecify.annotations.Nullable;

/** A due time. Timers are not stored: each follows from a stored entry. */
public record Timer(long due, Kind kind, String id) implements Comparable<Timer> {

  /** In the order in which timers of one instant fire. */
  public enum Kind {
    TASK_END,
    HORIZON,
    SHIFT_END,
    TASK_EXPIRY,
    FORGET_WORKER
  }

  static Timer of(TaskEntry task, Settings settings) {
    if (task.status() == TaskEntry.Status.ASSIGNED) {
      long grace =
          settings.completion() == Settings.Completion.REPORTED
              ? settings.completionGrace().toMillis()
              : 0;
      return new Timer(task.assignment().end() + grace, Kind.TASK_END, task.id());
    }
    // At its latest start a task can still be done, so it expires one millisecond after.
    long tooLate = Timing.latestStart(task.deadline(), task.task()) + 1;
    return new Timer(
        Math.min(tooLate, task.publishedAt() + settings.taskTtl().toMillis()),
        Kind.TASK_EXPIRY,
        task.id());
  }

  /** A shift with a queue outlasts it, so it has no end to wait for yet. */
  static @Nullable Timer of(WorkerEntry worker, boolean hasQueue) {
    if (!worker.isOnline()) {
      return new Timer(worker.forgetAt(), Kind.FORGET_WORKER, worker.id());
    }
    Shift shift = worker.lastShift();
    if (shift.horizonDue() != Timing.NEVER) {
      return new Timer(shift.horizonDue(), Kind.HORIZON, worker.id());
    }
    return hasQueue ? null : new Timer(shift.until(), Kind.SHIFT_END, worker.id());
  }

  @Override
  public int compareTo(Timer other) {
    if (due != other.due) {
      return Long.compare(due, other.due);
    }
    return kind != other.kind ? kind.compareTo(other.kind) : id.compareTo(other.id);
  }
}
