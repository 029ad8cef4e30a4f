package allocator.dispatch.handlers;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;

/**
 * A completion from any worker that has held a task counts, whoever holds it now and even if it has
 * expired, unless it is of work that a revision has since changed.
 */
record CompletionHandler(ZoneState state, Queues queues, Silence silence) {
  Outcome handle(Input.TaskCompleted event) {
    TaskEntry task = state.taskWith(event.taskId(), event.workerId());
    Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return Rejections.neverHeld("completion", event.workerId(), event.taskId(), task);
    }
    long time = Math.min(event.time(), state.now());
    Integer revision = event.revision();
    if (revision != null && revision > task.revision()) {
      return new Rejection(
          String.format(
              "expected a completion of task '%s' to echo at most its revision, %s, but it came"
                  + " with %s; send the revision of the TaskAssigned",
              task.id(), task.revision(), revision));
    }
    boolean woke = silence.hear(event.workerId(), time);
    if (isOfOtherWork(task, holder, event)) {
      return woke ? Outcome.APPLIED : Outcome.Ignored.OUTDATED;
    }
    boolean expired = task.status() == TaskEntry.Status.EXPIRED;
    // No work is done before its task is published, so such a date is a wrong clock's, as one in
    // the future is.
    time = expired && time < task.publishedAt() ? state.now() : time;
    Long startedAt =
        event.startedAt() == null || event.startsTooLate()
            ? null
            : Long.valueOf(Math.min(time, event.startedAt()));
    TaskEntry reported =
        task.updating(
            holder
                .withStoppedAt(time)
                .withStartedAt(
                    startedAt != null && startedAt >= task.publishedAt()
                        ? startedAt
                        : holder.startedAt()));
    if (task.status() == TaskEntry.Status.ASSUMED_COMPLETED) {
      queues.confirm(reported);
    } else if (!task.status().hasEnded() || expired) {
      Member member = state.members.get(event.workerId());
      if (member != null) {
        state.mode().reported(member, task, time, startedAt);
      }
      end(reported, holder.slot(), time);
    } else if (!woke) {
      return task.isWith(event.workerId()) ? Outcome.Ignored.REPEAT : Outcome.Ignored.TASK_ENDED;
    }
    return Outcome.APPLIED;
  }

  /** Of a worker that was told two contents, only an echo or the time can say which it did. */
  private static boolean isOfOtherWork(TaskEntry task, Holder holder, Input.TaskCompleted event) {
    Integer revision = event.revision();
    return holder.told() == Holder.Told.OUTDATED
        || (revision != null
            ? revision < task.edits().toldRevision()
            : holder.told() == Holder.Told.BOTH && event.time() < holder.slot().start());
  }

  private void end(TaskEntry task, Slot planned, long time) {
    Slot done =
        planned.withTimes(
            Math.min(planned.start(), state.now()), Math.min(planned.end(), state.now()));
    if (task.isWith(planned.workerId())) {
      queues.end(task, TaskEntry.Status.COMPLETED, done, time);
      return;
    }
    if (task.readings().isEmpty()) {
      boolean elsewhere = task.isAssigned();
      queues.end(
          elsewhere
              ? queues.takeBack(task, Revocation.COMPLETED_ELSEWHERE, state.now())
              : task.status().hasEnded() ? task.withReason(null) : task,
          TaskEntry.Status.COMPLETED,
          done,
          state.now());
    } else if (task.status().hasEnded()) {
      // Its readings say how it has ended now. Its expiry is not announced again.
      state.put(Readings.withMade(task, done).withStatus(TaskEntry.Status.WAITING));
    } else {
      state.put(Readings.withMade(task, done));
      queues.replan(task);
      queues.conclude(task.id());
    }
    // It went on with a task that it had lost, so what came after that could not start.
    Member member = state.members.get(planned.workerId());
    TaskEntry next = member == null ? null : member.queue.head();
    if (member != null && next != null && planned.start() < next.assignment().start()) {
      queues.busyUntil(member, time);
    }
    if (member != null && member.entry().isOnline()) {
      state.mode().finishedLostTask(member, task, time);
    }
  }
}
