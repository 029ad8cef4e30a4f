package allocator.round;

/**
 * A task's place in a plan.
 *
 * @param taskId the task
 * @param workerId its worker
 * @param phase the stage that placed it
 * @param startSeconds when it starts: from the worker's start in fill mode, and from the round's in
 *     routes mode
 * @param endSeconds when it ends, counted likewise
 * @param travelSeconds the way there; the worker sets off this long before the start
 */
public record Assignment(
    String taskId,
    String workerId,
    Phase phase,
    int startSeconds,
    int endSeconds,
    int travelSeconds) {
  /** Makes one with no travel. */
  public Assignment(String taskId, String workerId, Phase phase, int startSeconds, int endSeconds) {
    this(taskId, workerId, phase, startSeconds, endSeconds, 0);
  }
}
