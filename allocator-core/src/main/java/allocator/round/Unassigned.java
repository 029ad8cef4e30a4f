package allocator.round;

/**
 * A task that a plan leaves out.
 *
 * @param taskId the task
 * @param reason why
 */
public record Unassigned(String taskId, Reason reason) {}
