package allocator.dispatch.planning;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Member;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.schedule.Timing;

/**
 * The time that is left for a waiting task.
 *
 * @param task what it needs, and who may not have it
 * @param now the present
 * @param second the start of the present second, from which a shift's rest counts
 * @param opens its earliest start, or {@link Long#MIN_VALUE} once that has come
 * @param deadline when it must end
 * @param lastStart a shift that starts after this is too late for it
 */
record Window(Task task, long now, long second, long opens, long deadline, long lastStart) {
  static Window of(TaskEntry entry, Settings settings, long now) {
    return new Window(
        Projection.offered(entry),
        now,
        Math.floorDiv(now, 1000) * 1000,
        entry.opensAt() > now ? entry.opensAt() : Long.MIN_VALUE,
        entry.deadline(),
        Math.max(now, Math.min(entry.deadline(), entry.staleAt(settings)) - 1));
  }

  boolean meets(Member member) {
    return meets(member.shift().startsAt(), member.until());
  }

  /** Whether a shift from then until then has a second or more within it. */
  boolean meets(long startsAt, long until) {
    return startsAt <= lastStart && until - Math.max(second, opens) >= 1000;
  }

  /** Returns when a worker ends the task that is so many seconds away when its shift starts. */
  long end(long startsAt, int travelSeconds) {
    return endFrom(Math.max(now, startsAt), travelSeconds);
  }

  /** Returns how far that runs past the shift. It is negative if it does not. */
  long overrun(long startsAt, int travelSeconds, long until) {
    return endFrom(Math.max(second, startsAt), travelSeconds) - until;
  }

  /** The tests of time, in their order. */
  Reason reason(long overrun, long end) {
    return overrun > 0 ? Reason.TOO_LONG : end > deadline ? Reason.DEADLINE : Reason.NO_CAPACITY;
  }

  private long endFrom(long setOff, int travelSeconds) {
    return Timing.end(Math.max(setOff + 1000L * travelSeconds, opens), task);
  }
}
