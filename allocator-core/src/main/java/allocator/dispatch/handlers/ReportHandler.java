package allocator.dispatch.handlers;

import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import java.util.function.Supplier;

/** A worker says whether it can stay longer. */
record ReportHandler(
    ZoneState state, Silence silence, Breaches breaches, Supplier<Planner> planner) {
  Outcome handle(Input.PossibilityReported event, boolean held) {
    WorkerEntry known = state.worker(event.key());
    long time = Math.min(event.time(), state.now());
    WorkerEntry.Report last = known.report();
    Shift shift = known.shift();
    if (last != null
        && event.time() == last.statedTime()
        && event.possibility() == last.possibility()) {
      return Outcome.Ignored.REPEAT;
    }
    if ((last != null && time < last.time()) || (shift != null && time < shift.start())) {
      return Outcome.Ignored.OUTDATED;
    }
    if (shift == null && state.isOneTooMany(known)) {
      return Rejections.tooManyWorkers(known);
    }
    state.put(
        known
            .withShift(shift == null ? null : shift.afterStating(event.possibility(), time))
            .withReport(new WorkerEntry.Report(event.time(), time, event.possibility())));
    silence.hear(known.id(), time);
    // It is remembered even so, but a later online has stated the possibility that holds.
    Outcome outcome =
        shift != null && shift.hasStatementAfter(time) ? Outcome.Ignored.OUTDATED : Outcome.APPLIED;
    if (!known.isOnline()) {
      return outcome;
    }
    Member member = state.member(known.id());
    if (!state.settings().policy().isWilling(member.shift().possibility())) {
      breaches.revoke(member);
      if (!member.route.isEmpty()
          && !new Course(member, state.settings(), state.nextClose()).routeHolds()) {
        state.requestRound(member);
      }
    } else {
      planner.get().offerExtension(member, held);
    }
    return outcome;
  }
}
