package allocator.dispatch.routes;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Gait;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Worker;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Free time of a worker, which is one worker to the solver: the rest of its shift, or a hole in its
 * queue.
 *
 * @param member the worker
 * @param origin where it begins, if known
 * @param from when it begins, which may be past
 * @param until when it ends
 * @param next the published task that a hole ends at; null for the rest of the shift
 */
record Stretch(
    Member member, @Nullable Place origin, long from, long until, @Nullable TaskEntry next) {
  /** Returns the worker's stretches in which a waiting task might fit, in order. */
  static List<Stretch> of(Member member, ZoneState state) {
    List<Stretch> stretches = new ArrayList<>(1);
    // A task in a hole would lengthen a sortie that is already published.
    if (state.hasWaitingWithin(member.queue.spareMillis(state.now()))
        && member.battery() == null
        && !state.isLate(member, state.now())) {
      addHoles(member, state, stretches);
    }
    stretches.add(new Stretch(member, member.origin(), member.freeFrom(), member.until(), null));
    stretches.removeIf(stretch -> stretch.seconds(state.now()) < 1);
    return stretches;
  }

  private static void addHoles(Member member, ZoneState state, List<Stretch> stretches) {
    Worker worker = member.worker();
    Place here = member.entry().place();
    Underway underway = member.underway();
    long free = Long.MIN_VALUE;
    for (TaskEntry next : member.queue.toList()) {
      Slot slot = next.assignment();
      Place there = next.spec().place() != null ? next.spec().place() : here;
      if (slot.setOff() > Math.max(free, state.now())) {
        long from = Math.max(Math.max(free, member.readyAt()), member.shift().start());
        // Even before an extension, what fills a hole must leave time for the way home.
        long lastStart =
            member.until()
                - 1000L * Gait.of(member, state.settings()).leg(there, worker.endPlace());
        stretches.add(new Stretch(member, here, from, Math.min(slot.start(), lastStart), next));
      }
      here = there;
      free = Math.max(free, next.assignee().setOff()) + slot.end() - slot.setOff();
      free =
          underway != null && member.queue.startsWith(next)
              ? Math.max(free, underway.expectedEnd())
              : free;
    }
  }

  /** Before a task with no place, a move would change the way to whatever comes after that. */
  boolean mustStayPut(Settings settings) {
    return next != null && next.spec().place() == null && settings.travels(member.spec());
  }

  /** Returns its whole seconds from now on. */
  int seconds(long now) {
    return Math.min(
        Limits.MAX_SECONDS, Timing.seconds(Timing.roundUp(Math.max(now, from), 1000), until));
  }

  Course course(Settings settings, long now) {
    return hasStops()
        ? new Course(member, settings, now)
        : new Course(member, settings, origin, Math.max(now, from));
  }

  /** Stops that are yet to be published come after the queue, so a hole has none. */
  boolean hasStops() {
    return next == null && member.hasStops();
  }

  /** Returns it as a worker of a round that starts at this whole second. */
  Worker inRound(String name, Settings settings, long start) {
    return Projection.inRound(member.shift(), seconds(start), from - start)
        .id(name)
        .possibility(next == null ? member.shift().possibility() : null)
        .speedKmh(Gait.of(member, settings).speed())
        .startPlace(origin)
        .endPlace(next == null ? member.worker().endPlace() : next.spec().place())
        .build();
  }
}
