package allocator.files.text;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Durations as people write them. */
public final class Durations {
  private static final Pattern CLOCK =
      Pattern.compile("(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:\\.\\d{1,3})?)");
  private static final Pattern PART =
      Pattern.compile(
          "\\G(\\d{1,12}(?:\\.\\d{1,6})?)"
              + " ?(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:(?:ou)?rs?)?|d(?:ays?)?) ?");

  private Durations() {}

  /**
   * Reads {@code 500ms}, {@code 1h30m}, {@code 0:15:00} or {@code PT15M}. Returns null for anything
   * else.
   */
  public static @Nullable Duration parse(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    try {
      if (lower.startsWith("p")) {
        return Duration.parse(lower);
      }
      Matcher clock = CLOCK.matcher(lower);
      if (clock.matches()) {
        return Duration.parse(
            "PT" + clock.group(1) + "H" + clock.group(2) + "M" + clock.group(3) + "S");
      }
      Matcher part = PART.matcher(lower);
      BigDecimal millis = BigDecimal.ZERO;
      int end = 0;
      for (; part.find(); end = part.end()) {
        millis =
            millis.add(
                new BigDecimal(part.group(1))
                    .multiply(BigDecimal.valueOf(unitMillis(part.group(2)))));
      }
      return end > 0 && end == lower.length() ? Duration.ofMillis(millis.longValueExact()) : null;
    } catch (DateTimeException | ArithmeticException e) {
      return null;
    }
  }

  /** Writes it as an option would give it, in the largest unit that divides it. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    String unit =
        Stream.of("h", "m", "s")
            .filter(name -> millis % unitMillis(name) == 0 && millis > 0)
            .findFirst()
            .orElse("ms");
    return millis / unitMillis(unit) + unit;
  }

  private static long unitMillis(String unit) {
    return unit.equals("ms")
        ? 1
        : switch (unit.charAt(0)) {
          case 's' -> 1_000;
          case 'm' -> 60_000;
          case 'h' -> 3_600_000;
          default -> 86_400_000;
        };
  }
}
