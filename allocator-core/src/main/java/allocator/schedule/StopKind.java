package allocator.schedule;

/** What a worker stops for, other than a task. */
public enum StopKind {
  /** A rest, taken where the worker is. */
  BREAK,
  /** The last way to its base. */
  RETURN,
  /** The way to its base, and the time there that makes its battery full. */
  RECHARGE
}
