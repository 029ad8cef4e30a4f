package allocator.files.rows;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Input;
import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.text.BadInputException;
import allocator.files.text.BreakFields;
import allocator.files.text.Durations;
import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fields that release 2 passed over, whatever they held. A file may use their names for
 * something of its own, so a value that cannot be meant as ours is left out with a warning.
 */
public final class LaterFields {
  private LaterFields() {}

  /** Takes such values out of the row of an event of that type. */
  public static void dropForeign(Row row, String type) {
    if (row.options.strict()) {
      return;
    }
    switch (type) {
      case "TaskPublished" -> {
        dropIfBad(row, () -> requireAnId(row), "after");
        dropIfBad(row, () -> requireBeside(row, "afterSeconds", "after"), "afterSeconds");
        dropIfBad(row, () -> requireBeside(row, "repeatUntil", "repeatSeconds"), "repeatUntil");
      }
      case "WorkerOnline" -> {
        dropIfBad(row, () -> requireOurBreaks(row), "breaks");
        for (String field : List.of("enduranceSeconds", "rechargeSeconds")) {
          dropIfBad(row, () -> requireALength(row, field), field);
        }
        for (BreakFields each : row.options.table() ? BreakFields.ALL : List.<BreakFields>of()) {
          dropIfBad(
              row, () -> requireEnoughColumns(row, each), each.start(), each.length(), each.end());
        }
      }
      case "TaskCompleted" -> {
        dropIfBad(row, () -> row.place("lat", "lon"), "lat", "lon", KnownFields.PLACE);
        dropIfBad(row, () -> row.time("startedAt"), "startedAt");
      }
      case "TaskDeclined" -> {
        dropIfBad(row, () -> requireShort(row.text("reason")), "reason");
        dropIfBad(row, () -> row.time("retryAt"), "retryAt");
      }
      default -> {}
    }
  }

  /** Returns the same refusal, with the way round it if its column may be the file's own. */
  static BadInputException refusal(Row row, InvalidValueException invalid) {
    BadInputException refusal = new BadInputException(row.place(), invalid);
    Column column = row.columns.get(invalid.field());
    return column != null
            && (row.names.mayBeForeign(column)
                || (row.ofFeature && column.claim() != Column.Claim.MAPPED))
        ? refusal.adding(
            "If the column means something else, give --ignore-column "
                + BadInputException.quote(column.name()))
        : refusal;
  }

  static void warn(Row row, InvalidValueException invalid) {
    row.warnOnce(
        "foreign " + invalid.field(),
        () -> invalid.getMessage() + ". This one and its like are left out");
  }

  private static void dropIfBad(Row row, Runnable check, String... fields) {
    boolean present = false;
    for (String field : fields) {
      present |= row.values.containsKey(field);
    }
    if (!present) {
      return;
    }
    try {
      check.run();
    } catch (InvalidValueException e) {
      // Release 2 took no option for its unknown fields, so one says that ours is meant.
      if ((KnownFields.LATEST.contains(e.field()) || BreakFields.NAMES.contains(e.field()))
          && row.options.mapping().names(e.field())) {
        throw e;
      }
      List.of(fields).forEach(row.values::remove);
      warn(row, e);
    }
  }

  /** In an export, "After" is often the start of a time window. */
  private static void requireAnId(Row row) {
    String after = row.text("after");
    if (after != null
        && FieldNames.isTime(after)
        && !FieldNames.isTime(String.valueOf(row.text("taskId")))
        && !row.options.mapping().names("after")) {
      throw BadInputException.invalid(
          "after", after, "the id of a task; an earliest start is called notBefore");
    }
  }

  private static void requireBeside(Row row, String field, String main) {
    String text = row.figure(field);
    if (text != null && !text.equals("0") && !row.offers(main) && !row.values.containsKey(main)) {
      throw new InvalidValueException(field, "given with no " + main, "both, or neither");
    }
  }

  private static void requireOurBreaks(Row row) {
    String text = row.figure("breaks");
    if (text != null
        && !JsonBreaks.isOurs(text)
        && !(row.options.table() && ShiftBreaks.isSpans(text))) {
      throw JsonBreaks.notAList(text);
    }
  }

  /** A "Battery" with no unit may be a level, a size or a make. */
  private static void requireALength(Row row, String field) {
    Column column = row.columns.get(field);
    String text = row.figure(field);
    boolean isOurs =
        column == null || column.claim() != Column.Claim.COMMON_NAME || row.unit(field) != null;
    if (!isOurs && text != null && !text.equals("0") && !isWrittenLength(text)) {
      throw BadInputException.invalid(
          field,
          text,
          "a length of time with its unit, in the cell as in 30m, or in the header as in "
              + BadInputException.quote(requireNonNull(column).name() + " (min)"));
    }
  }

  private static boolean isWrittenLength(String text) {
    return text.matches("\\d+:\\d\\d")
        || (!text.matches("[\\d.,]+") && Durations.parse(text) != null);
  }

  /** Many rosters give only the minutes of a break, for the payroll. */
  private static void requireEnoughColumns(Row row, BreakFields each) {
    boolean hasEnd = row.offers(each.length()) || row.offers(each.end());
    if (row.offers(each.start()) && hasEnd) {
      return;
    }
    for (String field : each.names()) {
      String text = row.figure(field);
      if (text != null
          && !text.equals("0")
          && !ShiftBreaks.isSpan(text)
          && !ShiftBreaks.saysNone(text)) {
        throw new InvalidValueException(
            field,
            BadInputException.quote(text)
                + ", with no column for the break's "
                + (field.equals(each.start()) ? "length or end" : "start"),
            "both; write the cell as 12:00-12:30, add a column, or give --set "
                + (field.equals(each.start()) ? each.length() + "=30m" : each.start() + "=12:00"));
      }
    }
  }

  private static void requireShort(@Nullable String reason) {
    int most = Input.TaskDeclined.MAX_REASON_LENGTH;
    int length = reason == null ? 0 : reason.codePointCount(0, reason.length());
    if (length > most) {
      throw new InvalidValueException(
          "reason", length + " characters long", "at most " + most + " characters; shorten it");
    }
  }
}
