package allocator.round;

/**
 * A task's place in a plan.
 *
 * @param taskId the task
 * @param workerId its worker
 * @param phase the stage that placed it
 * @param startSeconds when it starts, counted from the worker's start
 * @param endSeconds when it ends, counted likewise
 */
public record Assignment(
    String taskId, String workerId, Phase phase, int startSeconds, int endSeconds) {}
