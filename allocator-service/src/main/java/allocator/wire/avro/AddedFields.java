package allocator.wire.avro;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** The fields that one format added to a schema, wherever they lie in a value. Thread-safe. */
public final class AddedFields {
  private static final Map<String, List<AddedFields>> BY_RECORD = new ConcurrentHashMap<>();

  /** How much a value needs these fields, least first. */
  enum Use {
    /** All have their defaults. */
    NONE,
    /** An earlier release can do without those that are set. */
    OPTIONAL,
    ESSENTIAL
  }

  private record Added(
      int position,
      @Nullable Object fallback,
      Use use,
      Layout writer,
      DatumReader<Object> reader) {}

  /** A record's added fields, and the positions of older ones that may hold more. */
  private static final class Shape {
    final Added[] added;
    final int[] holders;

    Shape(Schema record, int format, SpecificData model) {
      added =
          record.getFields().stream()
              .filter(field -> Formats.since(field) == format)
              .map(field -> added(field, format, model))
              .toArray(Added[]::new);
      holders =
          record.getFields().stream()
              .filter(field -> Formats.since(field) < format && holdsAny(field.schema(), format))
              .mapToInt(Schema.Field::pos)
              .toArray();
    }
  }

  private interface Visitor<E extends Exception> {
    void visit(Object record, Added field) throws E;
  }

  final int format;
  private final Map<String, Shape> shapes = new HashMap<>();

  AddedFields(Schema schema, int format) {
    this.format = format;
    SpecificData model = AvroWriter.model();
    Formats.records(schema)
        .forEach((name, record) -> shapes.put(name, new Shape(record, format, model)));
  }

  /**
   * Returns the earliest format that has every field that is set in one of our generated records.
   */
  public static int formatNeededBy(IndexedRecord value) {
    Schema schema = value.getSchema();
    return formatNeededBy(
        value, BY_RECORD.computeIfAbsent(schema.getName(), name -> upTo(schema, Formats.CURRENT)));
  }

  static int formatNeededBy(IndexedRecord value, List<AddedFields> added) {
    int needed = 1;
    for (AddedFields fields : added) {
      needed = fields.useIn(value) == Use.NONE ? needed : fields.format;
    }
    return needed;
  }

  /** Returns those of each format after the first. */
  static List<AddedFields> upTo(Schema schema, int latest) {
    return IntStream.rangeClosed(2, latest)
        .mapToObj(format -> new AddedFields(schema, format))
        .toList();
  }

  Use useIn(IndexedRecord value) {
    Use[] most = {Use.NONE};
    walk(
        value,
        (record, field) -> {
          if (field.use.compareTo(most[0]) > 0
              && !Objects.equals(Layout.field(record, field.position), field.fallback)) {
            most[0] = field.use;
          }
        });
    return most[0];
  }

  void write(IndexedRecord value, Encoder out) throws IOException {
    walk(value, (record, field) -> field.writer.write(Layout.field(record, field.position), out));
  }

  /** Fills them in, in a value that has the fields of all earlier formats. */
  void read(IndexedRecord value, Decoder in) throws IOException {
    walk(
        value,
        (record, field) ->
            ((IndexedRecord) record).put(field.position, field.reader.read(null, in)));
  }

  private <E extends Exception> void walk(@Nullable Object value, Visitor<E> visitor) throws E {
    // The first test is the quicker one, and nearly always decides.
    if (value instanceof SpecificRecordBase || value instanceof IndexedRecord) {
      Shape shape = requireNonNull(shapes.get(Layout.schemaOf(value).getFullName()));
      for (Added field : shape.added) {
        visitor.visit(value, field);
      }
      for (int position : shape.holders) {
        walk(Layout.field(value, position), visitor);
      }
    } else if (value instanceof List<?> items) {
      for (int i = 0; i < items.size(); i++) {
        walk(items.get(i), visitor);
      }
    }
  }

  private static boolean holdsAny(Schema schema, int format) {
    return Formats.records(schema).values().stream()
        .flatMap(record -> record.getFields().stream())
        .anyMatch(field -> Formats.since(field) == format);
  }

  private static Added added(Schema.Field field, int format, SpecificData model) {
    return new Added(
        field.pos(),
        model.getDefaultValue(field),
        Formats.isEssential(field) ? Use.ESSENTIAL : Use.OPTIONAL,
        new Layout(field.schema(), format),
        new SpecificDatumReader<>(Formats.asOf(field.schema(), format), field.schema(), model));
  }
}
