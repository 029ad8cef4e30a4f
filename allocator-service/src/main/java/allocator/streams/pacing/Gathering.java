package allocator.streams.pacing;

/**
 * Spaces the polls of a consumer whose records are many and in no hurry, since they cost much less
 * in a batch.
 */
public final class Gathering {
  private static final long PERIOD_MILLIS = 200;

  /** Fewer in a period are passed on as they come. */
  private static final int MANY = 20;

  /** A poll that brings so many may have left a backlog. */
  private static final int BACKLOG = 1_000;

  private long period;
  private int records;

  /** Notes what a poll has brought, and returns how long to wait before the next. */
  public long pauseMillis(int polled, long now) {
    records = polled + (now / PERIOD_MILLIS == period ? records : 0);
    period = now / PERIOD_MILLIS;
    return records >= MANY && polled < BACKLOG ? PERIOD_MILLIS - now % PERIOD_MILLIS : 0;
  }
}
