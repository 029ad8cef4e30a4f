package allocator.dispatch.handlers;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.ZoneState;
import org.jspecify.annotations.Nullable;

/** The first completion from any worker that has held a task ends it, whoever holds it now. */
final class CompletionHandler {
  private final ZoneState state;
  private final Queues queues;

  CompletionHandler(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  @Nullable Rejection handle(Input.TaskCompleted event) {
    TaskEntry task = state.task(event.taskId());
    TaskEntry.Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return Rejections.neverHeld("completion", event.workerId(), event.taskId(), task);
    }
    Slot planned = holder.slot();
    if (task.status().hasEnded()) {
      queues.confirm(task);
    } else {
      if (task.status() == TaskEntry.Status.ASSIGNED
          && !task.assignment().workerId().equals(event.workerId())) {
        queues.announce(task, Revocation.COMPLETED_ELSEWHERE);
      }
      queues.end(
          task,
          TaskEntry.Status.COMPLETED,
          new Slot(
              planned.workerId(),
              planned.phase(),
              Math.min(planned.start(), state.now),
              Math.min(planned.end(), state.now)));
    }
    return null;
  }
}
