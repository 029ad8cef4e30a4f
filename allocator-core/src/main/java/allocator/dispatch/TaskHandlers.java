package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.round.Task;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What each event about a task does. A handler returns a rejection before it changes anything. */
final class TaskHandlers {
  private final ZoneState state;
  private final Queues queues;

  TaskHandlers(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  @Nullable Rejection publish(Input.TaskPublished event) {
    String id = event.task().id();
    TaskEntry known = state.task(id);
    if (known == null) {
      if (state.waiting.size() >= Zone.MAX_WAITING_TASKS) {
        return new Rejection(
            "expected at most "
                + Zone.MAX_WAITING_TASKS
                + " waiting tasks in a zone, but task '"
                + id
                + "' would be one more; publish it again later, or split the zone");
      }
      state.put(
          new TaskEntry(
              id, event, state.now, TaskEntry.Status.WAITING, null, null, List.of(), Zone.NEVER));
      state.requestRound();
      return null;
    }
    Input.TaskPublished first = known.published();
    if (first == null) {
      // Its cancel came first, and wins.
      state.put(
          new TaskEntry(
              id, event, state.now, known.status(), null, null, List.of(), known.forgetAt()));
    } else if (!first.task().equals(event.task())
        || !Objects.equals(first.deadline(), event.deadline())) {
      return new Rejection(
          "expected task '"
              + id
              + "' to repeat its first publish ("
              + describe(first)
              + "), but it came with "
              + describe(event)
              + "; give a new task a new id");
    }
    return null;
  }

  void cancel(Input.TaskCancelled event) {
    TaskEntry task = state.task(event.taskId());
    if (task == null) {
      state.put(
          new TaskEntry(
              event.taskId(),
              null,
              state.now,
              TaskEntry.Status.CANCELLED,
              null,
              null,
              List.of(),
              state.forgetAt()));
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
      confirm(requireNonNull(state.task(task.id())));
    }
  }

  /** Makes an assumed completion final, so that no late offline or decline brings the task back. */
  private void confirm(TaskEntry task) {
    if (task.status() == TaskEntry.Status.ASSUMED_COMPLETED) {
      state.put(task.ended(TaskEntry.Status.COMPLETED, task.slot(), task.forgetAt()));
    }
  }

  /** The first completion from any worker that has held the task ends it, whoever holds it now. */
  @Nullable Rejection complete(Input.TaskCompleted event) {
    TaskEntry task = state.task(event.taskId());
    TaskEntry.Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return neverHeld("completion", event.workerId(), event.taskId(), task);
    }
    Slot planned = holder.slot();
    if (task.status().hasEnded()) {
      confirm(task);
    } else {
      if (task.status() == TaskEntry.Status.ASSIGNED
          && !task.assignment().workerId().equals(event.workerId())) {
        queues.announce(task, Revocation.COMPLETED_ELSEWHERE);
      }
      queues.end(
          task,
          TaskEntry.Status.COMPLETED,
          new Slot(
              planned.workerId(),
              planned.phase(),
              Math.min(planned.start(), state.now),
              Math.min(planned.end(), state.now)));
    }
    return null;
  }

  @Nullable Rejection decline(Input.TaskDeclined event) {
    TaskEntry task = state.task(event.taskId());
    TaskEntry.Holder holder = task == null ? null : task.holder(event.workerId());
    if (task == null || holder == null) {
      return neverHeld("decline", event.workerId(), event.taskId(), task);
    }
    if (holder.declined()) {
      return null;
    }
    TaskEntry declined =
        task.with(new TaskEntry.Holder(holder.slot(), true, holder.assumedBefore()));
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

  private static Rejection neverHeld(
      String kind, String workerId, String taskId, @Nullable TaskEntry task) {
    return new Rejection(
        "expected a "
            + kind
            + " of task '"
            + taskId
            + "' from a worker that has held it, but "
            + (task == null
                ? "this zone knows no such task (from worker '"
                    + workerId
                    + "'); check the id and the zone"
                : "worker '" + workerId + "' never has"));
  }

  private static String describe(Input.TaskPublished event) {
    Task task = event.task();
    Long deadline = event.deadline();
    return "durationSeconds "
        + task.durationSeconds()
        + ", priority "
        + task.priority()
        + (deadline == null ? "" : ", deadline " + Instant.ofEpochMilli(deadline))
        + (task.sensors().isEmpty() ? "" : ", sensors " + new TreeSet<>(task.sensors()))
        + (task.place() == null ? "" : ", place " + task.place());
  }
}
