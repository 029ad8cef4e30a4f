package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.ZoneState;

/** A task ends, even one whose publish is still on its way. */
final class CancelHandler {
  private final ZoneState state;
  private final Queues queues;

  CancelHandler(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  Outcome handle(Input.TaskCancelled event) {
    TaskEntry known = state.task(event.taskId());
    if (known == null) {
      state.put(
          TaskEntry.first(event.taskId(), null, state.now)
              .ended(TaskEntry.Status.CANCELLED, null, state.forgetAt()));
      return Outcome.APPLIED;
    }
    if (known.status() == TaskEntry.Status.ASSIGNED) {
      queues.settle(state.member(known.assignment().workerId()), Math.min(event.time(), state.now));
    }
    TaskEntry task = requireNonNull(state.task(event.taskId()));
    switch (task.status()) {
      case WAITING -> queues.end(task, TaskEntry.Status.CANCELLED, null, state.now);
      case ASSIGNED ->
          queues.end(
              queues.takeBack(task, Revocation.CANCELLED, state.now),
              TaskEntry.Status.CANCELLED,
              null,
              state.now);
      case ASSUMED_COMPLETED -> queues.confirm(task);
      case CANCELLED -> {
        return Outcome.Ignored.REPEAT;
      }
      case COMPLETED, EXPIRED -> {
        return Outcome.Ignored.TASK_ENDED;
      }
    }
    return Outcome.APPLIED;
  }
}
