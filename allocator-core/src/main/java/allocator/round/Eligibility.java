package allocator.round;

import org.jspecify.annotations.Nullable;

/**
 * Whether a worker may do a task, time aside. This is the only statement of that rule: an index may
 * skip pairs that surely fail it, but asks here about the rest. Internal to the allocator: not part
 * of its API.
 */
public final class Eligibility {
  private Eligibility() {}

  /** Returns the first test that the pair fails, or null if the worker is eligible. */
  public static @Nullable Reason obstacle(Worker worker, Task task) {
    if (!task.sensors().isEmpty() && !worker.sensors().containsAll(task.sensors())) {
      return Reason.MISSING_SENSOR;
    }
    if (!worker.reaches(task)) {
      return Reason.OUT_OF_REACH;
    }
    return !task.declinedBy().isEmpty() && task.declinedBy().contains(worker.id())
        ? Reason.DECLINED
        : null;
  }

  /** Whether the task can meet no {@link #obstacle}, whoever the worker is. */
  public static boolean suitsAnyone(Task task) {
    return task.sensors().isEmpty() && task.place() == null && task.declinedBy().isEmpty();
  }
}
