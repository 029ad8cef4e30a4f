package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;

/**
 * A task goes back to wait, for any worker but this one. A completion that was only assumed is
 * undone. After a failed visit the task waits from its retry, for this worker too.
 */
record DeclineHandler(ZoneState state, Queues queues, Silence silence) {
  Outcome handle(Input.TaskDeclined event) {
    TaskEntry task = state.taskWith(event.taskId(), event.workerId());
    Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return Rejections.neverHeld("decline", event.workerId(), event.taskId(), task);
    } else if (task.isStop()) {
      return Rejections.ofStop("decline", task);
    }
    long time = Math.min(event.time(), state.now());
    Rejection tooFar = Rejections.ifTooFarAhead("retryAt", event.retryAt(), event.workerId(), time);
    if (tooFar != null) {
      return tooFar;
    }
    boolean woke = silence.hear(event.workerId(), time);
    boolean ofOtherWork = holder.told() == Holder.Told.OUTDATED || time < task.edits().toldAt();
    Outcome outcome =
        ofOtherWork
            ? Outcome.Ignored.OUTDATED
            : holder.declined() || wasTaken(event, task)
                ? Outcome.Ignored.REPEAT
                : decline(event, task, holder, time);
    return woke ? Outcome.APPLIED : outcome;
  }

  /**
   * A pin may have given the task back since, and a retry of the old decline must not undo that.
   */
  private static boolean wasTaken(Input.TaskDeclined event, TaskEntry task) {
    boolean retried =
        event.retryAt() != null
            && event.retryAt() == task.retryAt()
            && !task.isWith(event.workerId());
    return retried
        || task.history().stream()
            .anyMatch(
                past ->
                    Revocation.DECLINED.name().equals(past.detail())
                        && event.workerId().equals(past.workerId())
                        && event.time() <= past.time());
  }

  private Outcome decline(Input.TaskDeclined event, TaskEntry task, Holder holder, long time) {
    boolean holds = task.status() != TaskEntry.Status.COMPLETED && task.isWith(event.workerId());
    if (!holds && task.status().hasEnded()) {
      return Outcome.Ignored.TASK_ENDED;
    }
    Long retryAt = event.retryAt();
    if (!holds && (retryAt != null || event.reason() != null)) {
      state.noteDecline(event.workerId(), event.reason());
    }
    if (retryAt != null) {
      TaskEntry whole = requireNonNull(state.task(task.id()));
      state.put(whole.withRetryAt(retryAt).updating(holder.withTimedOut(false)));
      queues.replan(whole);
    }
    if (holds) {
      queues.decline(task, event.reason(), retryAt != null, time);
    } else if (retryAt == null) {
      bar(task, holder);
    }
    return Outcome.APPLIED;
  }

  /** It had lost the task already, and must not get it back. */
  private void bar(TaskEntry task, Holder holder) {
    if (task.tentative() != null && task.tentative().workerId().equals(holder.slot().workerId())) {
      state.put(task.heldBy(holder.withDeclined(true)).waiting(null));
      state.requestRound(state.member(holder.slot().workerId()));
    } else {
      state.put(task.heldBy(holder.withDeclined(true)));
      if (!task.readings().isEmpty()) {
        queues.replan(task);
      }
    }
  }
}
