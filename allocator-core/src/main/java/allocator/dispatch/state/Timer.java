package allocator.dispatch.state;

import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.settings.OldRule;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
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
    LATE,
    SILENCE,
    HORIZON,
    SHIFT_END,
    TASK_EXPIRY,
    TASK_OPENS,
    FORGET_WORKER,
    DEPARTURE
  }

  static Timer ofWaiting(TaskEntry task, Settings settings, Set<OldRule> oldRules) {
    long expiry = expiry(task, settings, oldRules);
    return task.isHeldBack(settings) && task.opensAt() < expiry
        ? new Timer(task.opensAt(), Kind.TASK_OPENS, task.key())
        : new Timer(expiry, Kind.TASK_EXPIRY, task.key());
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
    if (!settings.waitsForReports()) {
      return new Timer(member.dueEnd, Kind.TASK_END, head.key());
    }
    long timeOut = Math.max(head.assignee().expectedEnd(), member.dueEnd) + grace;
    return member.route.isEmpty() || timeOut <= member.dueEnd
        ? new Timer(timeOut, Kind.TASK_END, head.key())
        : new Timer(member.dueEnd + 1, Kind.LATE, member.entry.id());
  }

  /** When the worker must set off for the first task of its tentative route. A close acts on it. */
  static @Nullable Timer ofDeparture(Member member, Settings settings) {
    return member.route.isEmpty()
        ? null
        : new Timer(
            new Course(member, settings, Long.MIN_VALUE)
                .next(member.route.first(), Phase.INITIAL)
                .setOff(),
            Kind.DEPARTURE,
            member.entry.id());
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
    long tooLate = task.deadline() - task.spec().durationMillis() + 1;
    long stale = task.staleAt(settings);
    if (stale != Timing.NEVER && oldRules.contains(OldRule.TIME_TO_LIVE_COUNTS_FROM_PUBLISH)) {
      stale = task.publishedAt() + settings.timeToLive().toMillis();
    }
    return Math.min(tooLate, stale);
  }

  @Override
  public int compareTo(Timer other) {
    if (due != other.due) {
      return Long.compare(due, other.due);
    }
    return kind != other.kind ? kind.compareTo(other.kind) : id.compareTo(other.id);
  }
}
