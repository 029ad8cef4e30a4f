package allocator.output;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Rows under named columns, written for a terminal, a spreadsheet or a program. Cells are text or
 * numbers.
 */
public final class Table {

  /** A number that is the best of its kind. */
  public record Best(Number number) {
    @Override
    public String toString() {
      return number.toString();
    }
  }

  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();

  public Table(List<String> columns) {
    this.columns = List.copyOf(columns);
  }

  public Table(String... columns) {
    this(List.of(columns));
  }

  public Table add(Object... cells) {
    rows.add(List.of(cells));
    return this;
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  /** Returns it on its side, which suits a terminal when there are many columns and few rows. */
  public Table turned() {
    List<String> heads = new ArrayList<>(List.of(columns.get(0)));
    rows.forEach(row -> heads.add(show(row.get(0))));
    Table turned = new Table(heads);
    for (int i = 1; i < columns.size(); i++) {
      int column = i;
      turned.add(
          Stream.concat(Stream.of(columns.get(i)), rows.stream().map(row -> row.get(column)))
              .toArray());
    }
    return turned;
  }

  /** Returns aligned columns, with numbers rounded and to the right. */
  public String toText() {
    boolean marked = !bestCells().isEmpty();
    List<List<String>> lines =
        Stream.concat(Stream.of(columns), rows.stream())
            .map(
                row ->
                    row.stream()
                        .map(cell -> show(cell) + (marked && !(cell instanceof Best) ? " " : ""))
                        .toList())
            .toList();
    int[] widths = new int[columns.size()];
    boolean[] numeric = new boolean[columns.size()];
    for (int i = 0; i < widths.length; i++) {
      int column = i;
      widths[i] = lines.stream().mapToInt(line -> line.get(column).length()).max().orElse(0);
      numeric[i] =
          rows.stream()
              .anyMatch(
                  row -> row.get(column) instanceof Number || row.get(column) instanceof Best);
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      String padded =
          IntStream.range(0, widths.length)
              .mapToObj(
                  i ->
                      numeric[i]
                          ? StringUtils.leftPad(line.get(i), widths[i])
                          : StringUtils.rightPad(line.get(i), widths[i]))
              .collect(joining("  "));
      text.append(padded.stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** Returns CSV. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
  public String toCsv() {
    return Stream.concat(Stream.of(columns), rows.stream()).map(Table::csvLine).collect(joining());
  }

  /** Returns one line of that CSV, with its end. A null is an empty cell. */
  public static String csvLine(List<? extends @Nullable Object> cells) {
    Object[] inert = cells.stream().map(Table::inert).toArray();
    return Printable.lines(CSVFormat.DEFAULT.format(inert)) + "\n";
  }

  /** Returns an array of objects, with numbers unrounded. */
  public ArrayNode toJson() {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    for (List<Object> row : rows) {
      ObjectNode object = array.addObject();
      for (int i = 0; i < columns.size(); i++) {
        Object cell = row.get(i) instanceof Best best ? best.number : row.get(i);
        if (cell instanceof Double number) {
          object.put(columns.get(i), number);
        } else if (cell instanceof Number number) {
          object.put(columns.get(i), number.longValue());
        } else {
          object.put(columns.get(i), cell.toString());
        }
      }
    }
    return array;
  }

  /** Returns the row and the column of each cell that is {@link Best}. */
  public ArrayNode bestCells() {
    ArrayNode cells = JsonNodeFactory.instance.arrayNode();
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < columns.size(); column++) {
        if (rows.get(row).get(column) instanceof Best) {
          cells.addArray().add(row).add(column);
        }
      }
    }
    return cells;
  }

  private static String show(Object cell) {
    if (cell instanceof Best best) {
      return show(best.number) + "*";
    }
    return cell instanceof Double number
        ? String.format(Locale.ROOT, Math.abs(number) < 100 ? "%.4f" : "%.1f", number)
        : Printable.of(cell.toString());
  }

  private static @Nullable Object inert(@Nullable Object cell) {
    return cell instanceof String text && !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
        ? "'" + text
        : cell;
  }
}
