package allocator.wire.avro;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * Reads generic Avro with a cap on depth and on the number of values. Under a hostile schema a few
 * bytes can otherwise stand for billions of empty values, or for endless nesting.
 */
public final class BoundedReader implements DatumReader<Object> {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_VALUES = 200_000;
  private static final int MAX_FIXED_BYTES = 1 << 20;

  private Schema schema;

  public BoundedReader(Schema schema) {
    this.schema = schema;
  }

  @Override
  public void setSchema(Schema schema) {
    this.schema = schema;
  }

  @Override
  public @Nullable Object read(@Nullable Object reuse, Decoder in) throws IOException {
    return read(schema, in, 0, new int[1]);
  }

  private static @Nullable Object read(Schema schema, Decoder in, int depth, int[] count)
      throws IOException {
    if (depth > MAX_DEPTH || ++count[0] > MAX_VALUES) {
      throw new IOException(
          "it nests deeper than " + MAX_DEPTH + " or holds more than " + MAX_VALUES + " values");
    }
    return switch (schema.getType()) {
      case RECORD -> {
        GenericData.Record record = new GenericData.Record(schema);
        for (Schema.Field field : schema.getFields()) {
          record.put(field.pos(), read(field.schema(), in, depth + 1, count));
        }
        yield record;
      }
      case ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
          for (long i = 0; i < block; i++) {
            items.add(read(schema.getElementType(), in, depth + 1, count));
          }
        }
        yield items;
      }
      case MAP -> {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (long block = in.readMapStart(); block > 0; block = in.mapNext()) {
          for (long i = 0; i < block; i++) {
            entries.put(in.readString(), read(schema.getValueType(), in, depth + 1, count));
          }
        }
        yield entries;
      }
      case UNION -> read(schema.getTypes().get(in.readIndex()), in, depth, count);
      case ENUM -> new GenericData.EnumSymbol(schema, schema.getEnumSymbols().get(in.readEnum()));
      case FIXED -> {
        if (schema.getFixedSize() > MAX_FIXED_BYTES) {
          throw new IOException("it has a fixed value of " + schema.getFixedSize() + " bytes");
        }
        byte[] bytes = new byte[schema.getFixedSize()];
        in.readFixed(bytes);
        yield ByteBuffer.wrap(bytes);
      }
      case STRING -> in.readString();
      case BYTES -> in.readBytes(null);
      case INT -> Integer.valueOf(in.readInt());
      case LONG -> Long.valueOf(in.readLong());
      case FLOAT -> Float.valueOf(in.readFloat());
      case DOUBLE -> Double.valueOf(in.readDouble());
      case BOOLEAN -> in.readBoolean();
      case NULL -> null;
    };
  }
}
