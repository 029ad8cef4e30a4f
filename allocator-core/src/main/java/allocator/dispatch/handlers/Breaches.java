package allocator.dispatch.handlers;

import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.Shift;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.ZoneState;
import allocator.round.Eligibility;
import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/** Finds the assignments that a change of their shift has broken. */
final class Breaches {
  private final ZoneState state;
  private final Queues queues;

  Breaches(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  void revoke(Member member) {
    for (TaskEntry task : state.queueOf(member)) {
      Revocation reason = breach(member.shift(), task);
      if (reason != null) {
        queues.revoke(task, reason);
      }
    }
  }

  /** Returns the rule that the assignment breaks under the shift as it now is, if any. */
  private @Nullable Revocation breach(Shift shift, TaskEntry entry) {
    Worker worker = shift.online().worker();
    Task task = entry.task();
    Slot slot = entry.assignment();
    Reason obstacle = Eligibility.obstacle(worker, task);
    if (obstacle != null) {
      return Revocation.valueOf(obstacle.name());
    }
    if (slot.end() <= shift.until()) {
      return null;
    }
    Policy policy = state.settings.policy();
    int idle = shift.secondsLeft(slot.start());
    if (slot.phase() == Phase.INITIAL
        || task.durationSeconds() > policy.longestExtension(worker.withMaxExtension(null), idle)) {
      return Revocation.SHIFT_SHORTENED;
    }
    boolean withdrawn = slot.start() > state.now && !policy.isWilling(shift.possibility());
    return withdrawn || task.durationSeconds() > policy.longestExtension(worker, idle)
        ? Revocation.EXTENSION_WITHDRAWN
        : null;
  }
}
