package allocator.dispatch.handlers;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.schedule.Timing;

/**
 * A worker that lets a task time out may have a dead phone. It gets nothing until an event of its
 * own, dated later, comes.
 */
record Silence(ZoneState state, Queues queues) {
  /** Takes back the task that has timed out, and stops trusting its worker. */
  void timeOut(TaskEntry task) {
    Member member = state.member(task.assignment().workerId());
    queues.revoke(task, Revocation.TIMED_OUT, state.now());
    state.put(member.entry().withSilentSince(state.now()));
    queues.release(member);
  }

  /** Another grace has passed with no word, so the rest of its queue goes too. */
  void giveUpOn(Member member) {
    queues.revokeTasks(member, Revocation.TIMED_OUT);
  }

  /** Notes an event of the worker's own. Returns whether that ended a silence. */
  boolean hear(String workerId, long time) {
    WorkerEntry worker = state.worker(workerId);
    if (time <= worker.silentSince()) {
      return false;
    }
    state.put(worker.withSilentSince(Timing.NEVER));
    state.requestRound(state.member(workerId));
    return true;
  }
}
