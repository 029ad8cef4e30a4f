package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.entry.Visit;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.settings.Settings;
import allocator.schedule.StopKind;
import allocator.schedule.Timing;
import org.jspecify.annotations.Nullable;

/**
 * A due time. Timers are not stored: each follows from stored entries. A waiting task has one, and
 * a worker has one each for its shift, its queue and its stops.
 */
public record Timer(long due, Kind kind, EntryKey key) implements Comparable<Timer> {

  /** In the order in which timers of one instant fire. */
  public enum Kind {
    TASK_END,
    LATE,
    SILENCE,
    HORIZON,
    STOP,
    SHIFT_END,
    SITE_END,
    TASK_EXPIRY,
    TASK_OPENS,
    VISIT_DUE,
    VISIT_LAPSES,
    FORGET_WORKER,
    DEPARTURE
  }

  static Timer ofWaiting(TaskEntry task, boolean heldBack, long expiry) {
    Visit visit = task.visit();
    if (visit != null && !heldBack && task.tentative() == null) {
      if (task.waitingSince() < visit.dueAt()) {
        // Until then a round may leave it out.
        return new Timer(visit.dueAt(), Kind.VISIT_DUE, task.key());
      } else if (task.holders().stream().anyMatch(Holder::refuses)) {
        // A visit never expires, so a decline would keep its worker from the site for good.
        return new Timer(
            task.waitingSince() + visit.repeat().millis(), Kind.VISIT_LAPSES, task.key());
      }
    }
    return heldBack && task.waitingSince() < task.opensAt() && task.opensAt() < expiry
        ? new Timer(task.opensAt(), Kind.TASK_OPENS, task.key())
        : new Timer(expiry, Kind.TASK_EXPIRY, task.key());
  }

  static Timer ofSite(TaskEntry site) {
    return new Timer(requireNonNull(site.spec().repeat()).end(), Kind.SITE_END, site.key());
  }

  /** Only the head of a queue can end or time out. The clock of the next starts when it has. */
  static @Nullable Timer ofQueue(Member member, Settings settings) {
    TaskEntry head = member.queue.head();
    long grace = settings.completionGrace().toMillis();
    if (head == null) {
      return null;
    } else if (head.isStop()) {
      return ofStopUnderWay(member, head, settings);
    } else if (member.entry.isSilent()) {
      return new Timer(member.entry.silentSince() + grace, Kind.SILENCE, member.key);
    }
    if (!settings.waitsForReports()) {
      return new Timer(member.dueEnd, Kind.TASK_END, head.key());
    }
    long timeOut = member.timeOut(settings);
    Underway underway = member.underway();
    if (underway != null) {

      return timeOut <= underway.reviewAt()
          ? new Timer(timeOut, Kind.TASK_END, head.key())
          : new Timer(underway.reviewAt(), Kind.LATE, member.key);
    }
    return timeOut <= member.dueEnd || member.route.stream().allMatch(task -> task.visit() != null)
        ? new Timer(timeOut, Kind.TASK_END, head.key())
        : new Timer(member.dueEnd + 1, Kind.LATE, member.key);
  }

  /** A stop never times out, but no task waits behind one that is long overdue. */
  private static Timer ofStopUnderWay(Member member, TaskEntry stop, Settings settings) {
    boolean awaitsReport = settings.waitsForReports() && stop.stopKind() != StopKind.BREAK;
    Timer end =
        new Timer(awaitsReport ? member.lastEndOf(stop) : member.dueEnd, Kind.TASK_END, stop.key());
    Timer other = end;
    if (member.entry.isSilent() && member.queue.hasTasks()) {
      other =
          new Timer(
              member.entry.silentSince() + settings.completionGrace().toMillis(),
              Kind.SILENCE,
              member.key);
    } else if (awaitsReport && (member.queue.hasTasks() || !member.route.isEmpty())) {
      boolean mayWait = member.route.isEmpty() || settings.onTime() != null;
      other =
          new Timer(mayWait ? member.timeOut(settings) : member.dueEnd + 1, Kind.LATE, member.key);
    }
    return other.due < end.due ? other : end;
  }

  /** When a stop can wait no longer for a close, or for the report of the task before it. */
  static @Nullable Timer ofStops(Member member, Settings settings) {
    long due =
        member.hasStops()
            ? Math.min(
                Reserves.recallAt(member, settings),
                StopCourse.idle(member, settings, Long.MIN_VALUE).lastMoment())
            : Timing.NEVER;
    return due == Timing.NEVER ? null : new Timer(due, Kind.STOP, member.key);
  }

  /**
   * When the worker must set off for the first task or stop of its tentative route. A close acts on
   * it.
   */
  static @Nullable Timer ofDeparture(Member member, Settings settings) {
    long due =
        member.hasStops()
            ? new Itinerary(member, settings, Long.MIN_VALUE).departure()
            : member.route.isEmpty()
                ? Timing.NEVER
                : new Course(member, settings, Long.MIN_VALUE).departure(member.route.first());
    return due == Timing.NEVER ? null : new Timer(due, Kind.DEPARTURE, member.key);
  }

  /** A shift with a queue outlasts it, so it has no end to wait for yet. */
  static @Nullable Timer ofShift(Member member) {
    WorkerEntry worker = member.entry;
    if (!worker.isOnline()) {
      return new Timer(worker.forgetAt(), Kind.FORGET_WORKER, member.key);
    }
    Shift shift = worker.lastShift();
    if (shift.horizonDue() != Timing.NEVER) {
      return new Timer(shift.horizonDue(), Kind.HORIZON, member.key);
    }
    return member.queue.isEmpty() ? new Timer(shift.until(), Kind.SHIFT_END, member.key) : null;
  }

  @Override
  public int compareTo(Timer other) {
    if (due != other.due) {
      return Long.compare(due, other.due);
    }
    return kind != other.kind ? kind.compareTo(other.kind) : key.compareTo(other.key);
  }
}
