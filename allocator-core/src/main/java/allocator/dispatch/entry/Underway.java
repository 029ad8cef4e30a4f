package allocator.dispatch.entry;

import io.soabase.recordbuilder.core.RecordBuilder;

/**
 * How a worker is getting on with the first task of its queue, under {@code --on-time}.
 *
 * @param taskId that task
 * @param trail what its positions have shown
 * @param expectedEnd when it is now expected to be done
 * @param doubtSeconds the standard deviation of that
 * @param plannedEnd the expected end with which a round was last asked for
 * @param reviewAt when the expectation is renewed, if no position comes first
 * @param timeOut when its silence has become unlikely
 * @param late whether the task was past its planned end at the last review
 */
@RecordBuilder
public record Underway(
    String taskId,
    Trail trail,
    long expectedEnd,
    int doubtSeconds,
    long plannedEnd,
    long reviewAt,
    long timeOut,
    boolean late)
    implements UnderwayBuilder.With {
  /** Whether it speaks of this assignment, as that now stands. */
  public boolean isOf(String id, Holder holder) {
    return taskId.equals(id) && trail.setOff() == holder.setOff();
  }
}
