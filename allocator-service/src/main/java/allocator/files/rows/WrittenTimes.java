package allocator.files.rows;

import static java.util.Objects.requireNonNullElse;

import allocator.files.columns.ReadOptions;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Respells the dates and clocks that people write, where they can mean only one thing. */
final class WrittenTimes {
  /** The day from which a spreadsheet counts. */
  static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);

  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String MONTH = "(?<month>[a-z]{3,9})\\.?";
  private static final String YEAR = "(?<year>\\d{4})";

  /** No country puts the month first between points. */
  private static final Pattern DOTTED = date("(?<day>\\d\\d?)\\. ?(?<month>\\d\\d?)\\. ?" + YEAR);

  private static final List<Pattern> DATES =
      List.of(
          date(YEAR + "[-/.年년] ?(?<month>\\d\\d?)[-/.月월] ?(?<day>\\d\\d?)(?!\\d)[.日일]?"),
          date(DAY + "\\.?[ /-]" + MONTH + ",?[ /-]" + YEAR),
          date(MONTH + " " + DAY + ",? " + YEAR),
          DOTTED);

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?<hour>\\d\\d?)(?<rest>(?::\\d\\d){1,2}(?:[.,]\\d{1,9})?)?"
              + " ?(?:(?<half>[ap])\\.?m\\.?)? ?(?<zone>Z|(?:UTC|GMT)?(?:[+-][\\d:]{2,5})?)");

  private static final Pattern EAST_ASIAN_CLOCK =
      Pattern.compile(
          "(?:(?<am>上午|午前|오전)|(?<pm>下午|午後|오후))? ?(?<hour>\\d\\d?)[:時时点點시]"
              + " ?(?:(?<minute>\\d\\d?)[:分분]? ?(?:(?<second>\\d\\d?)[秒초]?)?)?");

  private WrittenTimes() {}

  /** Returns a date, with any time of day, in ISO 8601. Other text comes back as it is. */
  static String asIso(String text, ReadOptions options) {
    if (options.strict() || text.length() > 80) {
      return text;
    }
    String plain = plain(text);
    for (Pattern form : DATES) {
      Matcher date = form.matcher(plain);
      // A --time-format may have said that the month comes first.
      boolean overruled = form.equals(DOTTED) && !options.timeFormats().isEmpty();
      int month = !overruled && date.matches() ? month(date.group("month")) : 0;
      if (month > 0) {
        String clock = isoClock(date.group("clock"));
        int day = Integer.parseInt(date.group("day"));
        return clock == null
            ? text
            : String.format(Locale.ROOT, "%s-%02d-%02d%s", date.group("year"), month, day, clock);
      }
    }
    return text;
  }

  /** Returns an East Asian time of day as a Western one. Other text comes back as it is. */
  static String clock(String text) {
    if (StringUtils.isAsciiPrintable(text)) {
      return text;
    }
    String plain = plain(text);
    Matcher clock = EAST_ASIAN_CLOCK.matcher(plain);
    if (!clock.matches()) {
      return plain;
    }
    return String.format(
        Locale.ROOT,
        "%s:%02d:%02d%s",
        clock.group("hour"),
        Integer.parseInt(requireNonNullElse(clock.group("minute"), "0")),
        Integer.parseInt(requireNonNullElse(clock.group("second"), "0")),
        clock.group("am") != null ? " am" : clock.group("pm") != null ? " pm" : "");
  }

  /** Returns what a spreadsheet's day number stands for, or null unless that is 2009 to 2050. */
  static @Nullable LocalDateTime ofDayNumber(String text) {
    if (!text.matches("\\d{5}([.,]\\d+)?")) {
      return null;
    }
    double days = Double.parseDouble(text.replace(',', '.'));
    return days < 40_000 || days > 55_000
        ? null
        : DAY_ZERO.atStartOfDay().plusSeconds(Math.round(days * 86_400));
  }

  private static @Nullable String isoClock(String text) {
    if (text.isEmpty()) {
      return "";
    }
    Matcher clock = CLOCK.matcher(clock(text));
    if (!clock.matches()) {
      return null;
    }
    int hour = Integer.parseInt(clock.group("hour"));
    String half = clock.group("half");
    if (half == null ? clock.group("rest") == null : hour > 12) {
      return null;
    }
    return " "
        + (half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0))
        + requireNonNullElse(clock.group("rest"), ":00")
        + clock.group("zone");
  }

  /** Returns 0 for a word that is no month. */
  private static int month(String text) {
    if (StringUtils.isNumeric(text)) {
      return Integer.parseInt(text);
    }
    return Stream.of(Month.values())
        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  /** Wide digits and narrow spaces become the usual ones. */
  private static String plain(String text) {
    return StringUtils.normalizeSpace(Normalizer.normalize(text, Normalizer.Form.NFKC));
  }

  private static Pattern date(String form) {
    return Pattern.compile("(?i)" + WEEKDAY + form + "(?!\\d)(?:T|,? (?:at )?)?(?<clock>.*)");
  }
}
