package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Breaks;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.state.Gait;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.Reserves;
import allocator.dispatch.state.ZoneState;
import allocator.round.Travel;
import allocator.schedule.StopKind;
import allocator.schedule.Timing;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes back what is published for a worker, once its battery no longer covers it or it would push
 * a break out of its window.
 *
 * <p>A restarted zone checks every queue again. So time alone must never make a queue fail here:
 * what hangs on the clock has a timer.
 */
record Recalls(ZoneState state, Queues queues, Stops stops) {
  /** A task for which a worker set off longer ago than this is not given up for a break. */
  private static final long UNDER_WAY_MILLIS = 30_000;

  boolean hasWork() {
    return !state.unchecked.isEmpty();
  }

  void checkChanged() {
    if (!hasWork()) {
      return;
    }
    for (Member member :
        state.unchecked.stream().sorted(Comparator.comparing(Member::id)).toList()) {
      stops.noteAbsence(member);
      state.checked(member);
      if (member.hasStops() && !member.isFree()) {
        check(member);
      }
    }
  }

  void actOnTimer(Member member) {
    if (Reserves.recallAt(member, state.settings()) <= state.now()) {
      cutFrom(member, requireNonNull(member.queue.head()));
      stops.sendHome(member);
    } else {
      stops.publishOverdue(member);
    }
  }

  /** Withdraws the stops that an update has made wrong. They are planned anew. */
  void afterUpdate(Member member, Shift before) {
    ShiftSpec spec = member.spec();
    boolean retimed =
        Math.abs(member.until() - before.until()) > Breaks.SLACK_MILLIS
            || spec.rechargeSeconds() != before.spec().rechargeSeconds()
            || !Objects.equals(spec.enduranceSeconds(), before.spec().enduranceSeconds());
    Battery battery = member.battery();
    List<TaskEntry> queue = member.queue.toList();
    boolean tasksFollow = false;
    for (int i = queue.size() - 1; i >= 0; i--) {
      TaskEntry entry = queue.get(i);
      Stop stop = entry.stop();
      tasksFollow |= stop == null;
      if (stop == null) {
        continue;
      }
      boolean isAhead = !queues.hasStarted(entry, state.now());
      boolean isWrong =
          stop.of() != null
              ? isAhead
                  && (!spec.breaks().contains(stop.of())
                      || !Breaks.endsWithin(stop.of(), member.shift()))
              : battery == null
                  || !battery.base().equals(entry.spec().place())
                  || (isAhead && retimed && !tasksFollow);
      if (isWrong) {
        queues.revoke(entry, Revocation.REVISED, state.now());
      }
    }
  }

  private void check(Member member) {
    List<Reserves.Expected> queue = new Reserves(member).queue;
    for (Reserves.Expected each : queue) {
      if (outlastsBattery(member, each)) {
        boolean mustTurnBack = each.entry().isStop() || member.queue.startsWith(each.entry());
        cutFrom(member, each.entry());
        if (mustTurnBack) {
          stops.sendHome(member);
          // It can do no better than leave at once, even if that is too late.
          state.checked(member);
        }
        return;
      }
    }
    TaskEntry inTheWay = inTheWayOfABreak(member, queue);
    if (inTheWay != null) {
      cutFrom(member, inTheWay);
    }
  }

  private boolean outlastsBattery(Member member, Reserves.Expected each) {
    Battery battery = each.battery();
    TaskEntry entry = each.entry();
    if (battery == null || !battery.away()) {
      return false;
    } else if (entry.isStop() && entry.stopKind() != StopKind.BREAK) {
      long soonest =
          Timing.roundUp(Math.max(Math.max(state.now(), battery.at()), each.freeFrom()), 1000);
      return each.start() > battery.flatAt() && entry.assignee().setOff() > soonest;
    }
    // A task that is only slow is worked on until its recall.
    long end =
        member.queue.startsWith(entry)
            ? Math.max(entry.assignee().expectedEnd(), battery.at())
            : each.end();
    int way = Gait.of(member, state.settings()).leg(each.place(), battery.base());
    return way < Travel.NO_WAY && end + 1000L * way > battery.flatAt();
  }

  /**
   * Returns the last task before the first break that would start too late, if it can be given up.
   */
  private @Nullable TaskEntry inTheWayOfABreak(Member member, List<Reserves.Expected> queue) {
    TaskEntry last = null;
    for (Reserves.Expected each : queue) {
      Stop stop = each.entry().stop();
      if (stop == null) {
        boolean isUnderWay = queues.hasStarted(each.entry(), state.now() - UNDER_WAY_MILLIS);
        last = isUnderWay ? null : each.entry();
      } else if (last != null && stop.of() != null && each.start() > stop.of().lastStart()) {
        return last;
      }
    }
    long end = queue.isEmpty() ? Long.MIN_VALUE : queue.get(queue.size() - 1).end();
    return member.owedBreaks().stream().anyMatch(each -> end > each.lastStart()) ? last : null;
  }

  /** It goes from the back, since a revocation lets the next task start. */
  private void cutFrom(Member member, TaskEntry first) {
    List<TaskEntry> queue = member.queue.toList();
    state.mode().calledOff(member, first, state.now());
    for (int i = queue.size() - 1; i >= 0; i--) {
      queues.revoke(queue.get(i), Revocation.DELAYED, state.now());
      if (queue.get(i).key().equals(first.key())) {
        return;
      }
    }
  }
}
