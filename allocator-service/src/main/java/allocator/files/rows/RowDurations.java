package allocator.files.rows;

import static allocator.files.text.BadInputException.invalid;

import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.columns.Header;
import allocator.files.text.BadInputException;
import allocator.files.text.Durations;
import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.wire.Fields;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A row's durations: from a number and its unit, from words or a clock's form, or from two times.
 */
final class RowDurations {
  private static final String EXPECTED =
      "whole seconds up to 604800 (7 days), written as 900, 15m, 0:15:00 or PT15M";
  private static final Pattern TWO_PARTS = Pattern.compile("(\\d{1,3}):([0-5]\\d)");
  private static final Pattern MINUTES_FIRST = Pattern.compile("(?i)(?<!h:)\\bmm?:ss");

  /** The words of a header that says when, and not how long. */
  private static final Pattern WHEN =
      Pattern.compile(
          "(shift|work|task)?(end|ends|ended|until|till|to|stop|finish|finished|closed?|off|clockout|out"
              + "|start|starts|started|from|begin|due|deadline)(time|at|by)?");

  private RowDurations() {}

  static @Nullable Integer seconds(Row row, String field) {
    String text = row.figure(field);
    if (KnownFields.LENGTHS.contains(field) && (text == null || hasMappedEnd(row, field))) {
      Integer between = between(row);
      if (between != null) {
        return between;
      }
    }
    if (text == null) {
      return null;
    }
    BigDecimal unit = row.unit(field);
    boolean scaled = unit != null && unit.compareTo(BigDecimal.ONE) > 0;
    BigDecimal number = row.decimal(field, text, !scaled || !Numbers.isPlain(text));
    if (number == null) {
      Duration duration = written(row, field, text, unit);
      number =
          duration == null
              ? null
              : BigDecimal.valueOf(duration.getSeconds())
                  .add(BigDecimal.valueOf(duration.getNano(), 9));
    } else if (unit != null) {
      number = number.multiply(unit);
    } else {
      warnOfNoUnit(row, field);
    }
    boolean rounds = row.options.table() || (unit != null && unit.compareTo(BigDecimal.ONE) != 0);
    return Numbers.toWhole(
        field,
        text,
        number != null && rounds ? number.setScale(0, RoundingMode.HALF_UP) : number,
        EXPECTED);
  }

  private static boolean hasMappedEnd(Row row, String field) {
    Column end = row.columns.get("end");
    Column own = row.columns.get(field);
    return end != null && own != null && end.claim() == Column.Claim.MAPPED && end.outranks(own);
  }

  private static @Nullable Integer between(Row row) {
    if (!row.offers("end") && !row.offers("endDate")) {
      return null;
    }
    Long end = row.time("end");
    if (end == null) {
      if (row.options.table()) {
        throw new InvalidValueException("end", "missing", "a value");
      }
      return null;
    }
    long seconds = Math.round((double) (end - Fields.required("time", row.time("time"))) / 1000);
    if (seconds < 1 || seconds > Limits.MAX_SECONDS) {
      throw new InvalidValueException(
          "end", seconds + " s after the start", "a time from 1 s to 7 days after it");
    }
    return (int) seconds;
  }

  private static @Nullable Duration written(
      Row row, String field, String text, @Nullable BigDecimal unit) {
    Column column = row.columns.get(field);
    String header = column == null ? "" : column.name();
    if (text.contains(":") && unit == null && WHEN.matcher(FieldNames.form(header)).matches()) {
      throw invalid(
          field,
          text,
          String.format(
              "a length, but column %s seems to hold a time of day; for an end give %s instead, and"
                  + " for a length add --unit %s=hours",
              BadInputException.quote(header), Header.option("end", header), field));
    }
    Matcher parts = TWO_PARTS.matcher(text);
    if (!parts.matches() || row.options.strict()) {
      return Durations.parse(text);
    }
    long units = 60 * Long.parseLong(parts.group(1)) + Long.parseLong(parts.group(2));
    if (MINUTES_FIRST.matcher(header).find()) {
      return Duration.ofSeconds(units);
    }
    // A spreadsheet means hours and minutes, but few tasks take ten hours.
    boolean inHours = header.matches("(?i).*h:mm.*") || (unit != null && unit.intValue() == 3600);
    if (units >= 600 && field.equals("durationSeconds") && !inHours) {
      throw invalid(
          field,
          text,
          "a length that is not ambiguous: write minutes as 0:15:00, or for hours and minutes give"
              + " --unit durationSeconds=hours");
    }
    if (units >= 60 && unit != null && !inHours) {
      row.warnOnce(
          "clock " + field,
          () ->
              BadInputException.quote(text)
                  + " is read as hours and minutes; for minutes and seconds, put mm:ss in the"
                  + " header");
    }
    return Duration.ofMinutes(units);
  }

  private static void warnOfNoUnit(Row row, String field) {
    Column column = row.columns.get(field);
    if (column != null && column.claim() != Column.Claim.OWN_NAME) {
      row.warnOnce(
          field,
          () ->
              String.format(
                  "column %s names no unit, so it is read as seconds; if not, give --unit"
                      + " %s=minutes, or =hours",
                  BadInputException.quote(column.name()), field));
    }
  }
}
