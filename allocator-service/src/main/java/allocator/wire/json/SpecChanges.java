package allocator.wire.json;

import allocator.avro.TaskPublished;
import allocator.dispatch.entry.FieldChange;
import allocator.dispatch.event.TaskSpec;
import allocator.wire.avro.TaskSpecs;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What a revision changes, in the names and values of a task's look-up. It follows the schema. A
 * replay works it out again and compares, so what it gives is part of the engine's version.
 */
public final class SpecChanges {
  /** A task keeps many revisions, and each write of it repeats them all. */
  private static final int MOST_CHARACTERS = 100;

  private static final String CUT = "…";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The line has the revision's number already. */
  private static final List<String> FIELDS =
      TaskPublished.getClassSchema().getFields().stream()
          .map(Schema.Field::name)
          .filter(name -> !name.equals("revision"))
          .toList();

  private SpecChanges() {}

  /** Returns the fields that differ, in the schema's order, with long values cut. */
  public static List<FieldChange> between(TaskSpec before, TaskSpec after) {
    ObjectNode from = FlatJson.inFull(TaskSpecs.toAvro(before));
    ObjectNode to = FlatJson.inFull(TaskSpecs.toAvro(after));
    return FIELDS.stream()
        .filter(field -> !Objects.equals(from.get(field), to.get(field)))
        .map(field -> new FieldChange(field, write(from.get(field)), write(to.get(field))))
        .toList();
  }

  public static ObjectNode toJson(FieldChange change) {
    ObjectNode json = JSON.createObjectNode().put("field", change.field());
    json.set("from", read(change.from()));
    return json.set("to", read(change.to()));
  }

  private static @Nullable String write(@Nullable JsonNode value) {
    if (value == null) {
      return null;
    }
    return (value.isTextual() ? cut(value.asText()) : value.isArray() ? cutList(value) : value)
        .toString();
  }

  private static JsonNode cut(String text) {
    return TextNode.valueOf(
        length(text) <= MOST_CHARACTERS
            ? text
            : text.substring(0, text.offsetByCodePoints(0, MOST_CHARACTERS)) + CUT);
  }

  private static JsonNode cutList(JsonNode items) {
    ArrayNode kept = JSON.createArrayNode();
    int room = MOST_CHARACTERS;
    for (JsonNode item : items) {
      room -= length(item.isTextual() ? item.asText() : item.toString());
      if (room < 0) {
        return kept.add(CUT);
      }
      kept.add(item);
    }
    return kept;
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  private static JsonNode read(@Nullable String value) {
    try {
      return value == null ? JSON.nullNode() : JSON.readTree(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
