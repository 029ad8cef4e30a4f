package allocator.files.rows;

import static allocator.files.text.BadInputException.invalid;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Break;
import allocator.dispatch.event.ZoneInput;
import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.files.text.BadRows;
import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import allocator.round.Place;
import allocator.wire.Fields;
import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One record of a file: the text of each of our fields that has a value, read as people write it.
 */
public final class Row implements Fields {
  private static final Set<String> NO_VALUE =
      Set.of("null", "NULL", "None", "NA", "N/A", "n/a", "#N/A", "\\N", "-");
  private static final Set<String> NOT_A_NUMBER = Set.of("NaN", "nan", "NaT", "<NA>");
  private static final Set<String> IDS = Set.of("taskId", "workerId", "assignTo", "after", "zone");

  private static final FieldNames STRICT_NAMES = new FieldNames(List.of(), ReadOptions.STRICT);

  /** Where it starts: a line, or the count of a record in a file that has no lines. */
  public final long position;

  /** Values are text, or lists of text. */
  public final Map<String, Object> values = new HashMap<>();

  /** The column of each field, whether or not it has a value here. */
  public final Map<String, Column> columns;

  /** Its numbers were stored as numbers, so their point cannot be a thousands mark. */
  boolean typedNumbers;

  /** It holds a feature's properties, which were seldom named with our fields in mind. */
  boolean ofFeature;

  /** The whole record, if it is an entry of a journal. */
  public @Nullable JsonNode journalEntry;

  /** Its first cell, if that is a word such as "Total". */
  public @Nullable String totalsLabel;

  /** Whether its time was read from a small number, as seconds since 1970. */
  public boolean hasBareTime;

  /** A column of a table that is not read, but seems to hold a time. */
  public @Nullable String unreadTime;

  /** The zone that it names as an event, where its table is read without zones. */
  public @Nullable String unreadZone;

  private boolean isTaskEvent;
  private boolean isMapped = true;

  final FieldNames names;
  final ReadOptions options;
  private final LongFunction<String> places;

  Row(long position, Map<String, Column> columns, FieldNames names, LongFunction<String> places) {
    this.position = position;
    this.columns = columns;
    this.names = names;
    this.places = places;
    options = names.options();
  }

  /** Returns a row that has only the constants of the options. */
  public static Row ofConstants(ReadOptions options) {
    return new Row(0, Map.of(), new FieldNames(List.of(), options), position -> "--set");
  }

  public String place() {
    return places.apply(position);
  }

  public String zone() {
    return requireNonNullElse(text("zone"), ZoneInput.DEFAULT_ZONE);
  }

  /** Whether a column or a constant stands for the field. */
  public boolean offers(String field) {
    return columns.containsKey(field) || options.mapping().constant(field) != null;
  }

  @Override
  public @Nullable String text(String name) {
    Object value = valueOf(name);
    if (value instanceof List) {
      throw new InvalidValueException(name, "a list", "one value");
    }
    String text = (String) value;
    if (text == null || options.strict() || !IDS.contains(name)) {
      return text;
    }
    if (name.equals("after") && (text.isBlank() || NO_VALUE.contains(text))) {
      return null;
    }
    // A task's or a worker's own id stays as typed.
    return !name.endsWith("Id") && NOT_A_NUMBER.contains(text) ? null : text;
  }

  @Override
  public @Nullable Integer whole(String name) {
    String text = figure(name);
    if (text == null) {
      return null;
    }
    BigDecimal number = decimal(name, text, true);
    if (number != null || !name.equals("priority") || options.strict()) {
      return Numbers.toWhole(name, text, number, "a whole number");
    }
    return switch (FieldNames.form(text)) {
      case "lowest", "verylow", "low" -> 0;
      case "normal", "medium", "standard", "routine" -> 1;
      case "high" -> 2;
      case "veryhigh", "highest", "urgent" -> 5;
      case "critical", "emergency" -> 9;
      default ->
          throw invalid(
              name, text, "a whole number from 0 to 9, or low, normal, high, urgent or emergency");
    };
  }

  @Override
  public @Nullable Integer seconds(String name) {
    return RowDurations.seconds(this, name);
  }

  @Override
  public @Nullable Double number(String name) {
    String text = figure(name);
    if (text == null) {
      return null;
    }
    boolean percent = name.equals("possibility") && text.endsWith("%");
    BigDecimal unit = unit(name);
    // A value may be 2.125 as well as 2,125, so only its comma is in doubt.
    boolean large =
        (name.equals("radiusMeters") && unit == null)
            || ((name.equals("value") || name.equals("radiusMeters")) && !Numbers.isPlain(text));
    BigDecimal number = decimal(name, percent ? StringUtils.chop(text).strip() : text, large);
    if (number == null) {
      throw invalid(
          name,
          text,
          name.equals("value") || name.equals("speedKmh") ? "a number above 0" : "a number");
    }
    return (percent ? number.movePointLeft(2) : unit == null ? number : number.multiply(unit))
        .doubleValue();
  }

  @Override
  public @Nullable Place place(String lat, String lon) {
    String both = lat.equals("lat") ? figure(KnownFields.PLACE) : null;
    return both == null ? Fields.super.place(lat, lon) : PlaceCells.parse(both);
  }

  @Override
  public @Nullable Long time(String name) {
    return RowTimes.time(this, name);
  }

  @Override
  public Set<String> names(String name) {
    Object value = valueOf(name);
    if (value == null || (value instanceof String && !options.strict() && figure(name) == null)) {
      return Set.of();
    }
    Stream<String> parts =
        value instanceof List<?> list
            ? list.stream().map(Object::toString)
            : split(name, value.toString());
    return parts
        .map(part -> options.foldCase() ? part.toLowerCase(Locale.ROOT) : part)
        .collect(Collectors.toSet());
  }

  @Override
  public List<Fields> parts(String name) {
    return ShiftBreaks.of(this).stream().map(Row::of).toList();
  }

  private static Fields of(Break each) {
    Row row = new Row(0, Map.of(), STRICT_NAMES, position -> "a break");
    row.values.put("durationSeconds", String.valueOf(each.durationSeconds()));
    row.values.put("notBefore", Instant.ofEpochMilli(each.notBefore()).toString());
    row.values.put("deadline", Instant.ofEpochMilli(each.deadline()).toString());
    return row;
  }

  /** Returns a row at the same place that has only this value, as no option changes it. */
  Row alone(String field, String text) {
    Row row = new Row(position, Map.of(), names, places);
    row.isMapped = false;
    row.values.put(field, text);
    return row;
  }

  /**
   * Returns the text of a field that is not itself text, where exports have their words for "none".
   */
  @Nullable String figure(String name) {
    String text = StringUtils.stripToNull(text(name));
    return text == null
            || NO_VALUE.contains(text)
            || (!options.strict() && NOT_A_NUMBER.contains(text))
        ? null
        : options.strict() ? text : narrow(text);
  }

  /** An East Asian keyboard types wide forms of the digits and their marks. */
  private static String narrow(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = chars[i] >= '！' && chars[i] <= '～' ? (char) (chars[i] - '！' + '!') : chars[i];
    }
    return new String(chars);
  }

  /**
   * Returns null for text that is no number. {@code large} is for fields that run into thousands.
   */
  @Nullable BigDecimal decimal(String name, String text, boolean large) {
    return Numbers.parse(name, text, large && !typedNumbers);
  }

  @Nullable BigDecimal unit(String name) {
    return isMapped ? names.unit(name, columns.get(name)) : null;
  }

  /** Counts it among the bad rows, or throws. */
  public void refuse(InvalidValueException invalid) {
    options.badRows().add(BadRows.causeOf(invalid), LaterFields.refusal(this, invalid));
  }

  /**
   * Whether it is a part of an event's envelope that a table has no need of: the type of its rows,
   * or the one zone that they share.
   */
  boolean takeEnvelope(String key, String text) {
    if (key.equals("type") && names.match(key) == null) {
      isTaskEvent = names.idField().equals("taskId") && text.equals("TaskPublished");
      return isTaskEvent;
    }
    if (isTaskEvent && key.equals("zone") && names.match(key) == null && names.isSoleZone(text)) {
      unreadZone = text;
      return true;
    }
    return false;
  }

  void noteUnread(String column, String text) {
    if (options.table()
        && unreadTime == null
        && !offers("time")
        && names.mayHoldTime(column, text)) {
      unreadTime = column;
    }
  }

  /** Gives the file's first warning of each kind, with this row's place. */
  void warnOnce(String kind, Supplier<String> warning) {
    names.warnOnce(kind, () -> place() + ": " + warning.get());
  }

  /** Takes the spaces from around its ids, as a table's reader does. */
  void trimIds() {
    for (String field : IDS) {
      if (values.get(field) instanceof String id && !id.isBlank() && !id.strip().equals(id)) {
        values.put(field, id.strip());
        warnOnce(
            "spaces",
            () ->
                field
                    + " "
                    + BadInputException.quote(id)
                    + " is read without the spaces around it, and so is any other id");
      }
    }
  }

  private @Nullable Object valueOf(String name) {
    String constant = isMapped ? options.mapping().constant(name) : null;
    return constant == null ? values.get(name) : StringUtils.stripToNull(constant);
  }

  private Stream<String> split(String name, String text) {
    if (options.strict() && StringUtils.containsAny(text, ',', ';')) {
      throw invalid(name, text, "names separated by |, such as noise|camera");
    }
    // Python and SQL write a list in brackets.
    boolean listed = !options.strict() && text.matches("\\[.*]|\\{.*}");
    return Stream.of(StringUtils.split(listed ? text.substring(1, text.length() - 1) : text, "|,;"))
        .map(part -> listed ? StringUtils.strip(part, " '\"") : part.strip())
        .filter(part -> !part.isEmpty());
  }
}
