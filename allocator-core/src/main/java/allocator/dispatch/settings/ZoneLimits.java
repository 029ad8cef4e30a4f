package allocator.dispatch.settings;

import allocator.solver.Solver;

/** The most that one zone holds. */
public final class ZoneLimits {
  public static final int MAX_WAITING_TASKS = 100_000;
  public static final int MAX_WORKERS = 20_000;

  /** The most tasks in one round, which keeps a round well inside a transaction. */
  public static final int MAX_ROUND_TASKS = 10_000;

  /** The most pairs of a task and a worker that one part of a round tries one by one. */
  public static final int MAX_ROUND_PAIRS = 500_000;

  private ZoneLimits() {}

  /** Returns the most effort that counts in a round of so many tasks: about a second of search. */
  public static double mostEffort(Settings settings, int tasks) {
    if (settings.plansRoutes()) {
      return 8;
    }
    // The whale's usual budget grows with the tasks past 1,250. The paper's searches have a large
    // one at any size.
    return settings.solver() == Solver.WHALE ? 30_000.0 / Math.max(1_250, tasks) : 2;
  }
}
