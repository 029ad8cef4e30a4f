package allocator.wire.avro;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.Schema;

/**
 * How our schemas have grown. A field that came after format 1 says so with {@code "since": N}, so
 * every earlier layout follows from today's schema. {@code "essential": true} marks a field that a
 * release must not read past, because dropping it would change what the user asked for.
 */
public final class Formats {
  /** The format that this release writes. */
  public static final int CURRENT = 3;

  /** The last format whose releases do not announce themselves. */
  public static final int BEFORE_THE_GATE = 2;

  private Formats() {}

  static int since(Schema.Field field) {
    return field.getObjectProp("since") instanceof Integer format ? format : 1;
  }

  /**
   * Returns the symbols that an enum had in that format. Later ones are in its {@code
   * symbolsSince}.
   */
  static List<String> symbols(Schema schema, int format) {
    return schema.getEnumSymbols().stream()
        .filter(
            symbol ->
                !(schema.getObjectProp("symbolsSince") instanceof Map<?, ?> added
                    && added.get(symbol) instanceof Integer since
                    && since > format))
        .toList();
  }

  static boolean isEssential(Schema.Field field) {
    return Boolean.TRUE.equals(field.getObjectProp("essential"));
  }

  public static boolean isTime(Schema schema) {
    return "timestamp-millis".equals(schema.getProp("logicalType"));
  }

  /** Looks through a union that only makes a value optional. */
  public static Schema soleBranch(Schema schema) {
    return schema.isUnion()
            && schema.getTypes().size() == 2
            && schema.getTypes().get(0).isNullable()
        ? schema.getTypes().get(1)
        : schema;
  }

  /** Returns the schema as a release of that format knew it. */
  public static Schema asOf(Schema schema, int format) {
    return asOf(schema, format, new HashMap<>());
  }

  /** Returns our fields that the other schema lacks, each as {@code Record.field}. */
  public static Set<String> missingFrom(Schema theirs, Schema ours) {
    Set<String> missing = new TreeSet<>();
    Map<String, Schema> known = records(theirs);
    records(ours)
        .forEach(
            (name, record) -> {
              Schema other = known.get(name);
              record.getFields().stream()
                  .filter(field -> other != null && other.getField(field.name()) == null)
                  .forEach(field -> missing.add(record.getName() + "." + field.name()));
            });
    return missing;
  }

  /** Returns the records in a schema, by full name. */
  static Map<String, Schema> records(Schema schema) {
    Map<String, Schema> records = new HashMap<>();
    collect(schema, records);
    return records;
  }

  private static void collect(Schema schema, Map<String, Schema> records) {
    switch (schema.getType()) {
      case UNION -> schema.getTypes().forEach(branch -> collect(branch, records));
      case ARRAY -> collect(schema.getElementType(), records);
      case RECORD -> {
        if (records.put(schema.getFullName(), schema) == null) {
          schema.getFields().forEach(field -> collect(field.schema(), records));
        }
      }
      default -> {}
    }
  }

  private static Schema asOf(Schema schema, int format, Map<String, Schema> done) {
    return switch (schema.getType()) {
      case UNION ->
          Schema.createUnion(
              schema.getTypes().stream().map(branch -> asOf(branch, format, done)).toList());
      case ARRAY -> Schema.createArray(asOf(schema.getElementType(), format, done));
      case RECORD -> recordAsOf(schema, format, done);
      case ENUM ->
          done.computeIfAbsent(
              schema.getFullName(),
              name ->
                  Schema.createEnum(
                      schema.getName(),
                      schema.getDoc(),
                      schema.getNamespace(),
                      symbols(schema, format),
                      schema.getEnumDefault()));
      default -> schema;
    };
  }

  private static Schema recordAsOf(Schema schema, int format, Map<String, Schema> done) {
    Schema record = done.get(schema.getFullName());
    if (record == null) {
      record = Schema.createRecord(schema.getName(), schema.getDoc(), schema.getNamespace(), false);
      done.put(schema.getFullName(), record);
      record.setFields(
          schema.getFields().stream()
              .filter(field -> since(field) <= format)
              .map(field -> new Schema.Field(field, asOf(field.schema(), format, done)))
              .toList());
    }
    return record;
  }
}
