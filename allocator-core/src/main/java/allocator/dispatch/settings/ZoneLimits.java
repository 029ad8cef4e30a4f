package allocator.dispatch.settings;

/** The most that one zone holds. */
public final class ZoneLimits {
  public static final int MAX_WAITING_TASKS = 100_000;
  public static final int MAX_WORKERS = 20_000;

  /** The most tasks in one round, which keeps a round well inside a transaction. */
  public static final int MAX_ROUND_TASKS = 10_000;

  private ZoneLimits() {}
}
