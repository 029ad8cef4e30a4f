package allocator.wire.json;

import allocator.avro.AvroClasses;
import allocator.avro.JournalEvent;
import allocator.round.InvalidValueException;
import allocator.wire.Fields;
import allocator.wire.avro.AvroFields;
import allocator.wire.avro.AvroWriter;
import allocator.wire.avro.Formats;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * An envelope as one flat JSON object, and back. It follows the schema, so a generated record and
 * the same record read from a topic give the same bytes.
 */
public final class FlatJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final ObjectWriter WRITER = new ObjectMapper().writer();
  private static final SpecificData MODEL = AvroWriter.model();

  private FlatJson() {}

  /** Returns one line of JSON Lines, without its line end. */
  public static String line(ObjectNode json) {
    try {
      return WRITER.writeValueAsString(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String line(SpecificRecord envelope) {
    return line(toJson(envelope));
  }

  /**
   * Returns {@code type}, {@code time} and {@code zone}, then the event's fields that have values.
   */
  public static ObjectNode toJson(Object envelope) {
    AvroFields fields = new AvroFields((IndexedRecord) envelope);
    IndexedRecord event = (IndexedRecord) Fields.required("event", fields.get("event"));
    ObjectNode json = NODES.objectNode().put("type", event.getSchema().getName());
    json.put("time", Instant.ofEpochMilli(Fields.required("time", fields.time("time"))).toString());
    String zone = fields.text("zone");
    if (zone != null) {
      json.put("zone", zone);
    }
    return addFields(json, event);
  }

  /** Returns a record's fields that have values: an envelope flattened, any other as it is. */
  public static ObjectNode flatten(IndexedRecord record) {
    return new AvroFields(record).get("event") instanceof IndexedRecord
        ? toJson(record)
        : addFields(NODES.objectNode(), record);
  }

  /** Returns all of a record's fields that are not null, the empty and the default ones too. */
  public static ObjectNode inFull(IndexedRecord record) {
    ObjectNode json = NODES.objectNode();
    record
        .getSchema()
        .getFields()
        .forEach(field -> json.set(field.name(), write(field.schema(), record.get(field.pos()))));
    return json.removeNulls();
  }

  /** Reads what {@link #toJson} wrote for the journal. */
  public static JournalEvent toJournalEvent(JsonNode json) {
    return (JournalEvent) toEnvelope(JournalEvent.getClassSchema(), json);
  }

  /** Reads what {@link #toJson} wrote for an envelope of this schema. */
  public static IndexedRecord toEnvelope(Schema schema, JsonNode json) {
    AvroClasses.trust();
    IndexedRecord envelope = (IndexedRecord) MODEL.newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      envelope.put(
          field.pos(),
          field.name().equals("event")
              ? read("type", field.schema(), json)
              : read(field.name(), field.schema(), json.path(field.name())));
    }
    return envelope;
  }

  private static ObjectNode addFields(ObjectNode json, IndexedRecord record) {
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (value != null && !saysNothing(field, value)) {
        json.set(field.name(), write(field.schema(), value));
      }
    }
    return json;
  }

  /** A field that says {@code omitDefault} leaves the JSON of those who do not use it as it was. */
  private static boolean saysNothing(Schema.Field field, Object value) {
    return value instanceof Collection<?> items
        ? items.isEmpty()
        : (value instanceof Integer || value instanceof Boolean)
            && field.getObjectProp("omitDefault") != null
            && value.equals(field.defaultVal());
  }

  private static JsonNode write(Schema schema, @Nullable Object value) {
    Schema only = Formats.soleBranch(schema);
    if (value instanceof IndexedRecord record) {
      return addFields(
          only.isUnion()
              ? NODES.objectNode().put("type", record.getSchema().getName())
              : NODES.objectNode(),
          record);
    } else if (value instanceof Collection<?> items) {
      ArrayNode array = NODES.arrayNode();
      items.forEach(item -> array.add(write(only.getElementType(), item)));
      return array;
    } else if (value instanceof Map<?, ?> entries) {
      ObjectNode object = NODES.objectNode();
      entries.forEach((key, item) -> object.set(key.toString(), write(only.getValueType(), item)));
      return object;
    } else if (value instanceof ByteBuffer bytes) {
      byte[] copy = new byte[bytes.remaining()];
      bytes.duplicate().get(copy);
      return NODES.textNode(Base64.getEncoder().encodeToString(copy));
    } else if (value instanceof Long || value instanceof Integer) {
      long number = ((Number) value).longValue();
      return Formats.isTime(only)
          ? NODES.textNode(Instant.ofEpochMilli(number).toString())
          : NODES.numberNode(number);
    } else if (value instanceof Number number) {
      return NODES.numberNode(number.doubleValue());
    } else if (value instanceof Boolean flag) {
      return NODES.booleanNode(flag);
    }
    return value == null ? NODES.nullNode() : NODES.textNode(value.toString());
  }

  private static Object read(String name, Schema schema, JsonNode json) {
    Schema only = Formats.soleBranch(schema);
    boolean fits =
        switch (only.getType()) {
          case UNION, RECORD -> json.isObject();
          case ARRAY -> json.isArray();
          case ENUM -> only.hasEnumSymbol(json.asText());
          case INT -> json.isInt();
          case LONG ->
              Formats.isTime(only)
                  ? json.isTextual()
                  : json.isIntegralNumber() && json.canConvertToLong();
          case DOUBLE -> json.isNumber();
          case BOOLEAN -> json.isBoolean();
          default -> json.isTextual();
        };
    if (!fits) {
      throw invalid(name, json);
    }
    return switch (only.getType()) {
      case UNION ->
          readRecord(
              only.getTypes().stream()
                  .filter(branch -> branch.getName().equals(json.path("type").asText()))
                  .findFirst()
                  .orElseThrow(() -> invalid("type", json.path("type"))),
              json);
      case RECORD -> readRecord(only, json);
      case ARRAY ->
          json.valueStream().map(item -> read(name, only.getElementType(), item)).toList();
      case ENUM -> MODEL.createEnum(json.asText(), only);
      case INT -> Integer.valueOf(json.intValue());
      case LONG -> Formats.isTime(only) ? readTime(name, json) : (Object) json.longValue();
      case DOUBLE -> Double.valueOf(json.doubleValue());
      case BOOLEAN -> json.booleanValue();
      default -> json.asText();
    };
  }

  private static IndexedRecord readRecord(Schema schema, JsonNode json) {
    IndexedRecord record = (IndexedRecord) MODEL.newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      JsonNode value = json.path(field.name());
      boolean absent = value.isMissingNode() || value.isNull();
      record.put(
          field.pos(),
          absent && field.hasDefaultValue()
              ? MODEL.getDefaultValue(field)
              : read(field.name(), field.schema(), value));
    }
    return record;
  }

  private static Instant readTime(String name, JsonNode json) {
    try {
      return Instant.ofEpochMilli(Instant.parse(json.asText()).toEpochMilli());
    } catch (DateTimeException | ArithmeticException e) {
      throw invalid(name, json);
    }
  }

  private static InvalidValueException invalid(String name, JsonNode json) {
    return new InvalidValueException(
        name,
        json.isMissingNode() ? "missing" : StringUtils.abbreviate(json.toString(), 60),
        "a journal entry as 'tail journal --format jsonl' prints it");
  }
}
