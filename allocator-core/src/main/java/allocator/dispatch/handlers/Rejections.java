package allocator.dispatch.handlers;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.VisitId;
import allocator.dispatch.settings.ZoneLimits;
import allocator.round.Limits;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The refusals that several handlers share. */
final class Rejections {
  private Rejections() {}

  static Rejection neverHeld(
      String kind, String workerId, String taskId, @Nullable TaskEntry task) {
    return new Rejection(
        String.format(
            "expected a %s of task '%s' from a worker that has held it, but %s",
            kind,
            taskId,
            task == null
                ? "this zone knows no such task (from worker '"
                    + workerId
                    + "'); check the id and the zone"
                : task.isSite()
                    ? "that is a site; name the visit in the TaskAssigned, such as '"
                        + new VisitId(taskId, Math.max(1, task.progress().lastNumber()))
                        + "'"
                    : "worker '" + workerId + "' never has"));
  }

  static Rejection ofStop(String kind, TaskEntry stop) {
    return new Rejection(
        String.format(
            "expected a %s of a task, but '%s' is a stop; complete it, or update the breaks or the"
                + " battery of its worker's shift",
            kind, stop.id()));
  }

  static Rejection tooManyWorkers(WorkerEntry worker) {
    return new Rejection(
        String.format(
            "expected at most %s online workers in a zone, but worker '%s' would be one more; split"
                + " the zone",
            ZoneLimits.MAX_WORKERS, worker.id()));
  }

  /** Returns the refusal of a time that is more than 7 days after its event, or null. */
  static @Nullable Rejection ifTooFarAhead(
      String field, @Nullable Long stated, String workerId, long time) {
    return stated == null || stated - time <= 1000L * Limits.MAX_SECONDS
        ? null
        : new Rejection(
            String.format(
                "expected %s at most 7 days ahead, but that of worker '%s' is %s at %s; check its"
                    + " date and unit, or send it later",
                field, workerId, Instant.ofEpochMilli(stated), Instant.ofEpochMilli(time)));
  }

  static Rejection tooManyTasks(String taskId) {
    return new Rejection(
        "expected at most "
            + ZoneLimits.MAX_WAITING_TASKS
            + " waiting tasks in a zone, but task '"
            + taskId
            + "' would be one more; publish it again later, or split the zone");
  }
}
