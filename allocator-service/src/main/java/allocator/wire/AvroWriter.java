package allocator.wire;

import allocator.avro.AvroClasses;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;

/** Writes one of our records as Avro binary, behind a fixed prefix. Thread-safe. */
final class AvroWriter {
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
      writer.write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
