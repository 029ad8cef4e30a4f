package allocator.files.rows;

import allocator.files.columns.FieldNames;
import allocator.files.columns.Header;
import allocator.files.columns.ReadOptions;
import allocator.files.geojson.Features;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.PushbackReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The records of a file, in whichever form it was saved. */
public interface Rows extends Closeable {
  /** Returns the next record, or null at the end. */
  @Nullable Row next();

  /** Names a record's place for a message. */
  String place(long position);

  /** Returns its header, if it is a table of cells. */
  default @Nullable Header header() {
    return null;
  }

  /**
   * Opens a workbook, an Avro container, JSON, GeoJSON or delimited text, told apart by how it
   * starts.
   */
  static Rows open(InputFile file, List<String> known, List<String> required, ReadOptions options) {
    FieldNames names = new FieldNames(known, options);
    try {
      return file.isZip() ? SheetRows.open(file, names, required) : ofStream(file, names, required);
    } catch (IOException e) {
      throw BadInputException.of(file.name(), e);
    }
  }

  private static Rows ofStream(InputFile file, FieldNames names, List<String> required)
      throws IOException {
    String name = file.name();
    BufferedInputStream bytes = file.open();
    if (InputFile.startsWith(bytes, 'O', 'b', 'j', 1)) {
      return new AvroRows(name, bytes, names);
    }
    PushbackReader text =
        new PushbackReader(TextDecoder.open(name, bytes, names.options()), Heads.CHARS);
    String head = Heads.peek(text);
    if (!Heads.isJson(head)) {
      return new CsvRows(name, text, head, names, required);
    }
    ReadOptions options = names.options();
    if (options.table() && Features.start(head)) {
      return new PointRows(new FeatureRows(name, text, names), names.idField());
    }
    if (required.contains("type") && !options.mapping().names("type") && Features.start(head)) {
      text.close();
      throw new BadInputException(
          name,
          "this is GeoJSON and not a log; 'allocator sites' makes events of it, and --tasks reads"
              + " its points");
    }
    return new JsonRows(name, text, names);
  }
}
