package allocator.dispatch.state;

import allocator.dispatch.settings.OldRule;
import allocator.dispatch.settings.Settings;
import allocator.schedule.Timing;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A due time. Timers are not stored: each follows from stored entries. A waiting task has one, and
 * a worker has one for its shift and one for its queue.
 */
public record Timer(long due, Kind kind, String id) implements Comparable<Timer> {

  /** In the order in which timers of one instant fire. */
  public enum Kind {
    TASK_END,
    SILENCE,
    HORIZON,
    SHIFT_END,
    TASK_EXPIRY,
    FORGET_WORKER
  }

  static Timer ofWaiting(TaskEntry task, Settings settings, Set<OldRule> oldRules) {
    return new Timer(expiry(task, settings, oldRules), Kind.TASK_EXPIRY, task.id());
  }

  /** Only the head of a queue can end or time out. The clock of the next starts when it has. */
  static @Nullable Timer ofQueue(Member member, Settings settings) {
    TaskEntry head = member.queue.head();
    long grace = settings.completionGrace().toMillis();
    if (head == null) {
      return null;
    } else if (member.entry.isSilent()) {
      return new Timer(member.entry.silentSince() + grace, Kind.SILENCE, member.entry.id());
    }
    long due =
        settings.waitsForReports()
            ? head.assignee().expectedEnd() + grace
            : head.assignment().end();
    return new Timer(due, Kind.TASK_END, head.id());
  }

  /** A shift with a queue outlasts it, so it has no end to wait for yet. */
  static @Nullable Timer ofShift(Member member) {
    WorkerEntry worker = member.entry;
    if (!worker.isOnline()) {
      return new Timer(worker.forgetAt(), Kind.FORGET_WORKER, worker.id());
    }
    Shift shift = worker.lastShift();
    if (shift.horizonDue() != Timing.NEVER) {
      return new Timer(shift.horizonDue(), Kind.HORIZON, worker.id());
    }
    return member.queue.isEmpty() ? new Timer(shift.until(), Kind.SHIFT_END, worker.id()) : null;
  }

  /**
   * At its last instant a task can still be done or reported, so it expires one millisecond after.
   */
  private static long expiry(TaskEntry task, Settings settings, Set<OldRule> oldRules) {
    boolean dated = task.deadline() != Timing.NEVER;
    if (dated
        && task.mayYetBeReported()
        && !oldRules.contains(OldRule.TIMED_OUT_TASKS_EXPIRE_EARLY)) {
      return task.deadline() + 1;
    }
    long tooLate = Timing.latestStart(task.deadline(), task.task()) + 1;
    if (dated && settings.taskTtl() == null) {
      return tooLate;
    }
    long since =
        oldRules.contains(OldRule.TIME_TO_LIVE_COUNTS_FROM_PUBLISH)
            ? task.publishedAt()
            : task.waitingSince();
    return Math.min(tooLate, since + settings.timeToLive().toMillis());
  }

  @Override
  public int compareTo(Timer other) {
    if (due != other.due) {
      return Long.compare(due, other.due);
    }
    return kind != other.kind ? kind.compareTo(other.kind) : id.compareTo(other.id);
  }
}
