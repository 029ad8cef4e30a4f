package allocator.http.api;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.state.TaskEntry;
import allocator.round.Phase;
import allocator.round.Reason;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Where a task stands and why, in words that follow its id: "needs lidar, which ...". */
final class Explanations {
  private Explanations() {}

  static String of(Zone zone, TaskEntry task, @Nullable Reason reason, long now) {
    return switch (task.status()) {
      case WAITING -> whyItWaits(zone, task, requireNonNull(reason), now);
      case ASSIGNED ->
          "is with "
              + holder(task)
              + (requireNonNull(task.slot()).phase() == Phase.ELASTIC
                  ? ", as an extension past the end of the shift"
                  : "");
      case ASSUMED_COMPLETED ->
          "counts as completed by " + holder(task) + ", since its planned end has passed";
      case COMPLETED -> "was completed by " + holder(task);
      case CANCELLED ->
          task.published() == null ? "was cancelled before its publish arrived" : "was cancelled";
      case EXPIRED -> "expired while it waited, for the reason " + reason;
    };
  }

  private static String whyItWaits(Zone zone, TaskEntry task, Reason reason, long now) {
    return switch (reason) {
      case NO_WORKER -> "waits because no worker is online";
      case MISSING_SENSOR -> missingSensors(zone, task.task().sensors(), now);
      case OUT_OF_REACH ->
          "lies outside the radius of every worker online that has the sensors for it";
      case TOO_LONG ->
          "takes "
              + task.task().durationSeconds()
              + " s, more than any suitable worker has left online";
      case DEADLINE ->
          "cannot end by its deadline, "
              + ZoneViews.iso(task.deadline())
              + ", even if started at once";
      case DECLINED -> "was declined, and no other worker online could do it";
      case NO_CAPACITY ->
          task.reason() == null
              ? "waits for the next round"
              : "waits because every worker that could do it has other work";
    };
  }

  private static String missingSensors(Zone zone, Set<String> needed, long now) {
    Set<String> missing = new TreeSet<>(needed);
    zone.workers().stream()
        .filter(worker -> worker.isOnline() && worker.lastShift().until() > now)
        .forEach(worker -> missing.removeAll(worker.lastShift().online().worker().sensors()));
    return missing.isEmpty()
        ? "needs "
            + String.join(" and ", new TreeSet<>(needed))
            + " together, which no one worker online has"
        : "needs " + String.join(" and ", missing) + ", which no worker online has";
  }

  private static String holder(TaskEntry task) {
    return requireNonNull(task.slot()).workerId();
  }
}
