package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Result;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A completion from any worker that has held a task counts, whoever holds it now and even if it has
 * expired, unless it is of work that a revision has since changed. The result of one that does not
 * count is kept as a late one.
 */
record CompletionHandler(ZoneState state, Queues queues, Silence silence) {
  Outcome handle(Input.TaskCompleted event) {
    TaskEntry task = state.taskWith(event.taskId(), event.workerId());
    Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return Rejections.neverHeld("completion", event.workerId(), event.taskId(), task);
    }
    Integer revision = event.revision();
    if (revision != null && revision > task.revision()) {
      return new Rejection(
          String.format(
              "expected a completion of task '%s' to echo at most its revision, %s, but it came"
                  + " with %s; send the revision of the TaskAssigned",
              task.id(), task.revision(), revision));
    }
    boolean blank =
        event.place() != null && Fixes.isBlank(event.place(), state.worker(event.workerId()));
    // A form sends the field that was left empty too.
    String text = "".equals(event.result()) ? null : event.result();
    boolean outdated = isOfOtherWork(task, holder, event);
    Result result =
        Result.of(text, blank ? null : event.place(), outdated ? null : task.spec().place());
    Work work = workOf(event, holder, result);
    Outcome outcome =
        outdated
            ? keepLate(work.asOutdated(), task, holder, Outcome.Ignored.OUTDATED)
            : task.status() == TaskEntry.Status.COMPLETED
                    || task.status() == TaskEntry.Status.CANCELLED
                ? addToEnded(work, task, holder)
                : count(event, work, task, holder);
    boolean isNews = !(outcome instanceof Rejection) && !Outcome.Ignored.REPEAT.equals(outcome);
    if (event.place() != null && !blank && isNews && state.members.get(event.workerId()) != null) {
      Outcome ofPosition =
          new StatusHandler(state, queues, silence)
              .handle(new Input.WorkerStatus(event.time(), event.workerId(), event.place(), null));
      return Outcome.APPLIED.equals(ofPosition) ? ofPosition : outcome;
    }
    return outcome;
  }

  private Outcome count(Input.TaskCompleted event, Work work, TaskEntry task, Holder holder) {
    // If another worker is taken to have done it, that reading stands.
    boolean isLate =
        task.status() == TaskEntry.Status.ASSUMED_COMPLETED
            && !task.isWith(event.workerId())
            && LateResults.isNew(work, task, holder);
    if (isLate && LateResults.isFull(task)) {
      return LateResults.tooMany(task);
    }
    long time = work.end();
    silence.hear(event.workerId(), time);
    // No work is done before its task is published, so such a date is a wrong clock's, as one in
    // the future is.
    boolean isChecked = task.status() == TaskEntry.Status.EXPIRED || task.visit() != null;
    time = isChecked && time < task.publishedAt() ? state.now() : time;
    Long startedAt = startedAt(event, time);
    TaskEntry reported =
        task.updating(
            holder
                .with()
                .stoppedAt(time)
                .startedAt(
                    startedAt != null && startedAt >= task.publishedAt()
                        ? startedAt
                        : holder.startedAt())
                .result(work.result())
                .build());
    if (task.status() == TaskEntry.Status.ASSUMED_COMPLETED) {
      queues.confirm(isLate ? LateResults.adding(reported, List.of(work)) : reported);
    } else {
      Member member = state.members.get(event.workerId());
      if (member != null) {
        state.mode().reported(member, task, time, startedAt);
        if (!task.isStop() && task.isAssigned() && task.isWith(member.id())) {
          queues.passStops(member, task, time);
        }
      }
      end(reported, holder.slot(), time);
    }
    return Outcome.APPLIED;
  }

  /** A reading that has no result yet takes this one. */
  private Outcome addToEnded(Work work, TaskEntry task, Holder holder) {
    if (!task.isWith(work.workerId())) {
      return keepLate(work, task, holder, Outcome.Ignored.TASK_ENDED);
    } else if (work.text() == null || (holder.result() != null && holder.result().text() != null)) {
      return keepLate(work, task, holder, Outcome.Ignored.REPEAT);
    }
    silence.hear(work.workerId(), work.end());
    state.put(task.updating(holder.withResult(work.result())));
    return Outcome.APPLIED;
  }

  private Outcome keepLate(Work late, TaskEntry task, Holder holder, Outcome otherwise) {
    boolean keeps = LateResults.isNew(late, task, holder);
    if (keeps && LateResults.isFull(task)) {
      return LateResults.tooMany(task);
    }
    boolean woke = silence.hear(late.workerId(), late.end());
    if (keeps) {
      state.put(LateResults.adding(requireNonNull(state.task(task.id())), List.of(late)));
    }
    return keeps || woke ? Outcome.APPLIED : otherwise;
  }

  private Work workOf(Input.TaskCompleted event, Holder holder, @Nullable Result result) {
    long end = Math.min(event.time(), state.now());
    long start = requireNonNullElse(startedAt(event, end), Math.min(end, holder.startedAt()));
    return new Work(event.workerId(), holder.slot().start(), start, end, result, false);
  }

  private static @Nullable Long startedAt(Input.TaskCompleted event, long end) {
    return event.startedAt() == null || event.startsTooLate()
        ? null
        : Long.valueOf(Math.min(end, event.startedAt()));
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
