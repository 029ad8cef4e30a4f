package allocator.dispatch.planning;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.round.Phase;
import allocator.round.Reason;
import allocator.schedule.RouteClock;
import org.jspecify.annotations.Nullable;

/**
 * A worker's way straight to a task from where it is, as if it had no other work.
 *
 * @param slot when it would do the task
 * @param wayHomeSeconds the way on to its end place
 * @param until when its online time ends
 * @param obstacle what keeps it from the task, if anything
 */
public record DirectTrip(Slot slot, int wayHomeSeconds, long until, @Nullable Reason obstacle) {
  static DirectTrip of(Member member, TaskEntry task, Settings settings, long now) {
    Course course =
        new Course(
            member, settings, member.entry().place(), Math.max(now, member.shift().startsAt()));
    Slot slot = course.next(task, Phase.INITIAL);
    Reason obstacle =
        !hasWay(member, task, settings)
            ? Reason.OUT_OF_REACH
            : !course.suitsTheShift(task, slot)
                ? Reason.TOO_LONG
                : !course.mightBeOnTime(task, slot) ? Reason.DEADLINE : null;
    return new DirectTrip(slot, course.wayHome(task), member.until(), obstacle);
  }

  static boolean hasWay(Member member, TaskEntry task, Settings settings) {
    return RouteClock.joins(settings.travel(), member.entry().place(), task.spec().place())
        && Range.covers(member, task, settings);
  }
}
