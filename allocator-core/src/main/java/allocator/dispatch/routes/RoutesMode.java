package allocator.dispatch.routes;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ModeRules;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Sphere;
import allocator.schedule.Timing;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * In routes mode a zone follows where its workers are, and plans ahead for what is yet to start.
 */
final class RoutesMode implements ModeRules {
  private final ZoneState state;
  private final Queues queues;
  private final Detours detours;
  private final Watch watch;
  private final Stops stops;
  private final Recalls recalls;

  RoutesMode(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
    detours = new Detours(state, queues);
    watch = new Watch(state, queues);
    stops = new Stops(state, queues);
    recalls = new Recalls(state, queues, stops);
  }

  @Override
  public boolean holdsBack(TaskEntry task) {
    return task.visit() != null && task.visit().isNeedless() && task.waits();
  }

  /**
   * Only an emergency has the highest. A task with a deadline does not age, nor does a visit, which
   * is urgent only once it is due.
   */
  @Override
  public int priorityOf(TaskEntry task) {
    int own = task.spec().priority();
    if (task.visit() != null) {
      return task.visit().dueAt() <= state.now() ? own : 0;
    }
    return task.deadline() != Timing.NEVER
        ? own
        : Math.max(
            own,
            Math.min(task.agedPriority(state.now(), state.settings()), Limits.MAX_PRIORITY - 1));
  }

  @Override
  public long plansFrom(Member member) {
    return Long.MIN_VALUE;
  }

  @Override
  public boolean plansAhead() {
    return true;
  }

  @Override
  public boolean countsTravel() {
    return true;
  }

  /** A heartbeat may repeat the worker's base, so only a new place says where it is. */
  @Override
  public WorkerEntry updated(WorkerEntry known, Shift shift, long time) {
    Place place = shift.spec().place();
    Place before = known.lastShift().spec().place();
    if (place == null && shift.lastStop() == null) {
      return known.withShift(shift.withLastStop(new Sighting(before, shift.start())));
    }
    return place == null || place.equals(before)
        ? known.withShift(shift)
        : known.withShift(shift).stoppedAt(place, time);
  }

  @Override
  public void storeStatus(Member member, WorkerEntry after, Runnable delay) {
    Place origin = member.origin();
    boolean moves =
        !state.waiting.isEmpty()
            && member.queue.lastPlace() == null
            && !Objects.equals(origin, after.place());
    Sighting before = member.entry().position();
    state.put(moves && after.plannedFrom() == null ? after.withPlannedFrom(origin) : after);
    Sighting seen = after.position();
    if (seen != null && !seen.equals(before)) {
      watch.see(member, seen);
    }
    delay.run();
    if (moves && hasStrayed(member)) {
      state.requestRound(member);
    }
  }

  @Override
  public boolean storeOffQueue(
      Member member, TaskEntry old, TaskEntry next, long time, Runnable startNext) {
    long wasFreeFrom = member.queue.freeFrom(state.now());
    Place wasOrigin = member.origin();
    boolean done = next.isWith(member.id());
    boolean dropsOut = !(done && member.queue.startsWith(old));
    if (dropsOut && !old.isInRecharge()) {
      detours.expose(member.queue.after(old));
    }
    boolean bearsOnStops = old.isStop() || member.shift().upkeep().battery() != null;
    boolean tookTime = bearsOnStops && (done || queues.hasStarted(old, time));
    state.put(next);
    if (tookTime) {
      stops.account(member, old, done, time);
    }
    if (done) {
      Place place = old.spec().place();
      state.put(member.entry().stoppedAt(place != null ? place : member.entry().place(), time));
    }
    startNext.run();
    // Real times never meet the plan to the second.
    boolean moved =
        member.forecast().learns()
            ? Math.abs(time - old.assignment().end()) > state.settings().strayMillis()
            : member.queue.freeFrom(state.now()) != wasFreeFrom;
    return dropsOut || moved || !Objects.equals(wasOrigin, member.origin());
  }

  @Override
  public void reported(Member member, TaskEntry task, long time, @Nullable Long startedAt) {
    watch.learn(member, task, time, startedAt);
  }

  /** With no position since the set-off, the worker is taken to have come as far as planned. */
  @Override
  public void calledOff(Member member, TaskEntry task, long time) {
    Holder holder = task.assignee();
    Sighting seen = member.entry().position();
    Place from = member.entry().place();
    Place to = task.spec().place();
    boolean unseen = seen == null || seen.time() <= holder.setOff();
    if (from != null
        && to != null
        && unseen
        && time > holder.setOff()
        && member.queue.startsWith(task)) {
      double share =
          (double) (time - holder.setOff()) / (double) Math.max(1, holder.slot().travelMillis());
      Place between = Sphere.between(from, to, share);
      state.put(
          member
              .entry()
              .stoppedAt(
                  state.settings().travel().joins(from, between)
                      ? between
                      : share < 0.5 ? from : to,
                  time));
    }
  }

  @Override
  public void review(Member member) {
    if (member.forecast().learns()) {
      watch.review(member);
    } else {
      // A few minutes matter little to a visit, and a campaign's routes take long to find again.
      queues.release(member, task -> task.visit() == null);
    }
  }

  @Override
  public void stopIsDue(Member member) {
    recalls.actOnTimer(member);
  }

  @Override
  public void shiftUpdated(Member member, Shift before) {
    recalls.afterUpdate(member, before);
  }

  @Override
  public void finishedLostTask(Member member, TaskEntry task, long time) {
    if (task.spec().place() != null && time >= member.shift().start()) {
      state.put(member.entry().stoppedAt(task.spec().place(), time));
    }
    state.requestRound(member);
  }

  @Override
  public void workerChanged(Member member) {
    if (!state.waiting.isEmpty() && member.entry().isOnline() && !member.entry().replan()) {
      state.put(member.entry().withReplan(true));
    }
  }

  @Override
  public void mend() {
    do {
      detours.mend();
      watch.catchUp();
      recalls.checkChanged();
    } while (detours.hasWork() || recalls.hasWork() || !state.unwatched.isEmpty());
  }

  /** A move shifts a route by no more than its own length. */
  private boolean hasStrayed(Member member) {
    Place from = member.entry().plannedFrom();
    return from == null
        || 1000L * state.settings().leg(member.spec(), from, member.origin())
            > state.settings().strayMillis()
        || !new Course(member, state.settings(), state.nextClose()).routeHolds();
  }
}
