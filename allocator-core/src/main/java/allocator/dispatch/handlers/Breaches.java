package allocator.dispatch.handlers;

import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.OldRule;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.Shift;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.ZoneState;
import allocator.round.Eligibility;
import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Worker;
import allocator.schedule.Timing;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the assignments that a change of their shift has broken. */
final class Breaches {
  /**
   * A heartbeat gives whole seconds and takes time to send, so it moves the shift's end a little.
   */
  private static final long SLACK_MILLIS = 5_000;

  private final ZoneState state;
  private final Queues queues;

  Breaches(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  void revoke(Member member) {
    // All are judged first, since a revocation lets the next task start.
    Map<String, Revocation> broken = new LinkedHashMap<>();
    for (TaskEntry task : member.queue.toList()) {
      Revocation reason = ofEligibility(member.shift(), task);
      reason = reason != null ? reason : ofTime(member.shift(), task);
      if (reason != null) {
        broken.put(task.id(), reason);
      }
    }
    broken.forEach((taskId, reason) -> queues.revoke(taskId, reason, state.now));
  }

  private @Nullable Revocation ofEligibility(Shift shift, TaskEntry entry) {
    Reason obstacle = Eligibility.obstacle(shift.online().worker(), entry.task());
    boolean spared =
        obstacle == Reason.OUT_OF_REACH
            && queues.hasStarted(entry, state.now)
            && !state.keeps(OldRule.STARTED_WORK_MUST_STAY_IN_REACH);
    return obstacle == null || spared ? null : Revocation.valueOf(obstacle.name());
  }

  private @Nullable Revocation ofTime(Shift shift, TaskEntry entry) {
    Slot slot = entry.assignment();
    if (slot.end() <= shift.until()) {
      return null;
    }
    long until = shift.until() + (state.keeps(OldRule.UPDATES_HAVE_NO_SLACK) ? 0 : SLACK_MILLIS);
    if (slot.phase() == Phase.INITIAL) {
      return slot.end() <= until ? null : Revocation.SHIFT_SHORTENED;
    }
    Worker worker = shift.online().worker();
    Policy policy = state.settings.policy();
    int idle = Timing.secondsBetween(slot.start(), until);
    int duration = entry.task().durationSeconds();
    if (duration > policy.longestExtension(worker.withMaxExtension(null), idle)) {
      return Revocation.SHIFT_SHORTENED;
    }
    boolean withdrawn =
        !queues.hasStarted(entry, state.now) && !policy.isWilling(shift.possibility());
    return withdrawn || duration > policy.longestExtension(worker, idle)
        ? Revocation.EXTENSION_WITHDRAWN
        : null;
  }
}
