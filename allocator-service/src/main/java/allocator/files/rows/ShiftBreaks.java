package allocator.files.rows;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Break;
import allocator.files.text.BadInputException;
import allocator.files.text.BreakFields;
import allocator.round.InvalidValueException;
import allocator.wire.Fields;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row's breaks: from the JSON of its {@code breaks}, and from a roster's columns. */
final class ShiftBreaks {

  private final Row row;
  private final long from;
  private final long until;

  private ShiftBreaks(Row row) {
    this.row = row;
    Long start = row.time("startsAt");
    // An event with no time is of now.
    from = start != null ? start : requireNonNullElse(row.time("time"), System.currentTimeMillis());
    until = from + 1000L * Fields.required("onlineSeconds", row.seconds("onlineSeconds"));
  }

  static List<Break> of(Row row) {
    String listed = row.figure("breaks");
    boolean inColumns =
        row.options.table()
            && BreakFields.NAMES.stream().anyMatch(name -> row.figure(name) != null);
    if (listed == null && !inColumns) {
      return List.of();
    }
    ShiftBreaks shift = new ShiftBreaks(row);
    List<Break> breaks = new ArrayList<>();
    if (listed != null && row.options.table() && isSpans(listed)) {
      for (String span : listed.split("[;,|]", 0)) {
        breaks.add(shift.ofSpan("breaks", span, null));
      }
    } else if (listed != null) {
      breaks.addAll(JsonBreaks.read(row, shift.from, shift.until));
    }
    for (BreakFields fields : inColumns ? BreakFields.ALL : List.<BreakFields>of()) {
      Break each = shift.ofColumns(fields);
      if (each != null) {
        breaks.add(each);
      }
    }
    return breaks;
  }

  /** Whether text is like "12:00-12:30", or several such. */
  static boolean isSpans(String text) {
    return Stream.of(text.split("[;,|]", -1)).allMatch(ShiftBreaks::isSpan);
  }

  static boolean isSpan(@Nullable String text) {
    return ClockSpan.parse(text) != null;
  }

  /** Whether a cell says in a word that there is no break. */
  static boolean saysNone(@Nullable String text) {
    return text != null && text.matches("(?i)no|none");
  }

  private @Nullable Break ofColumns(BreakFields fields) {
    String start = row.figure(fields.start());
    String length = row.figure(fields.length());
    if (saysNone(start) || saysNone(length)) {
      return null;
    } else if (length != null && start == null && isSpan(length)) {
      return ofSpan(fields.length(), length, null);
    }
    Integer seconds = row.seconds(fields.length());
    if (start != null && isSpan(start)) {
      return ofSpan(fields.start(), start, seconds);
    }
    String end = row.figure(fields.end());
    // A roster says "no break" with empty cells, with a length of 0, or with two equal times.
    boolean lasts = seconds != null ? seconds != 0 : !Objects.equals(start, end);
    if (!lasts) {
      return null;
    }
    Long begins = RowTimes.inShift(row, fields.start(), from, until);
    if (begins == null) {
      throw new InvalidValueException(
          fields.start(),
          "missing",
          "the time at which this break starts, or its other cells empty too");
    }
    Long ends = RowTimes.inShift(row, fields.end(), begins, until);
    if (ends == null && seconds == null) {
      throw new InvalidValueException(
          row.offers(fields.length()) ? fields.length() : fields.end(),
          "missing",
          "a length or an end for the break that starts at "
              + BadInputException.quote(requireNonNull(start)));
    }
    return checked(
        fields.start(),
        begins,
        seconds,
        ends != null ? ends : begins + 1000L * requireNonNull(seconds));
  }

  private Break ofSpan(String field, String span, @Nullable Integer seconds) {
    ClockSpan ends = requireNonNull(ClockSpan.parse(span));
    long begins =
        requireNonNull(RowTimes.inShift(row.alone(field, ends.from()), field, from, until));
    long over = requireNonNull(RowTimes.inShift(row.alone(field, ends.to()), field, begins, until));
    return checked(field, begins, seconds, over);
  }

  /** A zone would reject the whole shift, and could not name the cell. */
  private Break checked(String field, long begins, @Nullable Integer seconds, long ends) {
    String window = "a break from " + shown(begins) + " to " + shown(ends);
    long length = seconds != null ? seconds : (ends - begins) / 1000;
    if (length < 1) {
      throw new InvalidValueException(field, window, "one that ends after it starts");
    } else if (1000 * length > ends - begins) {
      throw new InvalidValueException(
          field,
          window + " that lasts " + length + " s",
          "a length that fits between its start and its end; shorten it, or move the end");
    } else if (Math.max(begins, from) + 1000 * length > Math.min(ends, until)) {
      throw new InvalidValueException(
          field,
          window,
          "one within its shift, from "
              + shown(from)
              + " to "
              + shown(until)
              + "; move it, or empty its cells");
    }
    return new Break((int) length, begins, ends);
  }

  private String shown(long time) {
    ZoneId zone = requireNonNullElse(row.options.timeZone(), ZoneOffset.UTC);
    return Instant.ofEpochMilli(time).atZone(zone).toOffsetDateTime().toString();
  }
}
