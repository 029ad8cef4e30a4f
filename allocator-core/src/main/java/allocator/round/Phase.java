package allocator.round;

/** The stage that placed a task. */
public enum Phase {
  /** The task ends within the worker's online time. */
  INITIAL,
  /** The task is a willing worker's one extension, and runs past its online time. */
  ELASTIC
}
