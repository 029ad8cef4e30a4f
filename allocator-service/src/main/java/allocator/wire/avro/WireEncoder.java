package allocator.wire.avro;

import static java.util.Objects.requireNonNull;

import allocator.wire.Topic;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Writes a topic's values in the Confluent wire format. The id is settled first, so this never
 * waits, except once for an input that needs a new version of its schema.
 */
public final class WireEncoder {
  private final Function<IndexedRecord, byte[]> encoding;

  /** Writes under the registered schema, which may be a compatible version of ours. */
  public WireEncoder(Topic topic, RegisteredSchema registered) {
    this(topic.schema(), registered);
  }

  public WireEncoder(Schema ours, RegisteredSchema registered) {
    byte[] prefix = ByteBuffer.allocate(5).put((byte) 0).putInt(registered.id()).array();
    int format = registered.formatOf(ours);
    AvroWriter.Part writer =
        format > 0 ? new Layout(ours, format) : converting(ours, registered.schema());
    encoding = envelope -> AvroWriter.write(prefix, writer, envelope);
  }

  private WireEncoder(Function<IndexedRecord, byte[]> encoding) {
    this.encoding = encoding;
  }

  public byte[] encode(IndexedRecord envelope) {
    return encoding.apply(envelope);
  }

  /** Returns an encoder that turns to {@code later} for a value with a field after this format. */
  public WireEncoder orWhenNeeded(Schema ours, int format, Supplier<WireEncoder> later) {
    List<AddedFields> added = AddedFields.upTo(ours, Formats.CURRENT);

    AtomicReference<@Nullable WireEncoder> made = new AtomicReference<>();
    return new WireEncoder(
        envelope ->
            AddedFields.formatNeededBy(envelope, added) <= format
                ? encode(envelope)
                : requireNonNull(made.updateAndGet(known -> known != null ? known : later.get()))
                    .encode(envelope));
  }

  private static AvroWriter.Part converting(Schema ours, Schema theirs) {
    AvroWriter.Part asOurs = new Layout(ours, Formats.CURRENT);
    return (value, out) -> {
      // The conversion runs inside a write, so it must not use that write's encoder.
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      asOurs.write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
      Object converted =
          new GenericDatumReader<>(ours, theirs)
              .read(null, DecoderFactory.get().binaryDecoder(bytes.toByteArray(), null));
      new GenericDatumWriter<>(theirs).write(converted, out);
    };
  }
}
