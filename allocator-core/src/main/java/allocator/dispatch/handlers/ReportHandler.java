package allocator.dispatch.handlers;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Shift;
import allocator.dispatch.state.WorkerEntry;
import allocator.dispatch.state.ZoneState;
import org.jspecify.annotations.Nullable;

/** A worker says whether it can stay longer. */
final class ReportHandler {
  private final ZoneState state;
  private final Breaches breaches;
  private final Planner planner;

  ReportHandler(ZoneState state, Breaches breaches, Planner planner) {
    this.state = state;
    this.breaches = breaches;
    this.planner = planner;
  }

  /** With {@code extendNow} off, as while catching up, the next round makes the extension. */
  @Nullable Rejection handle(Input.PossibilityReported event, boolean extendNow) {
    WorkerEntry known = state.worker(event.key());
    long time = Math.min(event.time(), state.now);
    WorkerEntry.Report last = known.report();
    Shift shift = known.shift();
    boolean repeat =
        last != null
            && (time < last.time()
                || (event.time() == last.statedTime()
                    && event.possibility() == last.possibility()));
    if (repeat || (shift != null && time < shift.start())) {
      return null;
    }
    if (shift == null && state.isOneTooMany(known)) {
      return Rejections.tooManyWorkers(known);
    }
    state.put(
        known
            .withShift(shift == null ? null : shift.afterStating(event.possibility(), time))
            .withReport(new WorkerEntry.Report(event.time(), time, event.possibility())));
    if (!known.isOnline()) {
      return null;
    }
    Member member = state.member(known.id());
    if (!state.settings.policy().isWilling(member.shift().possibility())) {
      breaches.revoke(member);
    } else if (extendNow) {
      planner.offerExtension(member);
    } else {
      state.requestRoundAt(state.now);
    }
    return null;
  }
}
