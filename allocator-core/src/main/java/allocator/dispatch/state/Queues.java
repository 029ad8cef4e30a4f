package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.TaskEntry.Status;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.round.Reason;
import allocator.schedule.Timing;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Moves tasks into and out of workers' queues, and says so to subscribers. Where a method takes a
 * time, it is when the worker let go of the task, which its own event may date before now.
 */
public final class Queues {
  /** After any other revocation, nothing says that the worker ever set off. */
  private static final Set<Revocation> CALLED_OFF =
      Set.of(Revocation.CANCELLED, Revocation.REVISED, Revocation.COMPLETED_ELSEWHERE);

  private final ZoneState state;

  public Queues(ZoneState state) {
    this.state = state;
  }

  /** Puts a waiting task in a worker's queue. */
  public void assign(TaskEntry entry, Slot slot) {
    state.put(entry.assigned(slot));
    watchHorizon(state.member(slot.workerId()));
    announce(entry, slot);
  }

  /**
   * Stores a task whose payload has changed, and tells its workers by revoking and assigning it
   * again. It never leaves their queues, so nothing else about them moves.
   */
  public void renew(TaskEntry whole) {
    TaskEntry renewed = whole;
    for (TaskEntry part : Readings.assignedParts(whole)) {
      String workerId = part.assignment().workerId();
      state.decide(
          stamp -> new Output.AssignmentRevoked(stamp, part.id(), workerId, Revocation.REVISED));
      announce(part, part.assignment());
      state.chronicle.noteRenewal(workerId, state.now);
      renewed = renewed.updating(part.assignee().toldAgain());
    }
    state.put(renewed);
  }

  private void announce(TaskEntry entry, Slot slot) {
    state.decide(
        stamp ->
            new Output.TaskAssigned(
                stamp,
                entry.spec(),
                slot,
                slot.start() - entry.opensAt(),
                entry.seriesId(),
                entry.stopKind()));
  }

  /** Notes that the routes on which this task's readings are planned need another look. */
  public void replan(TaskEntry whole) {
    Readings.parts(whole).forEach(this::replanRouteOf);
    state.requestRound();
  }

  /** Puts the worker's tentative tasks back in the pool. */
  public void release(Member member) {
    release(member, task -> true);
  }

  /** The same for those that pass the test. */
  public void release(Member member, Predicate<TaskEntry> test) {
    for (TaskEntry task : member.route.stream().filter(test).toList()) {
      state.put(task.waiting(null));
      state.requestRound();
    }
  }

  /** Takes back an assignment, or an assumed completion. A task waits again, and a stop ends. */
  public void revoke(TaskEntry entry, Revocation reason, long time) {
    if (entry.isStop()) {
      withdraw(state.current(entry), reason, time);
    } else {
      waitAgain(takeBack(state.current(entry), reason, time), time);
    }
  }

  /** Takes back all of a worker's queue but its stops. */
  public void revokeTasks(Member member, Revocation reason) {
    member.queue.toList().stream()
        .filter(task -> !task.isStop())
        .forEach(task -> revoke(task, reason, state.now));
  }

  /** A recharge takes the breaks within it along, so its caller may find those gone. */
  private void withdraw(TaskEntry stop, Revocation reason, long time) {
    if (!stop.isAssigned()) {
      return;
    }
    TaskEntry next = state.member(stop.assignment().workerId()).queue.after(stop);
    if (next != null && next.isInRecharge()) {
      withdraw(next, reason, time);
    }
    end(takeBack(stop, reason, time), Status.CANCELLED, null, time);
  }

  /**
   * Takes back a task that its worker declines. After a {@code failed} visit it may get the task
   * again.
   */
  public void decline(TaskEntry entry, @Nullable String words, boolean failed, long time) {
    TaskEntry task = state.current(entry);
    if (failed && task.isAssigned()) {
      state.mode().calledOff(state.member(task.assignment().workerId()), task, time);
    }
    task = takeBack(task, Revocation.DECLINED, time);
    state.noteDecline(task.assignment().workerId(), words);
    waitAgain(failed ? task.updating(task.assignee().withDeclined(false)) : task, time);
  }

  private void waitAgain(TaskEntry task, long time) {
    replace(task, task.waiting(null).withWaitingSince(state.now), time);
    state.requestRound();
  }

  /** Cancels a task, or those of its readings that pass the test and are live. */
  public void cancel(TaskEntry whole, Predicate<TaskEntry> test) {
    for (TaskEntry part : Readings.parts(whole)) {
      if (!part.status().hasEnded() && test.test(part)) {
        end(
            part.isAssigned() ? takeBack(part, Revocation.CANCELLED, state.now) : part,
            Status.CANCELLED,
            null,
            state.now);
      }
    }
  }

  /**
   * Tells the worker to drop the task. Returns its entry with that noted, for the caller to store.
   */
  public TaskEntry takeBack(TaskEntry task, Revocation reason, long time) {
    Holder holder = task.assignee();
    if (CALLED_OFF.contains(reason) && task.isAssigned()) {
      state.mode().calledOff(state.member(holder.slot().workerId()), task, time);
    }
    state.decide(
        stamp ->
            new Output.AssignmentRevoked(
                stamp, task.id(), holder.slot().workerId(), reason, task.isStop()));
    if (reason == Revocation.DECLINED) {
      return task.heldBy(holder.withDeclined(true));
    } else if (reason == Revocation.TIMED_OUT) {
      return task.updating(holder.withTimedOut(true));
    }
    long stopped = state.settings.waitsForReports() ? time : Math.min(time, holder.slot().end());
    return hasStarted(task, time) ? task.updating(holder.withStoppedAt(stopped)) : task;
  }

  /** Ends a live task, with the slot in which it was done if it was. */
  public void end(TaskEntry task, Status status, @Nullable Slot slot, long time) {
    replace(task, task.ended(status, slot, state.forgetAt()), time);
    if (task.reading() > 0) {
      conclude(task.id());
    }
  }

  /**
   * Ends a task that waits, or some waiting readings of one. With no reason, its predecessor has
   * ended.
   */
  public void expire(List<TaskEntry> parts, @Nullable Reason reason) {
    if (parts.get(0).reading() == 0) {
      state.decide(stamp -> new Output.TaskExpired(stamp, parts.get(0).id(), reason));
    }
    state.putReadings(
        parts.stream()
            .map(part -> part.waiting(reason).ended(Status.EXPIRED, null, state.forgetAt()))
            .toList());
    parts.forEach(this::replanRouteOf);
    if (parts.get(0).reading() > 0) {
      conclude(parts.get(0).id());
    }
  }

  /**
   * After a reading has ended: once enough are in, the others are called off, and a task that fell
   * short expires.
   */
  public void conclude(String taskId) {
    TaskEntry whole = requireNonNull(state.task(taskId));
    if (whole.status() == Status.EXPIRED) {
      state.decide(stamp -> new Output.TaskExpired(stamp, taskId, whole.reason()));
    } else if (whole.isAssigned() && Readings.made(whole) >= whole.readingsAsked()) {
      Readings.assignedParts(whole)
          .forEach(part -> revoke(part, Revocation.COMPLETED_ELSEWHERE, state.now));
      // Subscribers have been told that it is over, so no late decline may bring it back.
      confirm(requireNonNull(state.task(taskId)));
    }
  }

  public void assumeComplete(TaskEntry task) {
    Slot slot = task.assignment();
    Member member = state.member(slot.workerId());
    if (task.isStop()) {
      // No one is told of its end, so no late event has anything to undo.
      end(task, Status.COMPLETED, slot, member.dueEnd);
      return;
    }
    end(
        task.heldBy(task.assignee().withAssumedBefore(member.shift().lastAssumed())),
        Status.ASSUMED_COMPLETED,
        slot,
        member.dueEnd);
    state.put(member, member.shift().withLastAssumed(task.id()));
  }

  /** A worker that reports a task has made the stops before it, whether or not it said so. */
  public void passStops(Member member, TaskEntry task, long time) {
    while (member.isAtAStop() && member.firstEnd < task.assignment().end()) {
      TaskEntry stop = requireNonNull(member.queue.head());
      end(stop, Status.COMPLETED, stop.assignment(), Math.min(time, stop.assignment().end()));
    }
  }

  /** Makes an assumed completion final, so that no late offline or decline brings the task back. */
  public void confirm(TaskEntry task) {
    state.put(task.withStatus(Status.COMPLETED));
  }

  /**
   * While a zone catches up its timers are held, so a queue may hold tasks that were over before an
   * event's own time. They must not be revoked by it.
   */
  public void settle(Member member, long time) {
    while (!state.settings.waitsForReports() && member.dueEnd <= time) {
      assumeComplete(requireNonNull(member.queue.head()));
    }
  }

  /** The same for each worker that has this task. Returns the task as it then is. */
  public TaskEntry settle(TaskEntry whole, long time) {
    for (TaskEntry part : Readings.assignedParts(whole)) {
      settle(state.member(part.assignment().workerId()), time);
    }
    return state.current(whole);
  }

  /**
   * Whether the worker has set off for this task by then. Behind a task not yet reported, it is
   * not.
   */
  public boolean hasStarted(TaskEntry task, long time) {
    Holder holder = task.assignee();
    boolean blocked =
        task.isAssigned()
            && state.followsReports()
            && state.member(holder.slot().workerId()).firstEnd < holder.slot().end();
    return !blocked && holder.setOff() <= time;
  }

  /** Notes that the worker was busy until then, which may delay the head of its queue. */
  public void busyUntil(Member member, long time) {
    TaskEntry head = member.queue.head();
    if (head != null
        && !head.isInRecharge()
        && state.followsReports()
        && time > head.assignee().setOff()) {
      state.put(
          head.updating(head.assignee().withStartedAt(time + head.assignment().travelMillis())));
      watchHorizon(member);
    }
  }

  /**
   * Keeps the stored time at which more of the worker's free time comes within the horizon, or at
   * which fill mode stops holding it back.
   */
  public void watchHorizon(Member member) {
    if (!member.entry.isOnline()) {
      return;
    }
    Shift shift = member.shift();
    long due = horizonDue(member);
    if (due != shift.horizonDue()) {
      state.put(member, shift.withHorizonDue(due));
    }
    if (shift.horizonDue() <= state.now) {
      state.requestRound();
    }
  }

  private long horizonDue(Member member) {
    long ready = state.mode().plansFrom(member);
    if (ready > state.now) {
      return ready < member.until ? ready : Timing.NEVER;
    }
    Duration horizon = state.settings.horizon();
    long free = member.queue.freeFrom(state.now);
    if (horizon == null || state.settings.isWithinHorizon(free, state.now)) {
      return Timing.NEVER;
    }
    if (state.spareMillis(member) > 0) {
      for (WorkQueue.Hole hole : member.queue.holes(state.now)) {
        if (!state.settings.isWithinHorizon(hole.start(), state.now)) {
          return hole.start() - horizon.toMillis();
        }
      }
    }
    return free < member.until ? free - horizon.toMillis() : Timing.NEVER;
  }

  private void replanRouteOf(TaskEntry task) {
    if (task.tentative() != null) {
      state.requestRound(state.member(task.tentative().workerId()));
    }
  }

  private void replace(TaskEntry old, TaskEntry next, long time) {
    if (!old.isAssigned()) {
      state.put(next);
      replanRouteOf(old);
      return;
    }
    Member member = state.member(old.assignment().workerId());
    long wasSpare = state.spareMillis(member);
    boolean wasLate = state.isLate(member, state.now);
    Runnable startNext =
        member.queue.startsWith(old)
            ? () -> busyUntil(member, Math.max(time, Math.min(old.assignee().setOff(), state.now)))
            : () -> {};
    boolean changesPlan = state.mode().storeOffQueue(member, old, next, time, startNext);
    long spare = state.spareMillis(member);
    boolean opensHole = spare > wasSpare && state.hasWaitingWithin(spare);
    if (changesPlan || opensHole || (wasLate && !state.isLate(member, state.now))) {
      state.requestRound(member);
    }
    watchHorizon(member);
  }
}
