package allocator.files.rows;

import allocator.wire.avro.Inputs;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/** Stops a parser that has read too far into one record, before it has filled the memory. */
final class RecordLimit extends FilterReader {
  /** A parser reads ahead of its record by up to one buffer. */
  private static final int READ_AHEAD = 16 * 1024;

  static final String TOO_LONG =
      "the record that starts here is longer than 64 KiB; check for a missing line end, quote or"
          + " bracket";

  private long left;

  RecordLimit(Reader in) {
    super(in);
    allow(Inputs.MAX_EVENT_BYTES);
  }

  void allow(int chars) {
    left = (long) chars + READ_AHEAD;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (left <= 0) {
      throw new IOException(TOO_LONG);
    }
    int count = in.read(target, offset, Math.min(length, READ_AHEAD / 2));
    left -= count;
    return count;
  }
}
