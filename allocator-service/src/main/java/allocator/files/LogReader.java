package allocator.files;

import static allocator.files.text.BadInputException.invalid;
import static java.util.Objects.requireNonNull;

import allocator.avro.JournalEvent;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.JsonRows;
import allocator.files.rows.LaterFields;
import allocator.files.rows.LineRows;
import allocator.files.rows.Row;
import allocator.files.rows.Rows;
import allocator.files.rows.TextDecoder;
import allocator.files.rows.Totals;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import allocator.wire.Fields;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.RouteFields;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a log of input events, or a journal, one entry at a time. */
public final class LogReader implements AutoCloseable {
  /** A simulator asks for the clock to run until then. */
  public record Tick(long time) {}

  private final Rows rows;
  private final ReadOptions options;
  private final @Nullable Long now;
  private final Set<String> misplaced = new HashSet<>();
  private final Map<String, Integer> untimedOfflines = new HashMap<>();
  private final RouteFields routeFields;
  private final Totals totals = new Totals("durationSeconds");
  private long position;
  private @Nullable Row firstBareTime;

  /** Reads a file. An event with no time gets {@code now}, or is refused if that is null. */
  LogReader(InputFile file, ReadOptions options, @Nullable Long now) {
    this.options = options;
    this.now = now;
    routeFields = options.routeFields(() -> place(position));
    List<String> required = now == null ? List.of("type", "time") : List.of("type");
    rows = Rows.open(file, KnownFields.OF_LOGS, required, options);
  }

  /** Reads JSON from a program, strictly. An event with no time gets {@code now}. */
  public LogReader(String name, byte[] json, long now) throws IOException {
    this.options = ReadOptions.STRICT;
    this.now = now;
    routeFields = RouteFields.STRICT;
    Reader text =
        TextDecoder.open(name, new BufferedInputStream(new ByteArrayInputStream(json)), options);
    rows = new JsonRows(name, text, new FieldNames(KnownFields.OF_LOGS, options));
  }

  /** Reads JSON Lines as they come, and among them ticks. It can go on after it has refused one. */
  public LogReader(String name, InputStream lines, ReadOptions options) throws IOException {
    this.options = options;
    now = null;
    routeFields = options.routeFields(() -> place(position));
    rows = new LineRows(name, lines, new FieldNames(KnownFields.OF_LOGS, options));
  }

  /**
   * Returns the next {@link ZoneInput}, {@link JournalEvent} or {@link Tick}, or null at the end.
   */
  public @Nullable Object next() {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      position = row.position;
      if (rows instanceof LineRows
          && "Tick".equalsIgnoreCase(String.valueOf(row.values.get("type")))) {
        return tick(row);
      }
      Object entry =
          row.journalEntry != null ? journalEvent(row.journalEntry) : totals.read(row, this::event);
      if (entry != null) {
        firstBareTime = firstBareTime == null && row.hasBareTime ? row : firstBareTime;
        return entry;
      }
    }
    return null;
  }

  /** A journal with an entry left out would not replay, so none is skipped. */
  private JournalEvent journalEvent(JsonNode entry) {
    try {
      return FlatJson.toJournalEvent(entry);
    } catch (InvalidValueException e) {
      throw new BadInputException(place(position), e);
    }
  }

  private static Tick tick(Row row) {
    try {
      return new Tick(Fields.required("time", row.time("time")));
    } catch (InvalidValueException e) {
      throw new BadInputException(row.place(), e);
    }
  }

  /** Names where the last entry stands. */
  public String place() {
    return place(position);
  }

  /** Returns where the last entry stands, for {@link #place}. */
  long position() {
    return position;
  }

  /** Returns the first row whose time was a small number with no unit. */
  @Nullable Row firstBareTime() {
    return firstBareTime;
  }

  String place(long at) {
    return rows.place(at);
  }

  private ZoneInput event(Row row) {
    String type = type(Fields.required("type", row.text("type")));
    Long time = row.time("time");
    LaterFields.dropForeign(row, type);
    Input input =
        Inputs.read(type, Fields.required("time", time != null ? time : now), row, routeFields);
    if (time == null && Topic.of(input) != Topic.TASKS) {
      // At the same instant, a worker's second shift would read as a repeat of its first.
      input =
          Inputs.read(
              type, input.time() + untimedOfflines.getOrDefault(input.key(), 0), row, routeFields);
      if (input instanceof Input.WorkerOffline) {
        untimedOfflines.merge(input.key(), 1, Integer::sum);
      }
    }
    checkFields(row, type);
    return new ZoneInput(row.zone(), input);
  }

  /** Tells of the fields that belong to other types of event. */
  private void checkFields(Row row, String type) {
    List<String> own = requireNonNull(Inputs.TYPES.get(type));
    for (String field : row.values.keySet()) {
      if (!own.contains(field)
          && !KnownFields.OF_ENVELOPES.contains(field)
          && !KnownFields.OF_CLOCKS.contains(field)
          && requireNonNull(row.columns.get(field)).claim() != Column.Claim.COMMON_NAME
          && misplaced.add(type + field)) {
        if (options.strict()) {
          throw new BadInputException(
              place(position),
              field,
              field + " is not a field of " + type + "; expected only " + String.join(", ", own));
        }
        options.warn(
            place(position) + ": ignoring " + field + ", which a " + type + " does not have");
      }
    }
  }

  private static String type(String written) {
    if (Inputs.TYPES.containsKey(written)) {
      return written;
    }
    String nearest = FieldNames.nearest(written, Inputs.TYPES.keySet());
    if (!FieldNames.form(nearest).equals(FieldNames.form(written))) {
      throw invalid(
          "type",
          written,
          "one of " + String.join(", ", Inputs.TYPES.keySet()) + "; the nearest is " + nearest);
    }
    return nearest;
  }

  @Override
  public void close() {
    try {
      rows.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
