package allocator.dispatch.event;

import static java.util.Objects.requireNonNullElse;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.schedule.Timing;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What makes a task a site.
 *
 * @param seconds its newest reading should never be older than this
 * @param until when it ends, if it does so by itself
 */
public record Repeat(int seconds, @Nullable Long until) {
  /** It leaves room for the number of a visit. */
  private static final int MAX_ID_LENGTH = Limits.MAX_ID_LENGTH - 16;

  /**
   * A visit may end once this share of the period has passed. An earlier one would prevent little.
   */
  private static final double EARLIEST_SHARE = 0.8;

  public Repeat {
    Limits.seconds("repeatSeconds", seconds);
    Instants.check("repeatUntil", until);
  }

  /** Returns what the two fields of an event say, or null if neither is set. */
  public static @Nullable Repeat of(@Nullable Integer seconds, @Nullable Long until) {
    if (seconds == null && until != null) {
      throw new InvalidValueException(
          "repeatUntil", "given with no repeatSeconds", "both for a site, or neither for a task");
    }
    return seconds == null ? null : new Repeat(seconds, until);
  }

  public long millis() {
    return 1000L * seconds;
  }

  /** Returns when it ends, or {@link Timing#NEVER}. */
  public long end() {
    return requireNonNullElse(until, Timing.NEVER);
  }

  /** Returns when a visit of this length may start, after a reading at that time. */
  public long nextStart(long readAt, long durationMillis) {
    // Work may be quicker than stated, so where the period has room the start itself keeps the
    // half.
    long half = Math.min(millis() / 2, millis() - durationMillis);
    long rest = Math.max(half, (long) (EARLIEST_SHARE * (double) millis()) - durationMillis);
    return Timing.roundUp(readAt + rest, 1000);
  }

  Repeat shiftedBy(long millis) {
    return new Repeat(seconds, Instants.shift(until, millis));
  }

  /** Throws unless it goes with these other fields of its task. */
  void requireFor(String id, int durationSeconds, @Nullable Long notBefore) {
    if (seconds < durationSeconds) {
      throw new InvalidValueException(
          "repeatSeconds",
          seconds,
          "at least the duration, "
              + durationSeconds
              + " s; lengthen the period, which is in seconds, or shorten the duration");
    }
    if (until != null && notBefore != null && notBefore > until) {
      throw new InvalidValueException(
          "repeatUntil",
          Instant.ofEpochMilli(until),
          "a time no sooner than notBefore, which is "
              + Instant.ofEpochMilli(notBefore)
              + "; move one of them");
    }
    Texts.requireCharacters("taskId", id, MAX_ID_LENGTH);
  }

  @Override
  public String toString() {
    return "repeatSeconds "
        + seconds
        + (until == null ? "" : ", repeatUntil " + Instant.ofEpochMilli(until));
  }
}
