package allocator.dispatch.handlers;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.schedule.Timing;
import java.util.ArrayDeque;
import java.util.Deque;

/** A shift ends, and what its worker had not done by then waits again. */
record OfflineHandler(ZoneState state, Silence silence, Queues queues) {
  Outcome handle(Input.WorkerOffline event) {
    WorkerEntry known = state.worker(event.key());
    long time = Math.min(event.time(), state.now());
    WorkerEntry.Offline last = known.offline();
    Shift shift = known.shift();
    if (last != null && event.time() == last.statedTime()) {
      return Outcome.Ignored.REPEAT;
    }
    if ((last != null && time < last.time()) || (shift != null && time < shift.updatedAt())) {
      return Outcome.Ignored.OUTDATED;
    }
    if (shift == null && state.isOneTooMany(known)) {
      return Rejections.tooManyWorkers(known);
    }
    boolean early = shift == null || shift.left() || time > shift.endedAt();
    if (shift != null && !shift.left()) {
      Member member = state.member(known.id());
      queues.settle(member, time);
      assumedAfter(member, time)
          .forEach(task -> queues.revoke(task, Revocation.WORKER_OFFLINE, time));
      member.queue.toList().forEach(task -> queues.revoke(task, Revocation.WORKER_OFFLINE, time));
      queues.release(member);
      shift = member.shift().ended(time, true);
    }
    state.put(
        known
            .forgettingStatus(time)
            .withShift(shift)
            .withOffline(new WorkerEntry.Offline(event.time(), time, early)));
    silence.hear(known.id(), time);
    return Outcome.APPLIED;
  }

  /** Returns the tasks assumed complete in this shift after {@code time}, earliest first. */
  private Deque<TaskEntry> assumedAfter(Member member, long time) {
    Deque<TaskEntry> tasks = new ArrayDeque<>();
    long later = Timing.NEVER;
    for (String id = member.shift().lastAssumed(); id != null; ) {
      TaskEntry task = state.taskWith(id, member.id());
      Holder holder = task == null ? null : task.holder(member.id());
      // Ends only fall along the chain. One that does not is a forgotten id, used again.
      if (task == null
          || holder == null
          || holder.slot().end() <= time
          || holder.slot().end() >= later) {
        break;
      }
      if (task.isAssumedFor(member.id())) {
        tasks.addFirst(task);
      }
      later = holder.slot().end();
      id = holder.assumedBefore();
    }
    return tasks;
  }
}
