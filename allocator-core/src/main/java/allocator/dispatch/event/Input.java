package allocator.dispatch.event;

import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/** Something that happened to a task or a worker. Each is valid once constructed. */
public sealed interface Input {
  /** Returns when its producer says that it happened. */
  long time();

  /** Returns the task id of a task's event, or the worker id of a worker's. */
  String key();

  /** Returns the place that it names, if any. */
  default @Nullable Place place() {
    return null;
  }

  /** Returns the same event, so much later. The times that it names move with it. */
  Input shiftedBy(long millis);

  /** What a worker says, apart from the terms of its shift. */
  sealed interface OfWorker extends Input {
    String workerId();

    @Override
    default String key() {
      return workerId();
    }
  }

  /** A task waits for a worker. */
  record TaskPublished(long time, TaskSpec spec) implements Input {
    /** Makes one of a round's task. */
    public TaskPublished(long time, Task task, @Nullable Long deadline) {
      this(time, TaskSpec.of(task).withDeadline(deadline));
    }

    @Override
    public @Nullable Place place() {
      return spec.place();
    }

    @Override
    public String key() {
      return spec.id();
    }

    @Override
    public Input shiftedBy(long millis) {
      return new TaskPublished(time + millis, spec.shiftedBy(millis));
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

  /** Starts a shift, or updates one. */
  record WorkerOnline(long time, ShiftSpec spec) implements Input {
    /** Makes one of a round's worker. */
    public WorkerOnline(long time, Worker worker) {
      this(time, ShiftSpec.of(worker));
    }

    @Override
    public @Nullable Place place() {
      return spec.place();
    }

    @Override
    public String key() {
      return spec.workerId();
    }

    @Override
    public Input shiftedBy(long millis) {
      return new WorkerOnline(time + millis, spec.shiftedBy(millis));
    }
  }

  /**
   * Where the worker really is, when it will be free, or what its battery has left. With none of
   * these it is a sign of life.
   *
   * @param time when it was so
   * @param workerId the worker
   * @param place its position
   * @param freeAt it takes nothing new before then
   * @param enduranceSeconds how much longer it can be away from its base
   */
  record WorkerStatus(
      long time,
      String workerId,
      @Nullable Place place,
      @Nullable Long freeAt,
      @Nullable Integer enduranceSeconds)
      implements OfWorker {
    /** Makes one that says nothing of a battery. */
    public WorkerStatus(long time, String workerId, @Nullable Place place, @Nullable Long freeAt) {
      this(time, workerId, place, freeAt, null);
    }

    public WorkerStatus {
      Limits.id("workerId", workerId);
      Instants.check("freeAt", freeAt);
      ShiftSpec.requireSeconds("enduranceSeconds", enduranceSeconds == null ? 0 : enduranceSeconds);
    }

    @Override
    public Input shiftedBy(long millis) {
      return new WorkerStatus(
          time + millis, workerId, place, Instants.shift(freeAt, millis), enduranceSeconds);
    }
  }

  /** The worker says how firmly it must keep to its online time. */
  record PossibilityReported(long time, String workerId, double possibility) implements OfWorker {
    public PossibilityReported {
      Limits.id("workerId", workerId);
      Limits.fraction("possibility", possibility);
    }

    @Override
    public Input shiftedBy(long millis) {
      return new PossibilityReported(time + millis, workerId, possibility);
    }
  }

  /** Ends the shift. */
  record WorkerOffline(long time, String workerId) implements OfWorker {
    public WorkerOffline {
      Limits.id("workerId", workerId);
    }

    @Override
    public Input shiftedBy(long millis) {
      return new WorkerOffline(time + millis, workerId);
    }
  }

  /**
   * The worker finished the task.
   *
   * @param time when it was done
   * @param workerId the worker
   * @param taskId the task
   * @param revision the revision that it was assigned, if it echoes that
   * @param startedAt when the work began, if it says
   * @param result what was measured, which the engine never reads
   * @param place where the worker was
   */
  record TaskCompleted(
      long time,
      String workerId,
      String taskId,
      @Nullable Integer revision,
      @Nullable Long startedAt,
      @Nullable String result,
      @Nullable Place place)
      implements OfWorker {
    public TaskCompleted(long time, String workerId, String taskId) {
      this(time, workerId, taskId, null, null);
    }

    /** Makes one that brings nothing back. */
    public TaskCompleted(
        long time,
        String workerId,
        String taskId,
        @Nullable Integer revision,
        @Nullable Long startedAt) {
      this(time, workerId, taskId, revision, startedAt, null, null);
    }

    public TaskCompleted {
      Texts.requireBytes("result", result, TaskSpec.MAX_PAYLOAD_BYTES);
      TaskSpec.requireRevision(revision == null ? 0 : revision);
      Limits.id("workerId", workerId);
      Limits.id("taskId", taskId);
    }

    /** Whether it says that the work began after it ended. That start is then dropped. */
    public boolean startsTooLate() {
      return startedAt != null && startedAt > time;
    }

    @Override
    public Input shiftedBy(long millis) {
      return new TaskCompleted(
          time + millis,
          workerId,
          taskId,
          revision,
          Instants.shift(startedAt, millis),
          result,
          place);
    }

    /** It leaves the result out, so that it reaches no log. */
    @Override
    public String toString() {
      return "the completion of '" + taskId + "' by '" + workerId + "' at " + time;
    }
  }

  /**
   * The worker refuses the task, or could not do it.
   *
   * @param time when it said so
   * @param workerId the worker
   * @param taskId the task
   * @param reason its own words
   * @param retryAt set for a failed visit: the task waits from then, for this worker too
   */
  record TaskDeclined(
      long time, String workerId, String taskId, @Nullable String reason, @Nullable Long retryAt)
      implements OfWorker {
    public static final int MAX_REASON_LENGTH = 256;

    public TaskDeclined(long time, String workerId, String taskId) {
      this(time, workerId, taskId, null, null);
    }

    public TaskDeclined {
      Texts.requireCharacters("reason", reason, MAX_REASON_LENGTH);
      Instants.check("retryAt", retryAt);
      Limits.id("workerId", workerId);
      Limits.id("taskId", taskId);
    }

    @Override
    public Input shiftedBy(long millis) {
      return new TaskDeclined(
          time + millis, workerId, taskId, reason, Instants.shift(retryAt, millis));
    }
  }
}
