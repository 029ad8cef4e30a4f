package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A shift starts, or is updated. Producers retry and may not keep order, so a worker's events are
 * judged by their own time, with the future counting as now.
 */
record OnlineHandler(ZoneState state, Silence silence, Queues queues, Breaches breaches) {
  /** An offline further ahead than this is a wrong date, which must not lock its worker out. */
  private static final long MOST_SKEW_MILLIS = 600_000;

  Outcome handle(Input.WorkerOnline event) {
    WorkerEntry known = state.worker(event.key());
    long time = Math.min(event.time(), state.now());
    if (known.shift() != null && event.equals(known.lastShift().online())) {
      return Outcome.Ignored.REPEAT;
    }
    if (isOutdated(event, time, known)) {
      return Outcome.Ignored.OUTDATED;
    }
    Rejection rejection = objection(event, time, known);
    if (rejection != null) {
      return rejection;
    }
    Shift before = known.shift();
    state.put(entryAfter(event, time));
    silence.hear(known.id(), time);
    Member member = state.member(known.id());
    breaches.revoke(member);
    if (before != null) {
      state.mode().shiftUpdated(member, before);
    }
    queues.watchHorizon(member);
    if (member.shift().until() > state.now() || !member.route.isEmpty()) {
      state.requestRound(member);
    }
    return Outcome.APPLIED;
  }

  private @Nullable Rejection objection(Input.WorkerOnline event, long time, WorkerEntry known) {
    Long startsAt = event.spec().startsAt();
    if (event.spec().until(time) < state.now() - state.settings().retention().toMillis()) {
      return new Rejection(
          String.format(
              "expected a shift that ended within the retention, but that of worker '%s' began at"
                  + " %s; check the unit of its %s, which is milliseconds since 1970",
              known.id(),
              Instant.ofEpochMilli(requireNonNullElse(startsAt, time)),
              startsAt == null ? "time" : "startsAt"));
    }
    Rejection tooFar = Rejections.ifTooFarAhead("startsAt", startsAt, known.id(), time);
    if (tooFar != null) {
      return tooFar;
    }
    if (startsAt != null
        && known.isOnline()
        && time < known.lastShift().until()
        && startsAt >= known.lastShift().until()) {
      return new Rejection(
          String.format(
              "expected one shift at a time, but worker '%s' has one until %s and this one starts"
                  + " at %s; send it once that shift is over, or send a WorkerOffline first",
              known.id(),
              Instant.ofEpochMilli(known.lastShift().until()),
              Instant.ofEpochMilli(startsAt)));
    }
    if (state.isOneTooMany(known)) {
      return Rejections.tooManyWorkers(known);
    }
    Member member = state.members.get(known.id());
    return event.spec().statesStops() && state.mode().plansAhead()
        ? StopChecks.of(
            event,
            time,
            member != null && isWithinShift(member, time) ? member.shift() : null,
            state.settings())
        : null;
  }

  private static boolean isOutdated(Input.WorkerOnline event, long time, WorkerEntry known) {
    Shift shift = known.shift();
    WorkerEntry.Offline offline = known.offline();
    return (shift != null && time < shift.updatedAt())
        || (offline != null
            && (time < offline.time()
                // A clock that runs a little fast still orders its own events.
                || (event.time() < offline.statedTime()
                    && offline.statedTime() <= offline.time() + MOST_SKEW_MILLIS)));
  }

  /** An online dated within a shift updates it. Any other starts one. */
  private WorkerEntry entryAfter(Input.WorkerOnline event, long time) {
    Member member = state.members.get(event.key());
    if (member != null && member.entry().shift() != null && !member.shift().left()) {
      queues.settle(member, time);
      if (isWithinShift(member, time)) {
        return state.mode().updated(member.entry(), member.shift().updatedBy(event, time), time);
      }
    }
    WorkerEntry known = state.worker(event.key());
    if (known.shift() != null) {
      known =
          known.forgettingStatus(
              Math.min(time - 1, Math.min(known.lastShift().until(), known.lastShift().endedAt())));
    }
    WorkerEntry.Report early = known.report();
    Shift shift = Shift.begin(event, time);
    return known.withShift(
        early != null && early.time() >= time
            ? shift.afterStating(early.possibility(), early.time())
            : shift);
  }

  private static boolean isWithinShift(Member member, long time) {
    Shift shift = member.entry().shift();
    return shift != null
        && !shift.left()
        && (time < shift.until()
            || !member.queue.isEmpty()
            || (!member.entry().isOnline() && time < shift.endedAt()));
  }
}
