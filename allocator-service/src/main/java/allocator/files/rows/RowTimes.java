package allocator.files.rows;

import static allocator.files.text.BadInputException.invalid;
import static java.util.Objects.requireNonNullElse;

import allocator.files.text.BadInputException;
import allocator.files.text.Durations;
import allocator.round.InvalidValueException;
import allocator.wire.Fields;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A row's times: whole ones, a clock beside a date, or a count of some unit. */
final class RowTimes {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(\\d\\d?)(?=[:h]|\\h?[ap])(?:[:h](\\d\\d)(?::(\\d\\d)(?:[.,]\\d+)?)?)?\\h?(?:([ap])\\.?m\\.?)?");

  /** As seconds since 1970, anything larger is a plausible date. */
  private static final Pattern SMALL = Pattern.compile("\\d{1,7}([.,]\\d+)?");

  private RowTimes() {}

  /** Exports write such years as 1899, 1900 and 9999 where they have no date. */
  private static final long EARLIEST = Instant.parse("1969-12-30T00:00:00Z").toEpochMilli();

  private static final long LATEST_START = Instant.parse("2999-01-01T00:00:00Z").toEpochMilli();

  static @Nullable Long time(Row row, String field) {
    Long time = read(row, field);
    if (time != null && row.options.table() && isPlaceholder(field, time)) {
      throw invalid(
          field,
          Instant.ofEpochMilli(time).toString(),
          "a real date, but this looks like a placeholder for none; correct it or empty the cell");
    }
    return time;
  }

  /** Reads a time within a shift. A clock is on the day on which the shift has that time. */
  static @Nullable Long inShift(Row row, String field, long from, long until) {
    String text = row.figure(field);
    Matcher clock =
        CLOCK.matcher(text == null || text.length() >= 19 ? "" : WrittenTimes.clock(text));
    if (text == null || row.options.strict() || !clock.matches()) {
      return text == null ? null : time(row, field);
    }
    ZoneId zone = requireNonNullElse(row.options.timeZone(), ZoneOffset.UTC);
    LocalDateTime start = LocalDateTime.ofInstant(Instant.ofEpochMilli(from), zone);
    LocalDateTime end = LocalDateTime.ofInstant(Instant.ofEpochMilli(until), zone);
    LocalDateTime local =
        start.toLocalDate().atStartOfDay().plus(sinceMidnight(field, text, clock));
    if (local.isAfter(end) && !local.minusDays(1).isBefore(start)) {
      local = local.minusDays(1);
    } else if (local.isBefore(start)
        && Duration.between(end, local.plusDays(1)).compareTo(Duration.between(local, start)) < 0) {
      local = local.plusDays(1);
    }
    return at(row, field, text, local);
  }

  static boolean isClock(String text) {
    return text.length() < 19 && CLOCK.matcher(WrittenTimes.clock(text)).matches();
  }

  /** A deadline that never comes does no harm. */
  private static boolean isPlaceholder(String field, long time) {
    return time < EARLIEST || (field.equals("time") && time > LATEST_START);
  }

  private static @Nullable Long read(Row row, String field) {
    String text = row.figure(field);
    if (text == null) {
      return row.offers(field) ? null : fromDateAlone(row, field);
    }
    if (row.options.strict()) {
      return Times.parse(field, text, row.options);
    }
    if (text.length() < 19) {
      Matcher clock = CLOCK.matcher(WrittenTimes.clock(text));
      if (clock.matches()) {
        return onDay(row, field, text, sinceMidnight(field, text, clock));
      }
      String joined = row.figure("date") + " " + text;
      if (Times.fitsFormat(joined, row.options)) {
        return Times.parse(field, joined, row.options);
      }
    }
    if (SMALL.matcher(text).matches() && !Times.fitsFormat(text, row.options)) {
      return counted(row, field, text);
    }
    if (row.options.table() && field.matches("deadline|notBefore|repeatUntil")) {
      Duration after = Durations.parse(text);
      if (after != null) {
        return start(row) + after.toMillis();
      }
      if (!field.equals("notBefore") && isDateAlone(row, text)) {
        return at(row, field, text, Times.day(field, text, row.options).plusDays(1).atStartOfDay());
      }
    }
    if (field.equals("time")
        && row.options.table()
        && text.length() < 19
        && isDateAlone(row, text)) {
      long midnight = Times.parse(field, text, row.options);
      if (row.columns.containsKey(field)) {
        row.warnOnce(
            "midnight",
            () ->
                BadInputException.quote(text)
                    + " has no time of day, so it is read as midnight; if another column has the"
                    + " clock, give --column date=NAME for this one and --column time=NAME for"
                    + " that");
      }
      return midnight;
    }
    return Times.parse(field, text, row.options);
  }

  /** A column called "Date" often holds the time of day too. */
  private static @Nullable Long fromDateAlone(Row row, String field) {
    String text =
        field.equals("time")
            ? row.figure("date")
            : field.equals("end") ? row.figure("endDate") : null;
    LocalDateTime numbered = text == null ? null : WrittenTimes.ofDayNumber(text);
    if (text != null && numbered != null && !StringUtils.isNumeric(text)) {
      return at(row, field, text, numbered);
    }
    if (text != null && (numbered != null || isDateAlone(row, text))) {
      throw invalid(
          field,
          text,
          String.format(
              "a time of day too; give its column with --column %s=NAME, or --set %s=08:00",
              field, field));
    }
    return text == null ? null : Times.parse(field, text, row.options);
  }

  private static boolean isDateAlone(Row row, String text) {
    return !text.contains(":")
        && WrittenTimes.asIso(text, row.options).matches("\\w+([-/. ]+\\w+){2}");
  }

  /** Reads a spreadsheet's day number. It might be a count of seconds, so it gets a warning. */
  private static @Nullable Long ofDayNumber(Row row, String field, String text) {
    LocalDateTime day = WrittenTimes.ofDayNumber(text);
    boolean isStart = field.equals("time");
    if (day == null || !row.options.table() || (isStart && row.offers("date"))) {
      return null;
    }
    boolean toDaysEnd = StringUtils.isNumeric(text) && field.matches("deadline|repeatUntil");
    long time = at(row, field, text, toDaysEnd ? day.plusDays(1) : day);
    if (!isStart && Math.abs(time - start(row)) > Duration.ofDays(366).toMillis()) {
      return null;
    }
    row.warnOnce(
        "day number " + field,
        () ->
            String.format(
                "%s %s is read as a spreadsheet's day number, %s; if it counts seconds, give --unit"
                    + " %s=seconds",
                field, BadInputException.quote(text), day, field));
    return time;
  }

  private static Duration sinceMidnight(String field, String text, Matcher clock) {
    int hour = Integer.parseInt(clock.group(1));
    int minute = clock.group(2) == null ? 0 : Integer.parseInt(clock.group(2));
    int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
    String half = clock.group(4);
    // Timetables write 25:30 for half past one on the next day.
    if (minute > 59 || second > 59 || hour > (half == null ? 47 : 12)) {
      throw invalid(field, text, "a time of day that exists");
    }
    hour = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    return Duration.ofHours(hour).plusMinutes(minute).plusSeconds(second);
  }

  /** An end or a deadline that would come before the start is on the next day. */
  private static long onDay(Row row, String field, String text, Duration sinceMidnight) {
    String dateField = field.equals("time") ? "date" : "endDate";
    String date = field.matches("time|end") ? row.figure(dateField) : null;
    if (date != null) {
      LocalDate day = Times.day(dateField, date, row.options);
      return at(row, field, text, day.atStartOfDay().plus(sinceMidnight));
    }
    if (field.equals("time")) {
      throw new InvalidValueException(
          "date",
          "missing",
          "one for the time of day "
              + BadInputException.quote(text)
              + (row.offers("date") ? "" : "; give --column date=NAME, or --set date=2026-03-02"));
    }
    ZoneId zone = row.options.timeZone();
    LocalDateTime start =
        LocalDateTime.ofInstant(
            Instant.ofEpochMilli(start(row)), zone == null ? ZoneOffset.UTC : zone);
    LocalDateTime local = start.toLocalDate().atStartOfDay().plus(sinceMidnight);
    if (!local.minusDays(1).isBefore(start)) {
      local = local.minusDays(1);
    }
    if (local.isBefore(start) && field.matches("end|deadline|repeatUntil")) {
      local = local.plusDays(1);
      long hours = Duration.between(start, local).toHours();
      if (local.isAfter(start.plusHours(12))) {
        String more = field.equals("end") ? "" : ", and a duration as 2h";
        row.warnOnce(
            "next day " + field,
            () ->
                String.format(
                    "%s %s is read as a time on the next day, %s hours after the start; write an"
                        + " afternoon as 17:00%s",
                    field, BadInputException.quote(text), hours, more));
      }
    }
    return at(row, field, text, local);
  }

  /** Reads a small number, which says nothing without its unit. */
  private static long counted(Row row, String field, String text) {
    BigDecimal ofTime = row.unit("time");
    BigDecimal own = row.unit(field);
    BigDecimal unit = own != null ? own : ofTime;
    if (unit == null) {
      Long numbered = ofDayNumber(row, field, text);
      if (numbered != null) {
        return numbered;
      }
      long time = Times.parse(field, text, row.options);
      if (row.options.table() || row.offers("date")) {
        throw Times.withNoUnit(field, text);
      }
      row.hasBareTime |= field.equals("time");
      return time;
    }
    long millis =
        new BigDecimal(text.replace(',', '.')).multiply(unit).movePointRight(3).longValue();
    if (ofTime == null) {
      return start(row) + millis;
    }
    String date = row.figure("date");
    if (date == null && !row.offers("date")) {
      return millis;
    }
    LocalDate day = Times.day("date", Fields.required("date", date), row.options);
    return at(row, field, text, day.atStartOfDay().plus(Duration.ofMillis(millis)));
  }

  private static long start(Row row) {
    return Fields.required("time", time(row, "time"));
  }

  private static long at(Row row, String field, String text, LocalDateTime local) {
    return Times.inZone(field, text, local, null, row.options);
  }
}
