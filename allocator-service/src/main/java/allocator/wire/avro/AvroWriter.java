package allocator.wire.avro;

import allocator.avro.AvroClasses;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * Writes our records as Avro binary. A {@link Layout} walks a schema once, not for each record as
 * Avro's own writer does. Thread-safe.
 */
public final class AvroWriter {
  /** Writes the values of one schema. */
  interface Part {
    void write(@Nullable Object value, Encoder out) throws IOException;
  }

  /**
   * An encoder with a buffer of its own writes a record in half the time, but is costly to make.
   */
  private static final class Buffer {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
  }

  private static final int MOST_KEPT_BYTES = 64 * 1024;
  private static final ThreadLocal<Buffer> BUFFER = ThreadLocal.withInitial(Buffer::new);

  private AvroWriter() {}

  /** The generated classes, with timestamps as instants. */
  public static SpecificData model() {
    AvroClasses.trust();
    SpecificData model = new SpecificData(AvroClasses.class.getClassLoader());
    model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
    return model;
  }

  /** Returns the prefix, then the value. A part must not call this. */
  static byte[] write(byte[] prefix, Part part, Object value) {
    Buffer buffer = BUFFER.get();
    boolean reusable = false;
    try {
      buffer.encoder.writeFixed(prefix);
      part.write(value, buffer.encoder);
      buffer.encoder.flush();
      reusable = buffer.bytes.size() <= MOST_KEPT_BYTES;
      return buffer.bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      buffer.bytes.reset();
      if (!reusable) {
        BUFFER.remove();
      }
    }
  }
}
