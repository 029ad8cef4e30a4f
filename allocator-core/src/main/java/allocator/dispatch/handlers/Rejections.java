package allocator.dispatch.handlers;

import allocator.dispatch.event.Rejection;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.WorkerEntry;
import org.jspecify.annotations.Nullable;

/** The refusals that several handlers share. */
final class Rejections {
  private Rejections() {}

  static Rejection neverHeld(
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

  static Rejection tooManyWorkers(WorkerEntry worker) {
    return new Rejection(
        "expected at most "
            + ZoneLimits.MAX_WORKERS
            + " online workers in a zone, but worker '"
            + worker.id()
            + "' would be one more; split the zone");
  }
}
