package allocator.forward;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** How long to wait before another attempt. */
final class Pauses {
  private static final long FIRST_MILLIS = 250;
  private static final long LONGEST_MILLIS = 60_000;

  /** A slip of the receiver's must not silence it for good. */
  private static final Duration LONGEST_ASKED = Duration.ofDays(1);

  private Pauses() {}

  /** Doubles with each failure, less up to a fifth, so that senders do not come back together. */
  static Duration after(int failures) {
    long full = Math.min(LONGEST_MILLIS, FIRST_MILLIS << Math.min(failures - 1, 20));
    return Duration.ofMillis(full - ThreadLocalRandom.current().nextLong(full / 5));
  }

  /** Reads a {@code Retry-After}, which is seconds or a date. Anything else asks for no pause. */
  static Duration askedFor(String retryAfter, Instant now) {
    String text = retryAfter.strip();
    try {
      Duration asked =
          text.matches("\\d+")
              ? Duration.ofSeconds(NumberUtils.toLong(text, Long.MAX_VALUE))
              : Duration.between(
                  now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
      return asked.isNegative() ? Duration.ZERO : ObjectUtils.min(asked, LONGEST_ASKED);
    } catch (DateTimeException e) {
      return Duration.ZERO;
    }
  }
}
