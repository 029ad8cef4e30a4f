package allocator.http;

import static java.util.Objects.requireNonNull;

import allocator.pages.WebAssets;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.SharedFields;
import allocator.wire.avro.ShiftSpecs;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;

/**
 * The OpenAPI document: {@code openapi.yaml}, with the fields of events and specs from their
 * schemas.
 */
final class OpenApi {
  private final ObjectNode document;
  private final JsonNode limits;
  private final Map<String, Schema> events = new HashMap<>();

  private OpenApi() throws JsonProcessingException {
    ObjectMapper yaml = new YAMLMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
    document = (ObjectNode) yaml.readTree(WebAssets.text("openapi.yaml"));
    limits = document.remove("x-limits");
    Arrays.stream(Topic.values())
        .flatMap(topic -> topic.events().stream())
        .forEach(event -> events.put(event.getName(), event));
    document.at("/components/schemas").forEach(schema -> complete((ObjectNode) schema));
  }

  static String json() {
    try {
      return new OpenApi().document.toPrettyString();
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void complete(ObjectNode schema) {
    JsonNode types = schema.remove("x-events");
    JsonNode view = schema.remove("x-fields");
    ObjectNode properties = schema.objectNode();
    if (types != null) {
      properties.putObject("type").put("type", "string").set("enum", types);
      properties.putObject("time").put("type", "string").put("format", "date-time");
      properties.set("zone", limits.get("zone"));
      types.forEach(type -> properties.setAll(propertiesOf(event(type.asText()))));
      if (!schema.has("required")) {
        addRequired(event(types.get(0).asText()), schema.putArray("required").add("type"));
      }
    } else if (view != null) {
      properties.setAll(
          switch (view.asText()) {
            case "task" -> propertiesOf(event("TaskPublished"));
            case "stop" ->
                propertiesOf(event("TaskPublished")).retain(SharedFields.OF_ASSIGNMENTS.names());
            default -> propertiesOf(event("WorkerOnline")).remove(ShiftSpecs.SHOWN_OTHERWISE);
          });
    } else {
      return;
    }
    schema
        .put("type", "object")
        .set("properties", properties.setAll(schema.withObjectProperty("properties")));
  }

  private ObjectNode propertiesOf(Schema record) {
    ObjectNode properties = document.objectNode();
    for (Schema.Field field : record.getFields()) {
      ObjectNode property =
          limits.get(field.name()) instanceof ObjectNode limited
              ? limited.deepCopy()
              : typeOf(Formats.soleBranch(field.schema()));
      properties.set(field.name(), property.put("description", field.doc()));
    }
    return properties;
  }

  private ObjectNode typeOf(Schema schema) {
    ObjectNode type = document.objectNode();
    return switch (schema.getType()) {
      case INT, LONG ->
          Formats.isTime(schema)
              ? type.put("type", "string").put("format", "date-time")
              : type.put("type", "integer");
      case DOUBLE -> type.put("type", "number");
      case ENUM -> type.put("type", "string").putPOJO("enum", schema.getEnumSymbols());
      case ARRAY -> type.put("type", "array").set("items", typeOf(schema.getElementType()));
      case RECORD -> {
        addRequired(schema, type.put("type", "object").putArray("required"));
        yield type.set("properties", propertiesOf(schema));
      }
      default -> type.put("type", schema.getName());
    };
  }

  private static void addRequired(Schema record, ArrayNode required) {
    record.getFields().stream()
        .filter(field -> !field.hasDefaultValue())
        .forEach(field -> required.add(field.name()));
  }

  private Schema event(String name) {
    return requireNonNull(events.get(name));
  }
}
