package allocator.files.tables;

import allocator.files.Meter;
import allocator.files.columns.FieldNames;
import allocator.files.columns.Header;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.Row;
import allocator.files.rows.Rows;
import allocator.files.rows.Totals;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.wire.avro.RouteFields;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.commons.io.IOUtils;

/** An open table of tasks or of shifts. */
final class TableFile implements AutoCloseable {
  final InputFile file;
  final ReadOptions options;
  final RouteFields routeFields;
  final LongFunction<String> places;

  private final Rows rows;
  private final String idField;
  private final String lengthField;

  /** The first two fields are the id and the length. */
  TableFile(InputFile file, List<String> fields, ReadOptions options, boolean needsTime) {
    this.file = file;
    this.options = options;
    idField = fields.get(0);
    lengthField = fields.get(1);
    routeFields = options.routeFields(file::name);
    rows =
        Rows.open(
            file, fields, needsTime ? List.of("time", lengthField) : List.of(lengthField), options);
    places = rows::place;
  }

  /** Whether its header has that column. JSON has no header, and may. */
  boolean mayHave(String column) {
    Header header = rows.header();
    return header == null
        || header.cells().stream()
            .anyMatch(cell -> FieldNames.form(cell).equals(FieldNames.form(column)));
  }

  String columns() {
    Header header = rows.header();
    return file.name() + " has " + (header == null ? "no header" : Header.list(header.cells()));
  }

  /** Gives each good row with what it holds. One with no column for its id gets its number. */
  <T> void forEach(Function<Row, T> parser, BiConsumer<T, Row> handler, Meter meter) {
    Totals totals = new Totals(lengthField);
    long skipped = options.badRows().count();
    long number = 0;
    long good = 0;
    try (Meter.Stage stage = meter.start("read", Meter.UNKNOWN, file.isLarge())) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        number++;
        if (!row.offers(idField)) {
          row.values.put(idField, String.valueOf(number));
        }
        T item = totals.read(row, parser);
        if (item != null) {
          good++;
          handler.accept(item, row);
        }
        stage.step();
      }
    }
    totals.finish();
    options.badRows().requireSomeRead(file.name(), good, skipped);
    if (good == 0) {
      throw new BadInputException(file.name(), "it has no rows below its header");
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(rows);
  }
}
