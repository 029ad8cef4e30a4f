package allocator.wire;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes a topic's values in the Confluent wire format. The id is settled first, so this never
 * waits.
 */
public final class WireEncoder {
  private final AvroWriter writer;
  private final byte[] prefix;
  private final Schema ours;
  private final @Nullable Schema theirs;

  /** Writes under the registered schema, which may be a compatible version of ours. */
  public WireEncoder(Topic topic, RegisteredSchema registered) {
    prefix = ByteBuffer.allocate(5).put((byte) 0).putInt(registered.id()).array();
    ours = topic.schema();
    writer = new AvroWriter(ours, prefix);
    theirs = registered.hasLayoutOf(ours) ? null : registered.schema();
  }

  public byte[] encode(SpecificRecord envelope) {
    byte[] bytes = writer.write(envelope);
    if (theirs == null) {
      return bytes;
    }
    try {
      Object converted =
          new GenericDatumReader<>(ours, theirs)
              .read(
                  null,
                  DecoderFactory.get()
                      .binaryDecoder(bytes, prefix.length, bytes.length - prefix.length, null));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.writeBytes(prefix);
      new GenericDatumWriter<>(theirs)
          .write(converted, EncoderFactory.get().directBinaryEncoder(out, null));
      return out.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
