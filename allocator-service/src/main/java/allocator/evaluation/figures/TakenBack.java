package allocator.evaluation.figures;

import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The first assignments of a zone that were taken back from their workers. */
public final class TakenBack {
  /** One of them, with the slot that it was given. */
  public record Work(String taskId, Slot slot, Revocation reason, long time) {
    /** Returns its slot, cut short if it was taken back while under way. */
    public Slot untilStopped() {
      return time > slot.start() && time < slot.end() ? slot.withTimes(slot.start(), time) : slot;
    }
  }

  private final List<Work> all = new ArrayList<>();

  /** The latest assignments, by task and worker, since a revocation names no times. */
  private final Map<List<String>, Slot> given = new LinkedHashMap<>();

  private boolean keptTheLast;

  public List<Work> all() {
    return all;
  }

  /** A renewal shows that the revocation just before it took nothing away. */
  void hear(Output output, boolean renews) {
    if (renews && keptTheLast) {
      all.remove(all.size() - 1);
    }
    keptTheLast = false;
    if (output instanceof Output.TaskAssigned assigned) {
      given.put(List.of(assigned.taskId(), assigned.slot().workerId()), assigned.slot());
      if (given.size() > ZoneHistory.MOST_BARS) {
        given.remove(given.keySet().iterator().next());
      }
    } else if (output instanceof Output.AssignmentRevoked revoked) {
      Slot slot = given.remove(List.of(revoked.taskId(), revoked.workerId()));
      if (slot != null && all.size() < ZoneHistory.MOST_BARS) {
        all.add(new Work(revoked.taskId(), slot, revoked.reason(), revoked.stamp().time()));
        keptTheLast = true;
      }
    }
  }
}
