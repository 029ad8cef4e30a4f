package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;

/** A task ends, even one whose publish is still on its way. */
record CancelHandler(ZoneState state, Queues queues) {
  Outcome handle(Input.TaskCancelled event) {
    TaskEntry known = state.task(event.taskId());
    if (known == null) {
      state.put(
          dated(TaskEntry.first(event.taskId(), null, state.now()), event)
              .ended(TaskEntry.Status.CANCELLED, null, state.forgetAt()));
      return Outcome.APPLIED;
    }
    if (known.isStop()) {
      return Rejections.ofStop("cancel", known);
    }
    if (known.revision() > 0 && event.time() < requireNonNull(known.published()).time()) {
      return Outcome.Ignored.OUTDATED;
    }
    TaskEntry task = queues.settle(known, Math.min(event.time(), state.now()));
    TaskEntry dated = dated(task, event);
    if (task.status() == TaskEntry.Status.ASSUMED_COMPLETED) {
      queues.confirm(dated);
    } else if (task.status().hasEnded()) {
      if (!dated.equals(task)) {
        state.put(dated);
      }
      return task.status() == TaskEntry.Status.CANCELLED
          ? Outcome.Ignored.REPEAT
          : Outcome.Ignored.TASK_ENDED;
    } else {
      if (!task.readings().isEmpty()) {
        state.put(dated);
      }
      queues.cancel(dated, part -> true);
    }
    return Outcome.APPLIED;
  }

  /** A revision that is still on its way must know whether it is the later of the two. */
  private static TaskEntry dated(TaskEntry task, Input.TaskCancelled event) {
    return task.withEdits(task.edits().cancelled(event.time()));
  }
}
