package allocator.wire.avro;

import allocator.avro.AvroClasses;
import allocator.wire.BadRecordException;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.commons.lang3.StringUtils;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads values in the Confluent wire format, with the schema id in the prefix or in a header. */
public final class WireDecoder {
  private static final String ID_HEADER = "__value_schema_id";
  private static final int MOST_SCHEMAS = 1_000;

  private final SchemaSource schemas;
  private final Function<Schema, DatumReader<Object>> newReader;
  private final Map<String, DatumReader<Object>> readers = new ConcurrentHashMap<>();

  private WireDecoder(SchemaSource schemas, Function<Schema, DatumReader<Object>> newReader) {
    this.schemas = schemas;
    this.newReader = newReader;
  }

  /** Gives generic records just as they were written. It is safe for input of any origin. */
  public static WireDecoder asWritten(SchemaSource schemas) {
    return new WireDecoder(schemas, BoundedReader::new);
  }

  /** Gives our generated classes, for a topic that the service writes. */
  public static WireDecoder of(Topic topic, SchemaSource schemas) {
    AvroClasses.trust();
    return new WireDecoder(
        schemas, written -> new SpecificDatumReader<>(written, topic.schema(), AvroWriter.model()));
  }

  /**
   * Decodes one value.
   *
   * @throws BadRecordException if the record is bad
   * @throws ServiceException if the registry cannot say; the record may be good
   */
  public Object decode(byte @Nullable [] value, Headers headers) {
    if (value == null) {
      throw new BadRecordException("expected an Avro value, but the value is null");
    }
    Header header = headers.lastHeader(ID_HEADER);
    boolean prefixed = header == null || header.value() == null;
    byte[] id = header == null || prefixed ? value : header.value();
    String reference = reference(id, prefixed ? "value" : "header " + ID_HEADER);
    int start = !prefixed ? 0 : id[0] == 0 ? 5 : 17;
    DatumReader<Object> reader = reader(reference);
    try {
      BinaryDecoder decoder =
          DecoderFactory.get().binaryDecoder(value, start, value.length - start, null);
      Object record = reader.read(null, decoder);
      if (record == null || !decoder.isEnd()) {
        throw new IOException("it is null, or bytes are left over");
      }
      return record;
    } catch (IOException | RuntimeException e) {
      throw new BadRecordException(
          "expected Avro data of the schema at "
              + reference
              + ", but it does not decode: "
              + (e instanceof EOFException
                  ? "it ends too soon"
                  : StringUtils.abbreviate(ServiceException.rootMessage(e), 300)));
    }
  }

  private static String reference(byte[] bytes, String where) {
    ByteBuffer id = ByteBuffer.wrap(bytes);
    int magic = id.hasRemaining() ? id.get() : -1;
    if (magic == 0 && id.remaining() >= 4) {
      return "ids/" + id.getInt();
    }
    if (magic == 1 && id.remaining() >= 16) {
      return "guids/" + new UUID(id.getLong(), id.getLong());
    }
    throw new BadRecordException(
        "expected Avro in the Confluent wire format (a zero byte, then a 4-byte schema id), but the"
            + " "
            + where
            + " starts with 0x"
            + HexFormat.of().formatHex(bytes, 0, Math.min(5, id.limit())));
  }

  private DatumReader<Object> reader(String reference) {
    DatumReader<Object> reader = readers.get(reference);
    if (reader == null) {
      Schema schema = schemas.find(reference);
      if (schema == null) {
        throw new BadRecordException(
            "expected a registered schema, but the registry knows no schema id "
                + reference.substring(reference.indexOf('/') + 1));
      }
      if (readers.size() >= MOST_SCHEMAS) {
        readers.clear();
      }
      reader = newReader.apply(schema);
      readers.put(reference, reader);
    }
    return reader;
  }
}
