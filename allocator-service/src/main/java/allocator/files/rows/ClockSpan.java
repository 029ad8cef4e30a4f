package allocator.files.rows;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Two clocks in one cell, as people write a break: "12:00-12:30", "12.00–12.30" or "12-1pm". */
record ClockSpan(String from, String to) {
  private static final String DASH = "\\h*[-–—~]\\h*|\\h+to\\h+";
  private static final Pattern PLAIN =
      Pattern.compile("(?i)(\\d\\d?)(?:[:.](\\d\\d))?\\h?(?:([ap])\\.?m\\.?)?");

  /** Returns null for any other text. Two bare numbers may be a range of minutes. */
  static @Nullable ClockSpan parse(@Nullable String text) {
    String[] ends = text == null ? new String[0] : text.strip().split(DASH, -1);
    if (ends.length != 2 || (StringUtils.isNumeric(ends[0]) && StringUtils.isNumeric(ends[1]))) {
      return null;
    }
    Matcher from = PLAIN.matcher(ends[0]);
    Matcher to = PLAIN.matcher(ends[1]);
    if (from.matches() && to.matches()) {
      return ofPlain(from, to);
    }
    return RowTimes.isClock(ends[0]) && RowTimes.isClock(ends[1])
        ? new ClockSpan(ends[0], ends[1])
        : null;
  }

  /** The half of the day is often written once, or not at all. */
  private static ClockSpan ofPlain(Matcher from, Matcher to) {
    int first = Integer.parseInt(from.group(1));
    int last = Integer.parseInt(to.group(1));
    String fromHalf = from.group(3);
    String toHalf = to.group(3);
    if (fromHalf == null && toHalf != null && first <= 12) {
      fromHalf = (first % 12 <= last % 12) == toHalf.equalsIgnoreCase("p") ? "p" : "a";
    } else if (toHalf == null && first <= 12 && last > 0 && last < first) {
      toHalf = "p";
    } else if (toHalf == null && last <= 12) {
      toHalf = fromHalf;
    }
    return new ClockSpan(clock(from, fromHalf), clock(to, toHalf));
  }

  private static String clock(Matcher plain, @Nullable String half) {
    return plain.group(1)
        + ":"
        + requireNonNullElse(plain.group(2), "00")
        + (half == null ? "" : half + "m");
  }
}
