package allocator.dispatch.event;

/** Why an assignment was taken back. Unless noted, the task then waits again. */
public enum Revocation {
  /** The task was cancelled, and has ended. */
  CANCELLED,
  /** The worker left. */
  WORKER_OFFLINE,
  /** The worker refused it. */
  DECLINED,
  /** An update ends the shift too soon for it. */
  SHIFT_SHORTENED,
  /** An update took away a sensor that it needs. */
  MISSING_SENSOR,
  /** An update put it out of the worker's reach. */
  OUT_OF_REACH,
  /** The worker no longer accepts this overtime. */
  EXTENSION_WITHDRAWN,
  /** No completion came within the grace, or its worker stayed silent after another time-out. */
  TIMED_OUT,
  /** An earlier holder finished it after all, so it has ended. */
  COMPLETED_ELSEWHERE,
  /** The worker can no longer be there by its start. */
  DELAYED,
  /**
   * A revision changed what the worker was told, or broke the assignment. For a new payload alone,
   * the same assignment follows at once.
   */
  REVISED
}
