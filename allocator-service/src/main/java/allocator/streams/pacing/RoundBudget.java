package allocator.streams.pacing;

import allocator.output.Printable;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Limits the work that one stream thread does on due zones between commits. All of its partitions
 * share one transaction, and Kafka aborts one that lasts ten seconds. Streams does not tell of a
 * commit, so a pause in this work stands for one.
 */
public final class RoundBudget {
  private static final Logger LOG = LoggerFactory.getLogger(RoundBudget.class);
  private static final long BUDGET_NANOS = 1_000_000_000;

  private static final ThreadLocal<RoundBudget> OF_THREAD =
      ThreadLocal.withInitial(RoundBudget::new);

  private long spent;
  private long lastWork = System.nanoTime();

  /** Punctuations within two milliseconds of each other had no commit between them. */
  public static RoundBudget forPunctuation() {
    return renewedAfter(2_000_000);
  }

  /** Between two records of one batch, other records may take much longer. */
  public static RoundBudget forRecord() {
    return renewedAfter(200_000_000);
  }

  public boolean isSpent() {
    return spent > BUDGET_NANOS;
  }

  public void spendOn(String zone, Runnable work) {
    long start = System.nanoTime();
    work.run();
    lastWork = System.nanoTime();
    spent += lastWork - start;
    if (lastWork - start > 5 * BUDGET_NANOS) {
      LOG.warn(
          "a round of zone '{}' took {} s, and Kafka aborts one that outlasts"
              + " transaction.timeout.ms; if it repeats, raise that in --config, lower --effort or"
              + " split the zone",
          Printable.of(zone),
          TimeUnit.NANOSECONDS.toSeconds(lastWork - start));
    }
  }

  private static RoundBudget renewedAfter(long pauseNanos) {
    RoundBudget budget = OF_THREAD.get();
    if (System.nanoTime() - budget.lastWork > pauseNanos) {
      budget.spent = 0;
    }
    return budget;
  }
}
