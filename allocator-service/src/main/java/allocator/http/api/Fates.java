package allocator.http.api;

import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/** What became of a task, as far as a worker that was given it may know. */
final class Fates {
  static final int MOST = 20;

  private Fates() {}

  /** To a worker that never held it, a task looks like one that does not exist. */
  static ObjectNode of(String taskId, @Nullable TaskEntry whole, String workerId) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("taskId", taskId);
    Holder holder = whole == null ? null : whole.holder(workerId);
    if (whole == null || holder == null) {
      return json.put("fate", "UNKNOWN");
    }
    json.put("state", TaskViews.stateOf(whole));
    Happening last = null;
    for (Happening each : whole.history()) {
      if (workerId.equals(each.workerId())) {
        last = each;
        if (each.kind() == Happening.Kind.COMPLETED) {
          json.put("completedAt", ZoneViews.iso(each.time()));
        }
      }
    }
    TaskEntry part = Readings.partWith(whole, workerId);
    if (part.isWith(workerId) && part.isAssigned()) {
      return json.put("fate", "HELD");
    } else if (part.isAssumedFor(workerId)) {
      return json.put("fate", "ASSUMED").put("mayReport", true);
    } else if ((part.isWith(workerId) && part.isCompleted())
        || (last != null && last.kind() == Happening.Kind.COMPLETED)) {
      return json.put("fate", "COMPLETED");
    }
    String pin = whole.spec().assignTo();
    boolean isOver = whole.isCompleted() || whole.status() == TaskEntry.Status.CANCELLED;
    return json.put("fate", "REVOKED")
        .put("reason", last != null && last.kind() == Happening.Kind.REVOKED ? last.detail() : null)
        .put("moved", pin != null && !pin.equals(workerId))
        .put("mayReport", !isOver && holder.told() != Holder.Told.OUTDATED)
        .removeNulls();
  }
}
