package allocator.dispatch.handlers;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Place;
import org.jspecify.annotations.Nullable;

/**
 * A worker says where it is, when it will be free, or what its battery has left. Of each, the later
 * statement holds.
 */
record StatusHandler(ZoneState state, Queues queues, Silence silence) {
  Outcome handle(Input.WorkerStatus event) {
    WorkerEntry known = state.worker(event.key());
    long time = Math.min(event.time(), state.now());
    Rejection tooFar = Rejections.ifTooFarAhead("freeAt", event.freeAt(), known.id(), time);
    if (tooFar != null) {
      return tooFar;
    }
    WorkerEntry.Status last = known.status();
    Battery battery = new Gauge(state).read(event, time);
    if (last != null && repeats(event, last) && battery == null) {
      return Outcome.Ignored.REPEAT;
    }
    Sighting seen = event.place() == null ? null : new Sighting(event.place(), time);
    boolean blank = event.place() != null && Fixes.isBlank(event.place(), known);
    boolean wild = seen != null && !blank && Fixes.isWild(seen, known, state.settings());
    WorkerEntry.Status next =
        merge(last, event, time, blank || wild ? null : seen, wild ? seen : null);
    if ((next.equals(last) && battery == null)
        || (known.offline() != null && time < known.offline().time())) {
      return Outcome.Ignored.OUTDATED;
    }
    if (known.shift() == null && state.isOneTooMany(known)) {
      return Rejections.tooManyWorkers(known);
    }
    if (known.isOnline()) {
      update(state.member(known.id()), next, time);
    } else {
      state.put(known.withStatus(next));
    }
    if (battery != null) {
      new Gauge(state).store(state.member(known.id()), battery);
    }
    silence.hear(known.id(), time);
    return (blank || wild) && event.freeAt() == null && battery == null
        ? Outcome.Ignored.IMPLAUSIBLE
        : Outcome.APPLIED;
  }

  private static boolean repeats(Input.WorkerStatus event, WorkerEntry.Status last) {
    Place place = event.place();
    Long freeAt = event.freeAt();
    return event.time() == last.statedTime()
        && (place == null || isAt(last.position(), place) || isAt(last.doubted(), place))
        && (freeAt == null || (last.pause() != null && freeAt == last.pause().freeAt()));
  }

  private static boolean isAt(@Nullable Sighting seen, Place place) {
    return seen != null && place.equals(seen.place());
  }

  private static WorkerEntry.Status merge(
      WorkerEntry.@Nullable Status last,
      Input.WorkerStatus event,
      long time,
      @Nullable Sighting believed,
      @Nullable Sighting wild) {
    Sighting position = last == null ? null : last.position();
    Sighting doubted = last == null ? null : last.doubted();
    WorkerEntry.Pause pause = last == null ? null : last.pause();
    if (believed != null && (position == null || position.time() <= time)) {
      position = believed;
      doubted = null;
    }
    if (wild != null && (doubted == null || doubted.time() <= time)) {
      doubted = wild;
    }
    if (event.freeAt() != null && (pause == null || pause.time() <= time)) {
      pause = new WorkerEntry.Pause(event.freeAt(), time);
    }
    return last != null && time < last.time()
        ? new WorkerEntry.Status(last.statedTime(), last.time(), position, pause, doubted)
        : new WorkerEntry.Status(event.time(), time, position, pause, doubted);
  }

  private void update(Member member, WorkerEntry.Status status, long time) {
    queues.settle(member, time);
    long wasFreeAt = member.entry().freeAt();
    long wasFreeFrom = Math.max(state.now(), member.freeFrom());
    boolean wasAvailable = state.isAvailable(member);
    state
        .mode()
        .storeStatus(
            member,
            member.entry().withStatus(status),
            () -> {
              if (member.entry().freeAt() != wasFreeAt) {
                pause(member, time, wasFreeFrom, wasAvailable);
              }
            });
  }

  private void pause(Member member, long time, long wasFreeFrom, boolean wasAvailable) {
    delay(member, time);
    queues.watchHorizon(member);
    if (Math.max(state.now(), member.freeFrom()) != wasFreeFrom
        || state.isAvailable(member) != wasAvailable
        || state.spareMillis(member) > 0) {
      state.requestRound(member);
    }
  }

  /** Revokes what would set off before the worker is free, apart from its running task. */
  private void delay(Member member, long time) {
    // All are judged first, since a revocation lets the next task start.
    member.queue.toList().stream()
        .filter(
            task ->
                !task.isStop()
                    && task.assignee().setOff() < member.entry().freeAt()
                    && !queues.hasStarted(task, time))
        .toList()
        .forEach(task -> queues.revoke(task, Revocation.DELAYED, time));
  }
}
