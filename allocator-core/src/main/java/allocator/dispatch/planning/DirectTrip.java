package allocator.dispatch.planning;

import allocator.dispatch.entry.Breaks;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.round.Phase;
import allocator.round.Reason;
import allocator.schedule.RouteClock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A worker's way straight to a task from where it is, as if it had no other work.
 *
 * @param slot when it would do the task
 * @param wayHomeSeconds the way on to its end place
 * @param until when its online time ends
 * @param obstacle what keeps it from the task, if anything
 * @param hitsABreak whether only its breaks make that obstacle
 */
public record DirectTrip(
    Slot slot, int wayHomeSeconds, long until, @Nullable Reason obstacle, boolean hitsABreak) {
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
    Reason ofBreaks = obstacle == null ? amongBreaks(member, task, slot, now) : null;
    return new DirectTrip(
        slot,
        course.wayHome(task),
        member.until(),
        obstacle != null ? obstacle : ofBreaks,
        ofBreaks != null);
  }

  /** The work is like one more break, for which some order of them all must have room. */
  private static @Nullable Reason amongBreaks(Member member, TaskEntry task, Slot slot, long now) {
    LongPredicate fitsBy =
        end -> {
          List<Break> all = new ArrayList<>(member.owedBreaks());
          all.add(new Break(slot.workSeconds(), slot.start(), Math.max(end, slot.end())));
          return Breaks.inOrder(all, now, member.until()) != null;
        };
    if (member.owedBreaks().isEmpty() || fitsBy.test(Math.min(task.deadline(), member.until()))) {
      return null;
    }
    return fitsBy.test(member.until()) ? Reason.DEADLINE : Reason.TOO_LONG;
  }

  static boolean hasWay(Member member, TaskEntry task, Settings settings) {
    return RouteClock.joins(settings.travel(), member.entry().place(), task.spec().place())
        && Range.covers(member, task, settings);
  }
}
