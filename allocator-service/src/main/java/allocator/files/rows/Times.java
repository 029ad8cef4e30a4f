package allocator.files.rows;

import static allocator.files.text.BadInputException.invalid;
import static java.util.Objects.requireNonNullElse;

import allocator.files.columns.ReadOptions;
import allocator.round.InvalidValueException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Times as people write them. One that could mean two things is refused, with the option that
 * settles it.
 */
public final class Times {
  private static final Pattern EPOCH = Pattern.compile("-?\\d{1,15}([.,]\\d{1,9})?");
  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)(?:[T"
              + " ]+(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
              + " ?(Z|UTC|GMT|(?:UTC|GMT)?[+-]\\d\\d(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern DAY_OR_MONTH_FIRST =
      Pattern.compile("\\d\\d?([/.-])\\d\\d?\\1\\d{2,4}.*");

  /** As seconds this is the year 5138, and as milliseconds 1973. */
  private static final long LEAST_MILLIS = 100_000_000_000L;

  private static final long MOST_MILLIS = 253_402_300_799_999L;

  private Times() {}

  /** Returns milliseconds since the epoch, or throws {@link InvalidValueException}. */
  public static long parse(String field, String text, ReadOptions options) {
    try {
      TemporalAccessor formatted = byFormat(text, options);
      if (formatted != null) {
        return ofFormatted(field, text, formatted, options);
      }
      if (isAsWeWriteIt(text)) {
        return 1000
                * LocalDateTime.of(
                        digits(text, 0, 4),
                        digits(text, 5, 7),
                        digits(text, 8, 10),
                        digits(text, 11, 13),
                        digits(text, 14, 16),
                        digits(text, 17, 19))
                    .toEpochSecond(ZoneOffset.UTC)
            + (text.length() > 20 ? digits(text, 20, 23) : 0);
      }
      Matcher iso = ISO.matcher(text);
      if (iso.matches() || iso.reset(WrittenTimes.asIso(text, options)).matches()) {
        return ofIso(field, text, iso, options);
      }
    } catch (DateTimeException | ArithmeticException e) {
      throw invalid(field, text, "a time that exists (" + e.getMessage() + ")");
    }
    if (EPOCH.matcher(text).matches()) {
      return epoch(field, text);
    }
    throw invalid(field, text, expectedOf(text, options));
  }

  private static long ofFormatted(
      String field, String text, TemporalAccessor formatted, ReadOptions options) {
    LocalTime time = formatted.query(TemporalQueries.localTime());
    if (time == null && formatted.isSupported(ChronoField.MINUTE_OF_HOUR)) {
      throw invalid(
          field, text, "a --time-format with HH for a 24-hour clock, or with 'a' for AM and PM");
    }
    if (!formatted.isSupported(ChronoField.EPOCH_DAY)) {
      throw invalid(
          field,
          text,
          "a time with its year, month and day; add what is missing to the column, and to"
              + " --time-format as yyyy, MM or dd");
    }
    LocalDateTime local =
        LocalDate.from(formatted).atTime(requireNonNullElse(time, LocalTime.MIDNIGHT));
    return inZone(field, text, local, formatted.query(TemporalQueries.zone()), options);
  }

  private static long ofIso(String field, String text, Matcher iso, ReadOptions options) {
    int nanos =
        iso.group(7) == null ? 0 : Integer.parseInt(StringUtils.rightPad(iso.group(7), 9, '0'));
    LocalDateTime local =
        LocalDate.of(part(iso, 1), part(iso, 2), part(iso, 3))
            .atTime(part(iso, 4), part(iso, 5), part(iso, 6), nanos);
    ZoneId zone = iso.group(8) == null ? null : ZoneId.of(iso.group(8).toUpperCase(Locale.ROOT));
    return inZone(field, text, local, zone, options);
  }

  /** Says what should stand in place of text that has no form of a time. */
  private static String expectedOf(String text, ReadOptions options) {
    String usual =
        "an ISO 8601 time such as 2026-03-02T08:00:00Z, or epoch seconds or milliseconds";
    Matcher date = DAY_OR_MONTH_FIRST.matcher(text);
    if (!options.timeFormats().isEmpty()) {
      return "a time that fits --time-format, or "
          + usual
          + (date.matches()
              ? "; this has the form '" + patternOf(date, "d/M/") + "', or with MM first"
              : "");
    }
    if (date.matches() && !options.strict()) {
      return String.format(
          "a date that is not ambiguous: day or month may come first. Say which with --time-format"
              + " '%s' or --time-format '%s'",
          patternOf(date, "d/M/"), patternOf(date, "M/d/"));
    }
    return usual + (options.strict() ? "" : "; --time-format reads other forms");
  }

  /** The usual form is read without the pattern, which would take a fifth of a replay's time. */
  private static boolean isAsWeWriteIt(String text) {
    String form = text.length() == 20 ? "0000-00-00T00:00:00Z" : "0000-00-00T00:00:00.000Z";
    boolean fits = text.length() == form.length();
    for (int i = 0; fits && i < form.length(); i++) {
      char c = text.charAt(i);
      fits = form.charAt(i) == (c >= '0' && c <= '9' ? '0' : c);
    }
    return fits;
  }

  private static int digits(String text, int from, int to) {
    return Integer.parseInt(text, from, to, 10);
  }

  private static @Nullable TemporalAccessor byFormat(String text, ReadOptions options) {
    for (DateTimeFormatter format : options.timeFormats()) {
      try {
        return format.parse(text);
      } catch (DateTimeParseException e) {
        // The next may fit.
      }
    }
    return null;
  }

  /** Whether a {@code --time-format} reads it. */
  public static boolean fitsFormat(String text, ReadOptions options) {
    return byFormat(text, options) != null;
  }

  /** Returns the day that a date, or a whole time, is written with. */
  public static LocalDate day(String field, String text, ReadOptions options) {
    TemporalAccessor formatted = byFormat(text, options);
    if (formatted != null && formatted.isSupported(ChronoField.EPOCH_DAY)) {
      return LocalDate.from(formatted);
    }
    LocalDateTime numbered = WrittenTimes.ofDayNumber(text);
    if (numbered != null) {
      return numbered.toLocalDate();
    }
    if (text.matches("\\d{1,8}([.,]\\d+)?")) {
      throw invalid(field, text, "a date such as 2026-03-02; --time-format reads other forms");
    }
    String iso = ISO.matcher(text).matches() ? text : WrittenTimes.asIso(text, options);
    String date = ISO.matcher(iso).matches() ? iso.substring(0, 10) : text;
    return LocalDate.ofInstant(
        Instant.ofEpochMilli(parse(field, date, options.withTimeZone(ZoneOffset.UTC))),
        ZoneOffset.UTC);
  }

  private static long epoch(String field, String text) {
    BigDecimal number = new BigDecimal(text.replace(',', '.'));
    long whole = Math.abs(number.longValue());
    if (number.scale() > 0 && whole > 20_000 && whole < 80_000) {
      throw invalid(
          field,
          text,
          "a time, but this looks like a spreadsheet's day number; format the column as a date and"
              + " time, and save it again");
    }
    if (text.matches("20\\d\\d[01]\\d[0-3]\\d(\\d{4}|\\d{6})?") || whole > MOST_MILLIS) {
      throw invalid(
          field,
          text,
          "epoch seconds or milliseconds; for a packed date give --time-format, such as"
              + " yyyyMMddHHmmss");
    }
    return (whole < LEAST_MILLIS ? number.movePointRight(3) : number).longValue();
  }

  /**
   * Returns the time that a wall clock shows in the stated zone, or else in that of the options.
   */
  public static long inZone(
      String field,
      String text,
      LocalDateTime local,
      @Nullable ZoneId stated,
      ReadOptions options) {
    ZoneId zone = stated != null ? stated : options.timeZone();
    if (zone == null) {
      throw invalid(
          field,
          text,
          "a time with its zone; add Z or an offset"
              + (options.strict() ? "" : ", or give --time-zone, such as UTC or Europe/Paris"));
    }
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw invalid(
          field,
          text,
          "a time that occurs once in "
              + zone
              + ", but the clocks change then; add its offset, or give a fixed --time-zone such as"
              + " +01:00");
    }
    return local.toInstant(offsets.get(0)).toEpochMilli();
  }

  private static int part(Matcher time, int group) {
    return time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
  }

  /** Returns the pattern that fits a date with the year last, and any time of day after it. */
  private static String patternOf(Matcher date, String dayAndMonth) {
    String text = date.group();
    boolean twelve = text.matches("(?i).*[ap]m");
    String rest =
        text.replaceFirst("\\d+\\D\\d+\\D", "")
            .replaceFirst("(?i)[ap]m$", "a")
            .replaceFirst("^\\d{4}", "yyyy")
            .replaceFirst("^\\d\\d", "yy")
            .replaceFirst("\\d\\d?:\\d\\d", twelve ? "h:mm" : "H:mm")
            .replaceFirst(":\\d\\d", ":ss");
    // One letter reads one digit or two.
    return dayAndMonth.replace("/", date.group(1))
        + (rest.matches("[yhHmsa:, ]+") ? rest : "yyyy H:mm:ss");
  }

  /** Says that a small number is no time. */
  public static InvalidValueException withNoUnit(String field, String text) {
    return invalid(
        field,
        text,
        "a date and time, but as seconds since 1970 this is early in that year. If it counts from"
            + " midnight, or from any start, give its unit: --unit "
            + field
            + "=minutes or --unit "
            + field
            + "=seconds");
  }
}
