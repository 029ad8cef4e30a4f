package allocator.files.rows;

import static allocator.files.text.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Break;
import allocator.files.columns.FieldNames;
import allocator.round.InvalidValueException;
import allocator.wire.Fields;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads a list of breaks. A row holds it as text, so that it may also stand in a table's cell. */
final class JsonBreaks {
  private static final List<String> KEYS = List.of("durationSeconds", "notBefore", "deadline");
  private static final Pattern KEY = Pattern.compile("[\"']([^\"']{1,30})[\"']\\s*:");
  private static final String EXPECTED =
      "a list such as [{\"durationSeconds\": 1800, \"notBefore\": \"2026-03-02T12:00:00Z\","
          + " \"deadline\": \"2026-03-02T13:30:00Z\"}]";

  private final Row row;
  private final long from;
  private final long until;

  private JsonBreaks(Row row, long from, long until) {
    this.row = row;
    this.from = from;
    this.until = until;
  }

  /** The shift's times say on which day a clock is. */
  static List<Break> read(Row row, long from, long until) {
    String text = requireNonNull(row.text("breaks")).strip();
    try (JsonParser parser = JsonRows.parserOf(text)) {
      List<Break> breaks = new JsonBreaks(row, from, until).list(parser);
      if (breaks != null && parser.nextToken() == null) {
        return breaks;
      }
    } catch (IOException e) {
      throw new InvalidValueException(
          "breaks", quote(text) + ", which is not valid JSON", EXPECTED);
    }
    throw notAList(text);
  }

  /** Whether text that release 2 passed over is meant as ours: it is empty, or names a window. */
  static boolean isOurs(String text) {
    Matcher key = KEY.matcher(text);
    while (key.find()) {
      if (KEYS.stream().skip(1).anyMatch(ours -> FieldNames.resembles(key.group(1), ours))) {
        return true;
      }
    }
    return text.matches("\\[\\s*]");
  }

  static InvalidValueException notAList(String text) {
    return new InvalidValueException("breaks", quote(text), EXPECTED);
  }

  /** Returns null for any other shape. A person may leave the brackets off a single break. */
  private @Nullable List<Break> list(JsonParser parser) throws IOException {
    JsonToken first = parser.nextToken();
    if (first == JsonToken.START_OBJECT && !row.options.strict()) {
      return List.of(one(parser, 1));
    }
    List<Break> breaks = new ArrayList<>();
    while (first == JsonToken.START_ARRAY && parser.nextToken() == JsonToken.START_OBJECT) {
      breaks.add(one(parser, breaks.size() + 1));
    }
    return parser.currentToken() == JsonToken.END_ARRAY ? breaks : null;
  }

  private Break one(JsonParser parser, int number) throws IOException {
    try {
      Map<String, Row> values = new HashMap<>();
      List<String> unknown = new ArrayList<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        JsonToken token = parser.nextToken();
        String field = fieldOf(key);
        if (field == null) {
          unknown.add(key);
          parser.skipChildren();
        } else if (token.isStructStart()) {
          throw new InvalidValueException(field, "an object or a list", "one value");
        } else if (token != JsonToken.VALUE_NULL
            && values.put(field, cell(field, parser)) != null) {
          throw new InvalidValueException(field, "given twice", "one of the two");
        }
      }
      unknown.forEach(key -> passOver(key, values.size() == KEYS.size()));
      Integer seconds = get(values, "durationSeconds").seconds("durationSeconds");
      long notBefore = time(values, "notBefore", from);
      return new Break(
          Fields.required("durationSeconds", seconds),
          notBefore,
          time(values, "deadline", notBefore));
    } catch (InvalidValueException e) {
      String problem = StringUtils.substringBefore(e.getMessage(), "; expected ");
      throw new InvalidValueException(
          "breaks",
          "wrong in break " + number + ": " + problem.replaceFirst("^a break's ", ""),
          StringUtils.substringAfter(e.getMessage(), "; expected "));
    }
  }

  private Row cell(String field, JsonParser parser) throws IOException {
    Row cell = row.alone(field, parser.getText());
    cell.typedNumbers = parser.currentToken().isNumeric();
    return cell;
  }

  private static Row get(Map<String, Row> values, String field) {
    return Fields.required(field, values.get(field));
  }

  private long time(Map<String, Row> values, String field, long after) {
    return Fields.required(field, RowTimes.inShift(get(values, field), field, after, until));
  }

  private @Nullable String fieldOf(String key) {
    boolean isShort = !row.options.strict() && key.equalsIgnoreCase("duration");
    String form = FieldNames.form(isShort ? "durationSeconds" : key);
    return KEYS.stream()
        .filter(ours -> FieldNames.form(ours).equals(form))
        .findFirst()
        .orElse(null);
  }

  /** Beside all three fields, a key of the file's own, such as a name, does no harm. */
  private void passOver(String key, boolean isWhole) {
    if (isWhole && !row.options.strict()) {
      row.warnOnce(
          "key of a break", () -> "ignoring " + quote(key) + ", which a break does not have");
      return;
    }
    String nearest = FieldNames.nearest(key, KEYS);
    throw new InvalidValueException(
        "the field " + quote(key),
        "unknown",
        "only durationSeconds, notBefore and deadline"
            + (FieldNames.resembles(key, nearest) ? "; the nearest is '" + nearest + "'" : ""));
  }
}
