package allocator.dispatch.handlers;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;

/**
 * A task goes back to wait, for any worker but this one. A completion that was only assumed is
 * undone.
 */
record DeclineHandler(ZoneState state, Queues queues, Silence silence) {
  Outcome handle(Input.TaskDeclined event) {
    TaskEntry task = state.taskWith(event.taskId(), event.workerId());
    Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return Rejections.neverHeld("decline", event.workerId(), event.taskId(), task);
    }
    long time = Math.min(event.time(), state.now());
    boolean woke = silence.hear(event.workerId(), time);
    boolean ofOtherWork = holder.told() == Holder.Told.OUTDATED || time < task.edits().toldAt();
    Outcome outcome =
        ofOtherWork
            ? Outcome.Ignored.OUTDATED
            : holder.declined() || wasTaken(event, task)
                ? Outcome.Ignored.REPEAT
                : decline(task, holder, time);
    return woke ? Outcome.APPLIED : outcome;
  }

  /**
   * A pin may have given the task back since, and a retry of the old decline must not undo that.
   */
  private static boolean wasTaken(Input.TaskDeclined event, TaskEntry task) {
    return task.history().stream()
        .anyMatch(
            past ->
                Revocation.DECLINED.name().equals(past.detail())
                    && event.workerId().equals(past.workerId())
                    && event.time() <= past.time());
  }

  private Outcome decline(TaskEntry task, Holder holder, long time) {
    if (task.status() != TaskEntry.Status.COMPLETED && task.isWith(holder.slot().workerId())) {

      queues.revoke(task, Revocation.DECLINED, time);
    } else if (task.status().hasEnded()) {
      return Outcome.Ignored.TASK_ENDED;
    } else if (task.tentative() != null
        && task.tentative().workerId().equals(holder.slot().workerId())) {
      state.put(task.heldBy(holder.withDeclined(true)).waiting(null));
      state.requestRound(state.member(holder.slot().workerId()));
    } else {
      state.put(task.heldBy(holder.withDeclined(true)));
      if (!task.readings().isEmpty()) {
        queues.replan(task);
      }
    }
    return Outcome.APPLIED;
  }
}
