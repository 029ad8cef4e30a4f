package allocator.dispatch.handlers;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.settings.OldRule;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.Shift;
import allocator.dispatch.state.WorkerEntry;
import allocator.dispatch.state.ZoneState;
import java.time.Instant;

/**
 * A shift starts, or is updated. Producers retry and may not keep order, so a worker's events are
 * judged by their own time, with the future counting as now.
 */
final class OnlineHandler {
  /** An offline further ahead than this is a wrong date, which must not lock its worker out. */
  private static final long MOST_SKEW_MILLIS = 600_000;

  private final ZoneState state;
  private final Silence silence;
  private final Queues queues;
  private final Breaches breaches;

  OnlineHandler(ZoneState state, Silence silence, Queues queues, Breaches breaches) {
    this.state = state;
    this.silence = silence;
    this.queues = queues;
    this.breaches = breaches;
  }

  Outcome handle(Input.WorkerOnline event) {
    WorkerEntry known = state.worker(event.key());
    long time = Math.min(event.time(), state.now);
    if (known.shift() != null && event.equals(known.lastShift().online())) {
      return Outcome.Ignored.REPEAT;
    }
    if (isOutdated(event, time, known)) {
      return Outcome.Ignored.OUTDATED;
    }
    if (time + 1000L * event.worker().onlineSeconds()
        < state.now - state.settings.retention().toMillis()) {
      return new Rejection(
          "expected a shift that ended within the retention, but that of worker '"
              + known.id()
              + "' began at "
              + Instant.ofEpochMilli(time)
              + "; check the unit of its time, which is milliseconds since 1970");
    }
    if (state.isOneTooMany(known)) {
      return Rejections.tooManyWorkers(known);
    }
    state.put(known.withShift(shiftAfter(event, time)));
    silence.hear(known.id(), time);
    Member member = state.member(known.id());
    breaches.revoke(member);
    queues.watchHorizon(member);
    if (member.shift().until() > state.now) {
      state.requestRound();
    }
    return Outcome.APPLIED;
  }

  private boolean isOutdated(Input.WorkerOnline event, long time, WorkerEntry known) {
    Shift shift = known.shift();
    WorkerEntry.Offline offline = known.offline();
    return (shift != null && time < shift.updatedAt())
        || (offline != null
            && (time < offline.time()
                // A clock that runs a little fast still orders its own events.
                || (event.time() < offline.statedTime()
                    && offline.statedTime() <= offline.time() + MOST_SKEW_MILLIS)
                || (time == offline.time()
                    && offline.early()
                    && state.keeps(OldRule.OFFLINE_BEATS_ONLINE_OF_ITS_INSTANT))));
  }

  /** An online dated within a shift updates it. Any other starts one. */
  private Shift shiftAfter(Input.WorkerOnline event, long time) {
    Member member = state.members.get(event.key());
    if (member != null && member.entry.shift() != null && !member.shift().left()) {
      queues.settle(member, time);
      Shift shift = member.shift();
      if (time < shift.until()
          || !member.queue.isEmpty()
          || (!member.entry.isOnline() && time < shift.endedAt())) {
        return shift.updatedBy(event, time);
      }
    }
    WorkerEntry.Report early = member == null ? null : member.entry.report();
    Shift shift = Shift.begin(event, time);
    return early != null && early.time() >= time
        ? shift.afterStating(early.possibility(), early.time())
        : shift;
  }
}
