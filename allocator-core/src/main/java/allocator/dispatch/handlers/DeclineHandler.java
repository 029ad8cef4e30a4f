package allocator.dispatch.handlers;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.ZoneState;
import org.jspecify.annotations.Nullable;

/** A task goes back to wait, for any worker but this one. */
final class DeclineHandler {
  private final ZoneState state;
  private final Queues queues;

  DeclineHandler(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  @Nullable Rejection handle(Input.TaskDeclined event) {
    TaskEntry task = state.task(event.taskId());
    TaskEntry.Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return Rejections.neverHeld("decline", event.workerId(), event.taskId(), task);
    }
    if (holder.declined()) {
      return null;
    }
    TaskEntry declined =
        task.heldBy(new TaskEntry.Holder(holder.slot(), true, holder.assumedBefore()));
    boolean holds =
        task.status() == TaskEntry.Status.ASSIGNED
            && task.assignment().workerId().equals(event.workerId());
    boolean inTime =
        state.settings.completion() == Settings.Completion.REPORTED
            || Math.min(event.time(), state.now) < holder.slot().end();
    if (holds || task.isAssumedFor(event.workerId())) {
      if (inTime) {
        queues.revoke(declined, Revocation.DECLINED);
      }
    } else if (!task.status().hasEnded()) {
      state.put(declined);
    }
    return null;
  }
}
