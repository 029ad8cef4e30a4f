package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
import allocator.schedule.Timing;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Moves tasks into and out of workers' queues, and says so to subscribers. */
public final class Queues {
  private final ZoneState state;

  public Queues(ZoneState state) {
    this.state = state;
  }

  /** Appends a waiting task to the worker's queue. */
  public void assign(TaskEntry task, Member member, Phase phase) {
    long start = member.freeFrom(state.now);
    Slot slot = new Slot(member.entry.id(), phase, start, Timing.end(start, task.task()));
    state.put(task.assigned(slot));
    watchHorizon(member);
    state.decide(
        stamp -> new Output.TaskAssigned(stamp, task.id(), slot, start - task.publishedAt()));
  }

  /** Takes back an assignment, or an assumed completion. The task waits again. */
  public void revoke(TaskEntry task, Revocation reason) {
    announce(task, reason);
    replace(task, task.waiting(null));
    state.requestRound();
  }

  public void announce(TaskEntry task, Revocation reason) {
    state.decide(
        stamp ->
            new Output.AssignmentRevoked(stamp, task.id(), task.assignment().workerId(), reason));
  }

  /** Ends a live task, with the slot in which it was done if it was. */
  public void end(TaskEntry task, TaskEntry.Status status, @Nullable Slot slot) {
    replace(task, task.ended(status, slot, state.forgetAt()));
  }

  public void assumeComplete(TaskEntry task) {
    Slot slot = task.assignment();
    Member member = state.member(slot.workerId());
    end(
        task.heldBy(new TaskEntry.Holder(slot, false, member.shift().lastAssumed())),
        TaskEntry.Status.ASSUMED_COMPLETED,
        slot);
    state.put(member, member.shift().withLastAssumed(task.id()));
  }

  /** Makes an assumed completion final, so that no late offline or decline brings the task back. */
  public void confirm(TaskEntry task) {
    if (task.status() == TaskEntry.Status.ASSUMED_COMPLETED) {
      state.put(task.ended(TaskEntry.Status.COMPLETED, task.slot(), task.forgetAt()));
    }
  }

  /**
   * While a zone catches up its timers are held, so a queue may hold tasks that were over before an
   * event's own time. They must not be revoked by it.
   */
  public void settle(Member member, long time) {
    while (state.settings.completion() == Settings.Completion.ASSUMED
        && !member.queue.isEmpty()
        && member.queue.firstKey() <= time) {
      assumeComplete(requireNonNull(state.assigned.get(member.queue.firstEntry().getValue())));
    }
  }

  /** Keeps the stored time at which the end of the worker's queue comes within the horizon. */
  public void watchHorizon(Member member) {
    if (!member.entry.isOnline()) {
      return;
    }
    Shift shift = member.shift();
    Duration horizon = state.settings.horizon();
    boolean beyond =
        horizon != null
            && !state.settings.isWithinHorizon(member.freeFrom(state.now), state.now)
            && member.queueEnd < shift.until();
    long due = horizon != null && beyond ? member.queueEnd - horizon.toMillis() : Timing.NEVER;
    if (shift.horizonDue() <= state.now) {
      state.requestRound();
    }
    if (due != shift.horizonDue()) {
      state.put(member, shift.withHorizonDue(due));
    }
  }

  private void replace(TaskEntry old, TaskEntry next) {
    if (old.status() != TaskEntry.Status.ASSIGNED) {
      state.put(next);
      return;
    }
    Member member = state.member(old.assignment().workerId());
    long wasFreeFrom = member.freeFrom(state.now);
    state.put(next);
    if (member.freeFrom(state.now) < wasFreeFrom) {
      state.requestRound();
    }
    watchHorizon(member);
  }
}
