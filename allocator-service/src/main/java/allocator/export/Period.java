package allocator.export;

import allocator.files.columns.ReadOptions;
import allocator.files.rows.Times;
import allocator.files.text.BadInputException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time. It is half open, so that adjacent periods share no moment and leave none out.
 *
 * @param since its first moment
 * @param until the first moment after it
 */
public record Period(Instant since, Instant until) {
  public static final Period ALWAYS = new Period(Instant.MIN, Instant.MAX);

  /** Reads the two ends, which an error names as {@code since} and {@code until} after a prefix. */
  public static Period parse(String prefix, @Nullable String since, @Nullable String until) {
    Period period =
        new Period(
            since == null ? ALWAYS.since : time(prefix + "since", since),
            until == null ? ALWAYS.until : time(prefix + "until", until));
    if (period.until.isBefore(period.since)) {
      throw BadInputException.invalid(
          prefix + "until",
          String.valueOf(until),
          "a time that is not before " + prefix + "since, " + period.since);
    }
    return period;
  }

  public boolean contains(Instant time) {
    return !time.isBefore(since) && time.isBefore(until);
  }

  private static Instant time(String name, String text) {
    // In a URL, the plus of an offset arrives as a space.
    String mended = text.strip().replaceFirst("(T[\\d:.]+) (\\d\\d(:?\\d\\d)?)$", "$1+$2");
    return Instant.ofEpochMilli(Times.parse(name, mended, ReadOptions.STRICT));
  }
}
