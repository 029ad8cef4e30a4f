package allocator.dispatch.handlers;

import allocator.dispatch.entry.Breaks;
import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Eligibility;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Worker;
import allocator.schedule.Timing;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the assignments that a change of their shift has broken. */
public class Breaches {

  private final ZoneState state;
  private final Queues queues;

  public Breaches(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  void revoke(Member member) {
    // All are judged first, since a revocation lets the next task start.
    Map<TaskEntry, Revocation> broken = new LinkedHashMap<>();
    Place here = member.entry().place();
    Worker worker = Projection.worker(member.spec());
    for (TaskEntry task : member.queue.toList()) {
      here = task.spec().place() != null ? task.spec().place() : here;
      Revocation reason = task.isStop() ? null : ofEligibility(worker, task);
      reason = reason != null || task.isStop() ? reason : ofTime(member, worker, task, here);
      if (reason != null) {
        broken.put(task, reason);
      }
    }
    broken.forEach((task, reason) -> queues.revoke(task, reason, state.now()));
  }

  protected boolean mayGoOnOutOfReach(TaskEntry task) {
    return queues.hasStarted(task, state.now());
  }

  protected long latestEnd(Shift shift) {
    return shift.until() + Breaks.SLACK_MILLIS;
  }

  private @Nullable Revocation ofEligibility(Worker worker, TaskEntry entry) {
    Reason obstacle = Eligibility.obstacle(worker, Projection.needs(entry));
    boolean spared = obstacle == Reason.OUT_OF_REACH && mayGoOnOutOfReach(entry);
    return obstacle == null || spared ? null : Revocation.valueOf(obstacle.name());
  }

  private @Nullable Revocation ofTime(
      Member member, Worker worker, TaskEntry entry, @Nullable Place place) {
    Shift shift = member.shift();
    Slot slot = entry.assignment();

    if (slot.setOff() < shift.startsAt() && !queues.hasStarted(entry, state.now())) {
      return Revocation.SHIFT_SHORTENED;
    }
    long home =
        slot.end() + 1000L * state.settings().leg(shift.spec(), place, member.worker().endPlace());
    if (home <= shift.until()) {
      return null;
    }
    long until = latestEnd(shift);
    if (slot.phase() == Phase.INITIAL) {
      return home <= until ? null : Revocation.SHIFT_SHORTENED;
    }
    Policy policy = state.settings().policy();
    int idle = Timing.secondsBetween(slot.setOff(), until);
    long duration = (home - slot.setOff()) / 1000;
    if (duration > policy.longestExtension(worker.withMaxExtension(null), idle)) {
      return Revocation.SHIFT_SHORTENED;
    }
    boolean withdrawn =
        !queues.hasStarted(entry, state.now()) && !policy.isWilling(shift.possibility());
    return withdrawn || duration > policy.longestExtension(worker, idle)
        ? Revocation.EXTENSION_WITHDRAWN
        : null;
  }
}
