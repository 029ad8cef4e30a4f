package allocator.files.rows;

import static java.util.Objects.requireNonNull;

import allocator.files.columns.FieldNames;
import allocator.files.columns.Header;
import allocator.files.text.BadInputException;
import allocator.wire.avro.Inputs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Delimited text. It finds the header among the first lines, and with it the delimiter. */
final class CsvRows extends GridRows {

  private static final String DELIMITERS = ",;\t";

  private final String name;
  private final RecordLimit text;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final Header header;
  private final int headerLine;
  private final char delimiter;

  CsvRows(String name, Reader in, String head, FieldNames names, List<String> required)
      throws IOException {
    super(names);
    this.name = name;
    if (head.isBlank()) {
      throw new BadInputException(
          name,
          "it is empty; expected a header with " + String.join(" and ", required) + ", or JSON");
    }
    if (head.indexOf('\0') >= 0) {
      throw new BadInputException(
          name, "it is not text; expected CSV, JSON, an .xlsx workbook or an Avro container file");
    }
    List<List<String>> candidates =
        head.lines()
            .limit(MOST_TITLE_LINES)
            .flatMap(line -> DELIMITERS.chars().mapToObj(mark -> split(line, (char) mark)))
            .toList();
    int best = findHeader(candidates, names);
    headerLine = best / DELIMITERS.length() + 1;
    delimiter = DELIMITERS.charAt(best % DELIMITERS.length());
    if (head.length() == Heads.CHARS && headerLine == head.lines().count()) {
      throw new BadInputException(
          place(headerLine),
          "expected a header within the first 16 KiB, but this line runs past that");
    }
    header = new Header(candidates.get(best), names, required, name, place(headerLine));
    BufferedReader lines = new BufferedReader(in);
    for (int i = 0; i < headerLine; i++) {
      lines.readLine();
    }
    text = new RecordLimit(lines);
    parser = CSVParser.parse(text, format(delimiter));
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

  private static List<String> split(String line, char delimiter) {
    try (CSVParser cells = CSVParser.parse(line, format(delimiter))) {
      return cells.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  @Nullable Line nextLine() {
    long line = headerLine + parser.getCurrentLineNumber() + 1;
    text.allow(Inputs.MAX_EVENT_BYTES);
    try {
      return records.hasNext()
          ? new Line(line, Arrays.asList(records.next().values()), false, List.of())
          : null;
    } catch (UncheckedIOException e) {
      throw e.getCause() instanceof CSVException
          ? new BadInputException(
              place(line),
              "a quote is out of place or never closed, or the file is cut off; write a quote"
                  + " inside a value as two")
          : BadInputException.of(place(line), requireNonNull(e.getCause()));
    }
  }

  @Override
  String fixForStrayValue() {
    return "put a value that holds '" + delimiter + "' in quotes, or name the column";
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
