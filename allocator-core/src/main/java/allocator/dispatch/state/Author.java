package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Revocation;

/**
 * The person who sent the input that a zone is handling. While it does, the zone also assumes
 * completions and moves sites on, and those lines are no one's.
 */
record Author(String name, Input input) {
  boolean publishes(TaskEntry task) {
    return input instanceof Input.TaskPublished && input.key().equals(task.id());
  }

  /** Whether the input caused this line of that task's history. */
  boolean caused(Happening line, TaskEntry task) {
    return switch (line.kind()) {
      case REVISED -> edits(task);
      case CANCELLED -> cancels(task);
      case COMPLETED -> completes(task) && input.key().equals(line.workerId());
      case REVOKED -> caused(Revocation.valueOf(requireNonNull(line.detail())), task);
      case ASSIGNED, EXPIRED -> false;
    };
  }

  private boolean caused(Revocation reason, TaskEntry task) {
    return switch (reason) {
      case REVISED -> edits(task);
      case CANCELLED -> cancels(task);
      // An edit that asks for fewer readings may find enough of them made.
      case COMPLETED_ELSEWHERE -> completes(task) || edits(task);
      // Only the input itself revokes for these.
      case DECLINED,
          WORKER_OFFLINE,
          SHIFT_SHORTENED,
          MISSING_SENSOR,
          OUT_OF_REACH,
          EXTENSION_WITHDRAWN ->
          true;
      case TIMED_OUT, DELAYED -> false;
    };
  }

  private boolean edits(TaskEntry task) {
    return input instanceof Input.TaskPublished && isAbout(task);
  }

  private boolean cancels(TaskEntry task) {
    return input instanceof Input.TaskCancelled && isAbout(task);
  }

  private boolean completes(TaskEntry task) {
    return input instanceof Input.TaskCompleted done && done.taskId().equals(task.id());
  }

  /** What is done to a site is done to its visit. */
  private boolean isAbout(TaskEntry task) {
    return input.key().equals(task.id()) || input.key().equals(task.seriesId());
  }
}
