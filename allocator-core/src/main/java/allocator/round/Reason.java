package allocator.round;

/** Why a task is unassigned: the first of these tests that leaves no worker. */
public enum Reason {
  /** No worker is online. */
  NO_WORKER,
  /** No worker has all its sensors. */
  MISSING_SENSOR,
  /** No worker with the sensors reaches its place. */
  OUT_OF_REACH,
  /** It is longer than the online time of every such worker, with any travel. */
  TOO_LONG,
  /** It would miss its deadline even if a worker set off for it at once. */
  DEADLINE,
  /** Some worker could do it, but has other work. */
  NO_CAPACITY,
  /** It was declined, and no other worker passes the tests. */
  DECLINED
}
