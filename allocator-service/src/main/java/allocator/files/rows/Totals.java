package allocator.files.rows;

import allocator.files.text.BadInputException;
import allocator.round.InvalidValueException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tells a table's row of totals from a record that is merely called "Total". */
public final class Totals {
  private final String field;
  private long sum;
  private long sumSinceLast;
  private int longest;
  private @Nullable BadInputException doubt;

  /** Takes the field that such a row would add up. */
  public Totals(String field) {
    this.field = field;
  }

  /**
   * Returns what the row holds, or null for a row of totals or a bad row, of which it tells the
   * options.
   */
  public <T> @Nullable T read(Row row, Function<Row, T> parser) {
    T item;
    try {
      item = parser.apply(row);
    } catch (InvalidValueException e) {
      if (row.totalsLabel == null) {
        row.refuse(e);
        return null;
      }
      skip(row);
      return null;
    }
    Integer seconds =
        row.values.containsKey(field) && !row.offers("time") ? row.seconds(field) : null;
    doubt = null;
    if (seconds == null) {
      return item;
    }
    if (row.totalsLabel != null && sum > 0) {
      if (seconds == sum || seconds == sumSinceLast) {
        skip(row);
        return null;
      }
      if (seconds > longest) {
        String problem =
            String.format(
                "%s looks like a row of totals, but the rows above add up to %s s and not %s;"
                    + " remove it, or if it is a record, move it up",
                BadInputException.quote(row.totalsLabel), sum, seconds);
        doubt = new BadInputException(row.place(), problem);
      }
    }
    sum += seconds;
    sumSinceLast += seconds;
    longest = Math.max(longest, seconds);
    return item;
  }

  /** Throws if the last row may have been either. */
  public void finish() {
    if (doubt != null) {
      throw doubt;
    }
  }

  private void skip(Row row) {
    sumSinceLast = 0;
    row.warnOnce(
        "totals",
        () ->
            "skipping the row of totals, "
                + BadInputException.quote(String.valueOf(row.totalsLabel)));
  }
}
