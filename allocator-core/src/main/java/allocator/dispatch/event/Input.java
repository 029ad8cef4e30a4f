package allocator.dispatch.event;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Task;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/** Something that happened to a task or a worker. Each is valid once constructed. */
public sealed interface Input {
  /** Returns when its producer says that it happened. */
  long time();

  /** Returns the task id of a task's event, or the worker id of a worker's. */
  String key();

  /** Returns the same event, so much later. A deadline moves with it. */
  Input shiftedBy(long millis);

  /**
   * A task waits for a worker.
   *
   * @param time when it was published
   * @param task what it needs; its deadline within a round is not used
   * @param deadline when it must be finished, if ever
   */
  record TaskPublished(long time, Task task, @Nullable Long deadline) implements Input {
    // Years 1 to 9999, which keeps every sum of times clear of overflow.
    private static final long EARLIEST = -62_135_596_800_000L;
    private static final long LATEST = 253_402_300_799_999L;

    public TaskPublished {
      Limits.priority(task.priority());
      if (deadline != null && (deadline < EARLIEST || deadline > LATEST)) {
        throw new InvalidValueException(
            "deadline", deadline, "milliseconds since 1970, up to the year 9999");
      }
    }

    @Override
    public String key() {
      return task.id();
    }

    @Override
    public Input shiftedBy(long millis) {
      return new TaskPublished(
          time + millis, task, deadline == null ? null : Math.min(LATEST, deadline + millis));
    }
  }

  /** The task is no longer wanted. */
  record TaskCancelled(long time, String taskId) implements Input {
    public TaskCancelled {
      Limits.id("taskId", taskId);
    }

    @Override
    public String key() {
      return taskId;
    }

    @Override
    public Input shiftedBy(long millis) {
      return new TaskCancelled(time + millis, taskId);
    }
  }

  /** Starts a shift that lasts the worker's online time from {@code time}, or updates one. */
  record WorkerOnline(long time, Worker worker) implements Input {
    @Override
    public String key() {
      return worker.id();
    }

    @Override
    public Input shiftedBy(long millis) {
      return new WorkerOnline(time + millis, worker);
    }
  }

  /** The worker says how firmly it must keep to its online time. */
  record PossibilityReported(long time, String workerId, double possibility) implements Input {
    public PossibilityReported {
      Limits.id("workerId", workerId);
      Limits.fraction("possibility", possibility);
    }

    @Override
    public String key() {
      return workerId;
    }

    @Override
    public Input shiftedBy(long millis) {
      return new PossibilityReported(time + millis, workerId, possibility);
    }
  }

  /** Ends the shift. */
  record WorkerOffline(long time, String workerId) implements Input {
    public WorkerOffline {
      Limits.id("workerId", workerId);
    }

    @Override
    public String key() {
      return workerId;
    }

    @Override
    public Input shiftedBy(long millis) {
      return new WorkerOffline(time + millis, workerId);
    }
  }

  /** The worker finished the task. */
  record TaskCompleted(long time, String workerId, String taskId) implements Input {
    public TaskCompleted {
      Limits.id("workerId", workerId);
      Limits.id("taskId", taskId);
    }

    @Override
    public String key() {
      return workerId;
    }

    @Override
    public Input shiftedBy(long millis) {
      return new TaskCompleted(time + millis, workerId, taskId);
    }
  }

  /** The worker refuses the task. */
  record TaskDeclined(long time, String workerId, String taskId) implements Input {
    public TaskDeclined {
      Limits.id("workerId", workerId);
      Limits.id("taskId", taskId);
    }

    @Override
    public String key() {
      return workerId;
    }

    @Override
    public Input shiftedBy(long millis) {
      return new TaskDeclined(time + millis, workerId, taskId);
    }
  }
}
