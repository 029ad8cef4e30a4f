package allocator.files.rows;

import static allocator.files.text.BadInputException.quote;

import allocator.files.columns.FieldNames;
import allocator.files.columns.Header;
import allocator.files.text.BadInputException;
import allocator.wire.avro.Inputs;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The rows of a table of cells, under a header that may follow a title. */
abstract class GridRows implements Rows {
  static final int MOST_TITLE_LINES = 30;

  private static final String COMPUTE = "open the workbook in a spreadsheet program, and save it";

  private static final Pattern TOTALS =
      Pattern.compile("(?i)((grand|sub)[ -]?)?(totals?|totale|sum|summe|gesamt)( \\(.*\\))?\\h?:?");

  /** "#12" is an id, where "# 12 were left out" is a comment. */
  private static final Pattern COMMENT = Pattern.compile("(?s)(#+|//)(\\s+(?!\\d+$).*)?");

  /**
   * One row of cells.
   *
   * @param position its line or row
   * @param cells their text
   * @param typedNumbers whether a point in them is surely a decimal point
   * @param uncomputed the columns that hold a formula with no stored value
   */
  record Line(long position, List<String> cells, boolean typedNumbers, List<Integer> uncomputed) {}

  private final FieldNames names;
  private boolean hasPlainId;
  private boolean pastFirstLine;
  private @Nullable Row firstWithHash;

  GridRows(FieldNames names) {
    this.names = names;
  }

  /** Returns the next line below the header, or null at the end. */
  abstract @Nullable Line nextLine();

  /** Returns the fix for a value that stands under no header, or null if that does no harm. */
  abstract @Nullable String fixForStrayValue();

  @Override
  public abstract Header header();

  /**
   * Returns which of these is the header: the first that names the most of our fields, or else the
   * widest.
   */
  static int findHeader(List<List<String>> candidates, FieldNames names) {
    int best = 0;
    long most = -1;
    for (int i = 0; i < candidates.size(); i++) {
      List<String> cells = candidates.get(i);
      long matches = cells.stream().filter(cell -> names.match(cell) != null).count();
      long filled = cells.stream().filter(cell -> !cell.isBlank()).count();
      // R and pandas leave the column of row numbers without a name.
      long width = filled > 1 && cells.get(0).isBlank() ? filled + 1 : filled;
      boolean comment = !cells.isEmpty() && COMMENT.matcher(cells.get(0).strip()).matches();
      // One common name, as in a title's "Date", is too little to go by.
      long score =
          2 * (matches > (names.options().table() ? 1 : 0) ? matches << 20 : comment ? 0 : width)
              + (comment ? 0 : 1);
      if (score > most) {
        most = score;
        best = i;
      }
    }
    return best;
  }

  @Override
  public final @Nullable Row next() {
    for (Line line = nextLine(); line != null; line = nextLine()) {
      List<String> cells = line.cells;
      // A rule under the header, or a row of units with none, holds only dashes.
      boolean blank =
          cells.stream().allMatch(cell -> StringUtils.containsOnly(cell.strip(), "-–—"));
      if (blank && !line.uncomputed.isEmpty()) {
        String place = place(line.position);
        names.warnOnce(
            "formulas",
            () -> place + ": skipping a row of formulas with no stored values; " + COMPUTE);
      }
      // Joined exports repeat their header.
      if (!blank && !cells.equals(header().cells()) && !isComment(line) && !isUnits(line)) {
        Row row = row(line);
        if (row != null) {
          return row;
        }
      }
    }
    return null;
  }

  private boolean isUnits(Line line) {
    boolean first = !pastFirstLine;
    pastFirstLine = true;
    return first
        && !names.options().strict()
        && header().takeUnits(line.cells, place(line.position));
  }

  private boolean isComment(Line line) {
    String first = line.cells.get(0).strip();
    boolean comment =
        !names.options().strict()
            && (first.startsWith("#") || first.startsWith("//"))
            && (COMMENT.matcher(first).matches()
                || line.cells.stream().skip(1).allMatch(String::isBlank));
    if (comment) {
      names.warnOnce(
          "comment",
          () ->
              place(line.position) + ": skipping the comment " + quote(first) + ", and any other");
    }
    return comment;
  }

  private @Nullable Row row(Line line) {
    List<String> cells = line.cells;
    if (cells.stream().mapToInt(String::length).sum() > Inputs.MAX_EVENT_BYTES) {
      throw new BadInputException(place(line.position), RecordLimit.TOO_LONG);
    }
    Header header = header();
    Row row = new Row(line.position, header.byField(), names, this::place);
    row.typedNumbers = line.typedNumbers;
    boolean first = true;
    for (int i = 0; i < cells.size(); i++) {
      String cell = StringUtils.strip(cells.get(i).strip(), "\u00a0");
      if (cell.isEmpty()) {
        continue;
      }
      if (first
          && cell.length() < 40
          && !Character.isDigit(cell.charAt(0))
          && TOTALS.matcher(cell).matches()) {
        row.totalsLabel = cell;
      }
      first = false;
      String field = header.fieldAt(i);
      if (field != null) {
        row.values.put(field, cell);
      } else if (isStray(i) && fixForStrayValue() != null) {
        String problem =
            "the value " + quote(cell) + " stands under no header; " + fixForStrayValue();
        BadInputException stray = new BadInputException(row.place(), problem);
        row.options.badRows().add("a value under no header", stray);
        return null;
      } else if (i < header.cells().size()) {
        row.noteUnread(header.cells().get(i), cell);
      }
    }
    for (int column : line.uncomputed) {
      if (header.fieldAt(column) != null && row.totalsLabel == null) {
        String problem =
            quote(header.cells().get(column)) + " holds a formula with no stored value; " + COMPUTE;
        row.options
            .badRows()
            .add("a formula with no value", new BadInputException(row.place(), problem));
        return null;
      }
    }
    noteHash(row, cells.get(0).strip().startsWith("#"));
    return row;
  }

  /** Whether a column lies past the last that has a name, as where a value was split in two. */
  private boolean isStray(int column) {
    List<String> cells = header().cells();
    return column >= cells.size()
        || (cells.get(column).isBlank() && cells.stream().skip(column).allMatch(String::isBlank));
  }

  /** Where only some rows start with a hash, someone may have meant to leave those out. */
  private void noteHash(Row row, boolean hash) {
    hasPlainId |= !hash;
    firstWithHash = firstWithHash == null && hash ? row : firstWithHash;
    if (hasPlainId && firstWithHash != null) {
      firstWithHash.warnOnce(
          "hash",
          () -> "this row starts with '#', and is read; for a comment, put a space after the '#'");
    }
  }
}
