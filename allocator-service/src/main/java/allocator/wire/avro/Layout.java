package allocator.wire.avro;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * How one schema's values are written in one format. It is one class with a switch, since a call to
 * one of many writers costs more than most writes. Thread-safe.
 */
final class Layout implements AvroWriter.Part {
  private final Schema schema;
  private final Schema.Type type;

  /** Whether it is a union of null and one other type. Our other unions choose among records. */
  private final boolean optional;

  /** A record's fields, a union's branches, or an array's element. */
  private final Layout[] inner;

  private final int[] positions;
  private final int knownSymbols;
  private final @Nullable DatumWriter<Object> rare;

  /** Leaves out the fields of later formats. */
  Layout(Schema schema, int format) {
    this.schema = schema;
    type = schema.getType();
    optional = Formats.soleBranch(schema).getType() != type;
    List<Schema.Field> fields =
        type == Schema.Type.RECORD
            ? schema.getFields().stream().filter(field -> Formats.since(field) <= format).toList()
            : List.of();
    positions = fields.stream().mapToInt(Schema.Field::pos).toArray();
    List<Schema> parts =
        switch (type) {
          case UNION -> schema.getTypes();
          case ARRAY -> List.of(schema.getElementType());
          default -> fields.stream().map(Schema.Field::schema).toList();
        };
    inner = parts.stream().map(part -> new Layout(part, format)).toArray(Layout[]::new);
    knownSymbols = type == Schema.Type.ENUM ? Formats.symbols(schema, format).size() : 0;
    rare =
        switch (type) {
          case MAP, FLOAT, FIXED -> new SpecificDatumWriter<>(schema, AvroWriter.model());
          default -> null;
        };
  }

  /** A call through the generated classes' base is quicker than one through their interface. */
  static @Nullable Object field(Object record, int position) {
    return record instanceof SpecificRecordBase generated
        ? generated.get(position)
        : ((IndexedRecord) record).get(position);
  }

  static Schema schemaOf(Object record) {
    return record instanceof SpecificRecordBase generated
        ? generated.getSchema()
        : ((IndexedRecord) record).getSchema();
  }

  @Override
  public void write(@Nullable Object value, Encoder out) throws IOException {
    if (optional) {
      out.writeIndex(value == null ? 0 : 1);
      if (value != null) {
        inner[1].writeValue(value, out);
      }
    } else if (type != Schema.Type.NULL) {
      writeValue(requireNonNull(value), out);
    }
  }

  private void writeValue(Object value, Encoder out) throws IOException {
    switch (type) {
      case BOOLEAN -> out.writeBoolean((Boolean) value);
      case INT -> out.writeInt((Integer) value);
      case LONG ->
          out.writeLong(value instanceof Instant time ? time.toEpochMilli() : (Long) value);
      case DOUBLE -> out.writeDouble((Double) value);
      case STRING -> out.writeString(value.toString());
      case BYTES -> out.writeBytes((ByteBuffer) value);
      case ENUM -> out.writeEnum(symbol(value));
      case RECORD -> {
        for (int i = 0; i < inner.length; i++) {
          inner[i].write(field(value, positions[i]), out);
        }
      }
      case UNION -> {
        int index = schema.getIndexNamed(schemaOf(value).getFullName());
        out.writeIndex(index);
        inner[index].writeValue(value, out);
      }
      case ARRAY -> writeItems((List<?>) value, out);
      default -> requireNonNull(rare).write(value, out);
    }
  }

  /** A symbol of a later format is written as the default, which is how a reader would take it. */
  @SuppressWarnings("EnumOrdinal") // A generated enum has its schema's order.
  private int symbol(Object value) {
    int ordinal =
        value instanceof Enum<?> generated
            ? generated.ordinal()
            : schema.getEnumOrdinal(value.toString());
    return ordinal < knownSymbols ? ordinal : schema.getEnumOrdinal(schema.getEnumDefault());
  }

  private void writeItems(List<?> items, Encoder out) throws IOException {
    int count = items.size();
    out.writeArrayStart();
    out.setItemCount(count);
    for (int i = 0; i < count; i++) {
      out.startItem();
      inner[0].write(items.get(i), out);
    }
    out.writeArrayEnd();
  }
}
