package allocator.files.rows;

import allocator.files.columns.FieldNames;
import allocator.files.columns.Header;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.files.text.Workbooks;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an .xlsx workbook, read row by row. */
final class SheetRows extends GridRows {
  private static final Pattern GROUPED = Pattern.compile("\\d+[.,]\\d{3}.*");

  private final String name;
  private final FieldNames names;
  private final ReadableWorkbook book;
  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private final Header header;
  private long lastRow;

  private SheetRows(InputFile file, ReadableWorkbook book, FieldNames names, List<String> required)
      throws IOException {
    super(names);
    this.name = file.name();
    this.book = book;
    this.names = names;
    rows = choose(file, book, names).openStream().iterator();
    List<Line> head =
        Stream.generate(this::read).limit(MOST_TITLE_LINES).takeWhile(Objects::nonNull).toList();
    if (head.isEmpty()) {
      throw new BadInputException(name, "the sheet is empty; name another as FILE.xlsx#SHEET");
    }
    int best = findHeader(head.stream().map(Line::cells).toList(), names);
    header =
        new Header(head.get(best).cells(), names, required, name, place(head.get(best).position()));
    ahead.addAll(head.subList(best + 1, head.size()));
  }

  static SheetRows open(InputFile file, FieldNames names, List<String> required) {
    ReadableWorkbook book = null;
    try {
      book = new ReadableWorkbook(file.workbook(), new ReadingOptions(file.hasStyles(), true));
      return new SheetRows(file, book, names, required);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(book);
      throw e instanceof BadInputException known ? known : Workbooks.damaged(file.name(), e);
    }
  }

  private static Sheet choose(InputFile file, ReadableWorkbook book, FieldNames names) {
    String wanted = file.sheet();
    List<Sheet> sheets =
        book.getSheets()
            .filter(sheet -> wanted != null || sheet.getVisibility() == SheetVisibility.VISIBLE)
            .toList();
    String all = Header.list(sheets.stream().map(Sheet::getName).toList());
    Sheet chosen =
        sheets.stream()
            .filter(sheet -> wanted == null || sheet.getName().equalsIgnoreCase(wanted))
            .findFirst()
            .orElseThrow(() -> new BadInputException(file.name(), "no such sheet; it has " + all));
    if (wanted == null && sheets.size() > 1) {
      String advice = "name another as FILE.xlsx#SHEET";
      names
          .options()
          .warn(file.name() + ": reading the first of the sheets " + all + "; " + advice);
    }
    return chosen;
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  @Nullable Line nextLine() {
    return ahead.isEmpty() ? read() : ahead.remove();
  }

  private @Nullable Line read() {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      var row = rows.next();
      // The library counts from 0 where rows state no number.
      lastRow = Math.max(lastRow + 1, row.getRowNum());
      List<String> cells = new ArrayList<>();
      List<Integer> uncomputed = new ArrayList<>();
      boolean typed = true;
      for (Cell cell : row) {
        if (cell != null && cell.getFormula() != null && SheetCells.isEmpty(cell)) {
          uncomputed.add(cells.size());
        }
        String text = cell == null ? "" : SheetCells.text(cell, book.isDate1904());
        typed &=
            cell == null || cell.getType() != CellType.STRING || !GROUPED.matcher(text).matches();
        cells.add(text);
      }
      if (row.isHidden() && !cells.stream().allMatch(String::isBlank)) {
        names.warnOnce(
            "hidden",
            () ->
                place(lastRow)
                    + ": this row is hidden, as by a filter, but all hidden rows are read; to leave"
                    + " them out, copy the visible rows to a new sheet");
      }
      return new Line(lastRow, cells, typed, uncomputed);
    } catch (RuntimeException e) {
      throw Workbooks.damaged(place(lastRow + 1), e);
    }
  }

  /** A sheet's cells cannot shift, so such a value is a note in the margin. */
  @Override
  @Nullable String fixForStrayValue() {
    return null;
  }

  @Override
  public String place(long position) {
    return name + ", row " + position;
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
