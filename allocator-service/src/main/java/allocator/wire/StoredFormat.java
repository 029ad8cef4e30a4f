package allocator.wire;

import allocator.avro.HeadState;
import allocator.avro.PolicySettings;
import allocator.avro.RoutedInput;
import allocator.avro.TaskState;
import allocator.avro.WorkerState;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/**
 * A value that only the service reads: a version byte, then Avro binary. It needs no registry. Any
 * change to one of these schemas needs a new version here, with the old schema kept to read the
 * old.
 */
public final class StoredFormat<T extends SpecificRecord> {
  private static final byte VERSION = 1;

  public static final StoredFormat<TaskState> TASK = new StoredFormat<>(TaskState.getClassSchema());
  public static final StoredFormat<WorkerState> WORKER =
      new StoredFormat<>(WorkerState.getClassSchema());
  public static final StoredFormat<HeadState> HEAD = new StoredFormat<>(HeadState.getClassSchema());
  public static final StoredFormat<PolicySettings> SETTINGS =
      new StoredFormat<>(PolicySettings.getClassSchema());
  public static final StoredFormat<RoutedInput> ROUTED =
      new StoredFormat<>(RoutedInput.getClassSchema());

  private final AvroWriter writer;
  private final DatumReader<T> reader;

  private StoredFormat(Schema schema) {
    writer = new AvroWriter(schema, new byte[] {VERSION});
    reader = new SpecificDatumReader<>(schema, schema, AvroWriter.model());
  }

  public byte[] write(T value) {
    return writer.write(value);
  }

  public T read(byte[] bytes) {
    if (bytes.length == 0 || bytes[0] != VERSION) {
      throw new ServiceException(
          "a stored value has format "
              + (bytes.length == 0 ? "none" : bytes[0])
              + ", but this release reads format "
              + VERSION
              + "; run the release that wrote it, or a later one");
    }
    try {
      return reader.read(
          null, DecoderFactory.get().binaryDecoder(bytes, 1, bytes.length - 1, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
