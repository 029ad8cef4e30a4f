package allocator.wire.avro;

import allocator.avro.AvroClasses;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/** A generated record as bare bytes that only this process reads back. It is for one thread. */
public final class PlainCodec<T> {
  private final SpecificDatumWriter<T> writer;
  private final SpecificDatumReader<T> reader;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
  private @Nullable BinaryDecoder decoder;

  public PlainCodec(Class<T> type) {
    AvroClasses.trust();
    writer = new SpecificDatumWriter<>(type);
    reader = new SpecificDatumReader<>(type);
  }

  public byte[] write(T record) {
    try {
      bytes.reset();
      writer.write(record, encoder);
      encoder.flush();
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public T read(byte[] written) {
    try {
      decoder = DecoderFactory.get().binaryDecoder(written, decoder);
      return reader.read(null, decoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
