package allocator.files.rows;

import static java.util.Objects.requireNonNull;

import allocator.files.text.BadInputException;
import allocator.files.text.FieldNames;
import allocator.files.text.ReadOptions;
import allocator.wire.avro.Inputs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Delimited text. It finds the header among the first lines, and with it the delimiter. */
final class CsvRows implements Rows {
  static final int HEAD_CHARS = 16 * 1024;
  private static final int MOST_TITLE_LINES = 30;

  private record Header(int line, char delimiter, List<String> cells, long matches) {}

  private final String name;
  private final ReadOptions options;
  private final RecordLimit text;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final Header header;
  private final List<@Nullable String> fields = new ArrayList<>();

  CsvRows(
      String name,
      Reader in,
      String head,
      FieldNames names,
      List<String> required,
      ReadOptions options)
      throws IOException {
    this.name = name;
    this.options = options;
    header = findHeader(head, names, required);
    for (String cell : header.cells) {
      String field = cell.isBlank() ? null : names.resolve(cell, () -> place(header.line));
      if (field != null && fields.contains(field)) {
        throw new BadInputException(
            place(header.line), "two columns stand for " + field + "; remove or rename one");
      }
      fields.add(field);
    }
    for (String field : required) {
      if (!fields.contains(field)) {
        throw new BadInputException(
            place(header.line),
            "no column for "
                + field
                + " among "
                + BadInputException.quote(String.join(", ", header.cells))
                + "; add it, or map one with --column "
                + field
                + "=NAME");
      }
    }
    options
        .columns()
        .forEach(
            (field, column) -> {
              if (field.equals(names.match(column)) && !fields.contains(field)) {
                options
                    .warnings()
                    .accept(
                        place(header.line)
                            + ": no column "
                            + BadInputException.quote(column)
                            + " for --column to map");
              }
            });
    BufferedReader lines = new BufferedReader(in);
    for (int i = 0; i < header.line; i++) {
      lines.readLine();
    }
    text = new RecordLimit(lines);
    parser = CSVParser.parse(text, format(header.delimiter));
    records = parser.iterator();
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(delimiter != '\t')
        .get();
  }

  /** The header is the first line that names the most of our fields; failing that, the widest. */
  private Header findHeader(String head, FieldNames names, List<String> required) {
    if (head.isBlank()) {
      throw new BadInputException(
          name,
          "it is empty; expected a header with " + String.join(" and ", required) + ", or JSON");
    }
    if (head.indexOf('\0') >= 0) {
      throw new BadInputException(
          name, "it is not text; expected CSV, JSON or an Avro container file");
    }
    List<String> lines = head.lines().limit(MOST_TITLE_LINES).toList();
    Header best = new Header(1, ',', List.of(), -1);
    for (int line = 0; line < lines.size(); line++) {
      for (char delimiter : new char[] {',', ';', '\t'}) {
        List<String> cells = split(lines.get(line), delimiter);
        long matches = cells.stream().filter(cell -> names.match(cell) != null).count();
        if (matches > best.matches
            || (matches == 0 && best.matches == 0 && cells.size() > best.cells.size())) {
          best = new Header(line + 1, delimiter, cells, matches);
        }
      }
    }
    if (head.length() == HEAD_CHARS && best.line == head.lines().count()) {
      throw new BadInputException(
          place(best.line),
          "expected a header within the first 16 KiB, but this line runs past that");
    }
    return best;
  }

  private static List<String> split(String line, char delimiter) {
    try (CSVParser cells = CSVParser.parse(line, format(delimiter))) {
      return cells.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  @Override
  public @Nullable Row next() {
    while (true) {
      long line = header.line + parser.getCurrentLineNumber() + 1;
      text.allow(Inputs.MAX_EVENT_BYTES);
      try {
        if (!records.hasNext()) {
          return null;
        }
      } catch (UncheckedIOException e) {
        throw e.getCause() instanceof CSVException
            ? new BadInputException(
                place(line),
                "a quote is out of place or never closed, or the file is cut off; write a quote"
                    + " inside a value as two")
            : BadInputException.of(place(line), requireNonNull(e.getCause()));
      }
      List<String> cells = records.next().toList();
      // Joined exports repeat their header.
      if (!cells.stream().allMatch(String::isBlank) && !cells.equals(header.cells)) {
        return row(line, cells);
      }
    }
  }

  private Row row(long line, List<String> cells) {
    if (cells.stream().mapToInt(String::length).sum() > Inputs.MAX_EVENT_BYTES) {
      throw new BadInputException(place(line), RecordLimit.TOO_LONG);
    }
    Row row = new Row(line, options);
    for (int i = 0; i < cells.size(); i++) {
      String cell = StringUtils.strip(cells.get(i).strip(), "\u00a0");
      if (cell.isEmpty()) {
        continue;
      }
      if (i >= fields.size() || (i > 0 && header.cells.get(i).isBlank())) {
        throw new BadInputException(
            place(line),
            "the value "
                + BadInputException.quote(cell)
                + " stands under no header; put a value that holds '"
                + header.delimiter
                + "' in quotes, or name the column");
      }
      if (fields.get(i) != null) {
        row.values.put(fields.get(i), cell);
      }
    }
    return row;
  }

  @Override
  public String place(long position) {
    return name + ", line " + position;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
