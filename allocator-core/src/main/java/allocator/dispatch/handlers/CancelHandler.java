package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Input;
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

  void handle(Input.TaskCancelled event) {
    TaskEntry task = state.task(event.taskId());
    if (task == null) {
      state.put(
          TaskEntry.first(event.taskId(), null, state.now)
              .ended(TaskEntry.Status.CANCELLED, null, state.forgetAt()));
      return;
    }
    if (task.status() == TaskEntry.Status.ASSIGNED) {
      queues.settle(state.member(task.assignment().workerId()), Math.min(event.time(), state.now));
    }
    if (state.assigned.containsKey(task.id())) {
      queues.announce(task, Revocation.CANCELLED);
    }
    if (state.liveTask(task.id()) != null) {
      queues.end(task, TaskEntry.Status.CANCELLED, null);
    } else {
      queues.confirm(requireNonNull(state.task(task.id())));
    }
  }
}
