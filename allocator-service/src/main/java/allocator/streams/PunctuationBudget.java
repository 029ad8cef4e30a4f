package allocator.streams;

/**
 * Limits the work that one stream thread does on due zones between commits. All of its partitions
 * punctuate in one transaction, and Kafka aborts one that lasts ten seconds.
 */
final class PunctuationBudget {
  private static final long BUDGET_NANOS = 1_000_000_000;

  /** Punctuations this close together had no commit between them. */
  private static final long SAME_PASS_NANOS = 2_000_000;

  private static final ThreadLocal<PunctuationBudget> OF_THREAD =
      ThreadLocal.withInitial(PunctuationBudget::new);

  private long passStart = System.nanoTime();
  private long lastWork = passStart;

  /** Returns the thread's budget, renewed unless it was in use a moment ago. */
  static PunctuationBudget open() {
    PunctuationBudget budget = OF_THREAD.get();
    long now = System.nanoTime();
    if (now - budget.lastWork > SAME_PASS_NANOS) {
      budget.passStart = now;
      budget.lastWork = now;
    }
    return budget;
  }

  boolean isSpent() {
    return lastWork - passStart > BUDGET_NANOS;
  }

  void noteWork() {
    lastWork = System.nanoTime();
  }
}
