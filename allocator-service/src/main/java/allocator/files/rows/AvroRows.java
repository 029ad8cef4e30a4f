package allocator.files.rows;

import allocator.files.columns.FieldNames;
import allocator.files.text.BadInputException;
import allocator.output.Printable;
import allocator.round.InvalidValueException;
import allocator.wire.ServiceException;
import allocator.wire.avro.BoundedReader;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.core.JsonParser;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * An Avro container file, of our envelopes or of flat records. Each record is read as its JSON
 * would be.
 */
final class AvroRows implements Rows {
  private final String name;
  private final FieldNames names;

  private final Tail bytes;
  private final DataFileStream<Object> records;
  private long count;

  AvroRows(String name, InputStream in, FieldNames names) throws IOException {
    this.name = name;
    this.names = names;

    // The header is read unbuffered first, because its last 16 bytes are the marker that ends a
    // block.
    bytes = new Tail(in);
    in.mark(1 << 24);
    try {
      BinaryDecoder header = DecoderFactory.get().directBinaryDecoder(in, null);
      header.skipFixed(4);
      new BoundedReader(Schema.createMap(Schema.create(Schema.Type.BYTES))).read(null, header);
      header.readFixed(bytes.marker);
      in.reset();
      records = new DataFileStream<>(bytes, new BoundedReader(Schema.create(Schema.Type.NULL)));
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      throw damaged(name, e);
    }
  }

  @Override
  public @Nullable Row next() {
    Row row = new Row(++count, new HashMap<>(), names, this::place);
    try {
      if (!records.hasNext()) {
        // Avro's reader takes a cut in the last block for the end of the file.
        if (!Arrays.equals(bytes.last, bytes.marker)) {
          throw new EOFException();
        }
        return null;
      }
      if (!(records.next() instanceof IndexedRecord record)) {
        throw new BadInputException(
            place(count),
            "expected a record, but the file holds " + records.getSchema().getType() + " values");
      }
      JsonParser json = FlatJson.flatten(record).traverse();
      json.nextToken();
      JsonRows.read(json, row, () -> {});
      return row;
    } catch (IOException e) {
      throw BadInputException.of(place(count), e);
    } catch (InvalidValueException e) {
      throw new BadInputException(place(count), e);
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
      throw damaged(place(count), e);
    }
  }

  /**
   * A damaged length makes Avro ask for an array of any size, hence the errors among the causes.
   */
  private static BadInputException damaged(String place, Throwable cause) {
    return new BadInputException(
        place,
        "the Avro file is damaged, cut off, or of a codec other than deflate, snappy, zstandard or"
            + " bzip2: "
            + Printable.of(StringUtils.abbreviate(ServiceException.rootMessage(cause), 160)));
  }

  @Override
  public String place(long position) {
    return name + ", record " + position;
  }

  @Override
  public void close() throws IOException {
    names.reportUnused(name, Set.of());
    records.close();
  }

  /** Remembers the last bytes that passed. */
  private static final class Tail extends InputStream {
    final byte[] marker = new byte[DataFileConstants.SYNC_SIZE];
    final byte[] last = new byte[DataFileConstants.SYNC_SIZE];
    private final InputStream in;

    Tail(InputStream in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = in.read(target, offset, length);
      int fresh = Math.max(0, Math.min(count, last.length));
      System.arraycopy(last, fresh, last, 0, last.length - fresh);
      System.arraycopy(
          target, offset + Math.max(0, count) - fresh, last, last.length - fresh, fresh);
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
