package allocator.files.rows;

import allocator.files.columns.FieldNames;
import allocator.files.columns.Header;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.PushbackReader;
import java.util.List;
import java.util.stream.Collectors;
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

  /** Opens a workbook, an Avro container, JSON or delimited text, told apart by how it starts. */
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
        new PushbackReader(TextDecoder.open(name, bytes, names.options()), CsvRows.HEAD_CHARS);
    String head = peek(text);
    String start =
        head.lines()
            .map(String::strip)
            .dropWhile(line -> line.isEmpty() || line.startsWith("#") || line.startsWith("//"))
            .collect(Collectors.joining("\n"));
    // A title may start with a bracket too, so an array must go on as one of objects would.
    if (start.startsWith("{") || start.matches("(?s)\\[\\s*([\\[\\]{].*)?")) {
      return new JsonRows(name, text, names);
    }
    return new CsvRows(name, text, head, names, required);
  }

  /**
   * Reads the start of the text and puts it back. A failure here is met again later, at its line.
   */
  private static String peek(PushbackReader text) throws IOException {
    char[] head = new char[CsvRows.HEAD_CHARS];
    int length = 0;
    try {
      for (int count = 0; count >= 0 && length < head.length; length += Math.max(0, count)) {
        count = text.read(head, length, head.length - length);
      }
    } catch (IOException e) {
      if (length == 0) {
        throw e;
      }
    }
    text.unread(head, 0, length);
    return new String(head, 0, length);
  }
}
