package allocator.wire;

import allocator.avro.AvroClasses;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;

/** Writes one of our records as Avro binary, behind a fixed prefix. Thread-safe. */
final class AvroWriter {
  // An encoder with a buffer of its own writes a record in half the time, but is costly to make.
  private static final ThreadLocal<BinaryEncoder> ENCODER =
      ThreadLocal.withInitial(
          () -> EncoderFactory.get().binaryEncoder(OutputStream.nullOutputStream(), null));

  private final DatumWriter<Object> writer;
  private final byte[] prefix;

  AvroWriter(Schema schema, byte[] prefix) {
    AvroClasses.trust();
    this.writer = new SpecificDatumWriter<>(schema, model());
    this.prefix = prefix;
  }

  /** The generated classes, with timestamps as instants. */
  static SpecificData model() {
    SpecificData model = new SpecificData(AvroClasses.class.getClassLoader());
    model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
    return model;
  }

  byte[] write(Object record) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(160);
    bytes.writeBytes(prefix);
    try {
      BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, ENCODER.get());
      writer.write(record, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
