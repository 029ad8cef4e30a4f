package allocator.files.rows;

import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.text.BadInputException;
import allocator.files.text.JsonText;
import allocator.round.InvalidValueException;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** JSON objects: one a line, one after another, or in an array. */
public final class JsonRows implements Rows {

  private static final int MAX_DEPTH = 16;
  private static final int MAX_JOURNAL_ENTRY_CHARS = 32 << 20;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
              .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
              .build());

  private final String name;
  private final FieldNames names;
  private final Set<String> supplied = new HashSet<>();
  private final RecordLimit text;
  private final JsonParser parser;
  private final long linesBefore;

  public JsonRows(String name, Reader in, FieldNames names) throws IOException {
    this(name, in, names, 0);
  }

  JsonRows(String name, Reader in, FieldNames names, long linesBefore) throws IOException {
    this.linesBefore = linesBefore;

    this.name = name;
    this.names = names;

    text = new RecordLimit(in);
    parser = JSON.createParser(text);
    if (!names.options().strict()) {
      Stream.of(
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .forEach(feature -> parser.enable(feature.mappedFeature()));
    }
  }

  @Override
  public @Nullable Row next() {
    long line = -1;
    try {
      text.allow(Inputs.MAX_EVENT_BYTES);
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY
              && parser.getParsingContext().getNestingDepth() == 1)) {
        token = parser.nextToken();
      }
      if (token == null) {
        return null;
      }
      JsonLocation start = parser.currentTokenLocation();
      line = linesBefore + start.getLineNr();
      if (token != JsonToken.START_OBJECT) {
        throw new BadInputException(
            place(line),
            "expected an object such as {\"type\": ...}, but found "
                + BadInputException.quote(parser.getText()));
      }
      Row row = new Row(line, new HashMap<>(), names, this::place);
      read(parser, row, () -> text.allow(MAX_JOURNAL_ENTRY_CHARS));
      if (row.journalEntry == null
          && parser.currentLocation().getCharOffset() - start.getCharOffset()
              > Inputs.MAX_EVENT_BYTES) {
        throw new BadInputException(place(line), RecordLimit.TOO_LONG);
      }
      if (!names.options().strict()) {
        row.trimIds();
        supplied.addAll(row.columns.keySet());
      }
      return row;
    } catch (IOException e) {
      throw explain(place(line < 0 ? linesBefore + parser.currentLocation().getLineNr() : line), e);
    }
  }

  /**
   * Reads the object that the parser has just entered. A number keeps its spelling: it may be an
   * id.
   */
  static void read(JsonParser parser, Row row, Runnable onJournalEntry) throws IOException {
    row.typedNumbers = true;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (key.equals("type") && row.values.isEmpty() && isOfAJournal(parser.getText())) {
        onJournalEntry.run();
        ObjectNode entry = JSON.createObjectNode().put("type", parser.getText());
        for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
          parser.nextToken();
          entry.set(field, JSON.readTree(parser));
        }
        row.journalEntry = entry;
        return;
      }
      boolean implied = row.options.table() && row.takeEnvelope(key, parser.getText());
      Column column = implied ? null : row.names.resolve(key, row::place);
      String field = column == null || !takes(row, column) ? null : column.field();
      if (column == null && token.isScalarValue() && token != JsonToken.VALUE_NULL) {
        row.noteUnread(key, parser.getText());
      }
      if (field == null
          || token == JsonToken.VALUE_NULL
          || (token.isStructStart() && row.names.isUnused(field))
          || (column != null && isForeign(row, column, parser))) {
        parser.skipChildren();
        continue;
      }
      row.typedNumbers &=
          token != JsonToken.VALUE_STRING
              || !(field.endsWith("Seconds") || field.endsWith("Meters"));
      if (row.values.put(field, value(parser, field, row::place)) != null) {
        throw new BadInputException(row.place(), field, field + " is given twice; remove one");
      }
    }
  }

  /** The journal's schema is slow to parse, so a plain event does not ask for it. */
  private static boolean isOfAJournal(String type) {
    return !Inputs.TYPES.containsKey(type)
        && Topic.JOURNAL.events().stream().anyMatch(entry -> entry.getName().equals(type));
  }

  /** Whether the value at hand cannot be that of a later field, which is then warned of. */
  private static boolean isForeign(Row row, Column column, JsonParser parser) throws IOException {
    if (!row.names.mayBeForeign(column)) {
      return false;
    }
    String field = column.field();
    JsonToken token = parser.currentToken();
    String what = null;
    if (row.values.containsKey(field)) {
      what = "given twice";
    } else if (field.equals("result") || field.equals("breaks")) {
      return false;
    } else if (token.isStructStart()) {
      what = "an object or a list";
    } else if (token.isBoolean() && !field.equals("reason")) {
      what = parser.getText();
    } else if (halfCharacter(parser.getText()) >= 0) {
      what = "cut within a character";
    }
    if (what != null) {
      LaterFields.warn(row, new InvalidValueException(field, what, "one text or number"));
    }
    return what != null;
  }

  /** Of two keys for one field, the one with the better claim is read. */
  private static boolean takes(Row row, Column column) {
    Column rival = row.columns.putIfAbsent(column.field(), column);
    if (rival != null && column.outranks(rival)) {
      row.columns.put(column.field(), column);
      row.values.remove(column.field());
      return true;
    }
    return rival == null
        || (rival.claim() == column.claim() && column.claim() != Column.Claim.COMMON_NAME);
  }

  private static Object value(JsonParser parser, String field, Supplier<String> place)
      throws IOException {
    if (parser.currentToken().isScalarValue()) {
      return text(parser, field, place);
    }
    if (field.equals("payload") || field.equals("result") || field.equals("breaks")) {
      return JsonText.spelling(parser);
    }
    List<String> items = new ArrayList<>();
    while (parser.nextToken().isScalarValue() && parser.currentToken() != JsonToken.VALUE_NULL) {
      items.add(text(parser, field, place));
    }
    if (parser.currentToken() != JsonToken.END_ARRAY) {
      throw new BadInputException(
          place.get(),
          field,
          field + " holds a nested value; expected a plain value, or for sensors a list of names");
    }
    return items;
  }

  /** UTF-8 would turn half a surrogate pair into '?', and so two ids into one. */
  private static String text(JsonParser parser, String field, Supplier<String> place)
      throws IOException {
    String text = parser.getText();
    int half = halfCharacter(text);
    if (half >= 0) {
      throw new BadInputException(
          place.get(),
          field,
          field
              + " holds half of a character, \\u"
              + Integer.toHexString(half)
              + "; cut ids between characters");
    }
    return text;
  }

  /** Returns the first half of a surrogate pair that stands alone, or -1. */
  private static int halfCharacter(String text) {
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      if (Character.isSurrogate(text.charAt(i)) && text.codePointAt(i) == text.charAt(i)) {
        return text.charAt(i);
      }
    }
    return -1;
  }

  static BadInputException explain(String place, IOException failure) {
    return failure instanceof StreamConstraintsException limit
            && limit.getOriginalMessage().contains("nesting")
        ? new BadInputException(
            place, "the JSON nests deeper than " + MAX_DEPTH + " levels; events are flat objects")
        : JsonText.explain(place, failure);
  }

  /** Returns a parser of an object that another has copied. */
  static JsonParser parserOf(String json) throws IOException {
    return JSON.createParser(json)
        .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
  }

  @Override
  public String place(long position) {
    return name + ", line " + position;
  }

  @Override
  public void close() throws IOException {
    names.reportUnused(name, supplied);
    parser.close();
  }
}
