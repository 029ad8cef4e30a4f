package allocator.files.rows;

import allocator.files.columns.FieldNames;
import allocator.files.text.BadInputException;
import allocator.wire.ServiceException;
import allocator.wire.avro.Inputs;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines from a stream that stays open. It never waits for more than a line, and goes on after
 * a bad one.
 */
public final class LineRows implements Rows {
  private final String name;
  private final Reader in;
  private final FieldNames names;
  private @Nullable JsonRows ofTheLine;
  private long lines;

  public LineRows(String name, InputStream in, FieldNames names) throws IOException {
    this.name = name;
    this.names = names;
    this.in =
        new BufferedReader(TextDecoder.open(name, new BufferedInputStream(in), names.options()));
  }

  @Override
  public @Nullable Row next() {
    while (true) {
      JsonRows rows = ofTheLine;
      // If this throws, the rest of the line is dropped.
      ofTheLine = null;
      Row row = rows == null ? null : rows.next();
      if (row != null) {
        ofTheLine = rows;
        return row;
      }
      try {
        String line = readLine();
        if (line == null) {
          return null;
        }
        ofTheLine = new JsonRows(name, new StringReader(line), names, lines - 1);
      } catch (IOException e) {
        throw new ServiceException(place(lines + 1) + ": " + ServiceException.rootMessage(e), e);
      }
    }
  }

  private @Nullable String readLine() throws IOException {
    StringBuilder line = new StringBuilder();
    int next = in.read();
    if (next < 0) {
      return null;
    }
    for (; next >= 0 && next != '\n'; next = in.read()) {
      if (line.length() <= Inputs.MAX_EVENT_BYTES) {
        line.append((char) next);
      }
    }
    lines++;
    if (line.length() > Inputs.MAX_EVENT_BYTES) {
      throw new BadInputException(place(lines), RecordLimit.TOO_LONG);
    }
    return line.toString();
  }

  @Override
  public String place(long position) {
    return name + ", line " + position;
  }

  @Override
  public void close() {}
}
