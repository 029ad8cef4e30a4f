package allocator.wire.avro;

import static java.util.Objects.requireNonNullElse;

import allocator.avro.PossibilityReported;
import allocator.avro.StatusEvent;
import allocator.avro.TaskCancelled;
import allocator.avro.TaskCompleted;
import allocator.avro.TaskDeclined;
import allocator.avro.TaskEvent;
import allocator.avro.WorkerEvent;
import allocator.avro.WorkerOffline;
import allocator.avro.WorkerStatus;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.wire.Fields;
import allocator.wire.Topic;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Input events: from named fields of any origin to the core's records, and from those to Avro. */
public final class Inputs {
  /** The most that one event may take, as Avro or as text. */
  public static final int MAX_EVENT_BYTES = 64 * 1024;

  /** The schema of each type of input, in the order of the topics. */
  public static final List<Schema> SCHEMAS =
      Stream.of(Topic.TASKS, Topic.WORKERS, Topic.STATUS)
          .flatMap(topic -> topic.events().stream())
          .toList();

  /** Each type with the names of its own fields. */
  public static final Map<String, List<String>> TYPES = types();

  private Inputs() {}

  private static Map<String, List<String>> types() {
    Map<String, List<String>> types = new LinkedHashMap<>();
    SCHEMAS.forEach(
        event ->
            types.put(
                event.getName(), event.getFields().stream().map(Schema.Field::name).toList()));
    return Collections.unmodifiableMap(types);
  }

  /**
   * Reads one event. Throws {@link InvalidValueException} for one that the model does not allow.
   */
  public static Input read(String type, long time, Fields fields, RouteFields route) {
    return switch (type) {
      case "TaskPublished" -> new Input.TaskPublished(time, TaskSpecs.read(fields, route));
      case "TaskCancelled" -> new Input.TaskCancelled(time, fields.id("taskId"));
      case "WorkerOnline" -> new Input.WorkerOnline(time, ShiftSpecs.read(fields, route));
      case "WorkerStatus" ->
          new Input.WorkerStatus(
              time,
              fields.id("workerId"),
              fields.place("lat", "lon"),
              fields.time("freeAt"),
              route.seconds(fields, "enduranceSeconds", 0));
      case "PossibilityReported" ->
          new Input.PossibilityReported(
              time,
              fields.id("workerId"),
              Fields.required("possibility", fields.number("possibility")));
      case "WorkerOffline" -> new Input.WorkerOffline(time, fields.id("workerId"));
      case "TaskCompleted" ->
          new Input.TaskCompleted(
              time,
              fields.id("workerId"),
              fields.id("taskId"),
              fields.whole("revision"),
              fields.time("startedAt"),
              fields.text("result"),
              fields.place("lat", "lon"));
      case "TaskDeclined" ->
          new Input.TaskDeclined(
              time,
              fields.id("workerId"),
              fields.id("taskId"),
              fields.text("reason"),
              fields.time("retryAt"));
      default ->
          throw new InvalidValueException(
              "type",
              "'" + StringUtils.abbreviate(type, 60) + "'",
              "one of " + String.join(", ", TYPES.keySet()));
    };
  }

  /** Reads an envelope of an input topic, under whichever schema it was written. */
  public static ZoneInput fromEnvelope(Object envelope, RouteFields route) {
    return fromEnvelope(envelope, route, name -> {});
  }

  /** The same, and tells of each field that it passed over for its type. */
  public static ZoneInput fromEnvelope(
      Object envelope, RouteFields route, Consumer<String> onForeign) {
    AvroFields fields = envelope instanceof IndexedRecord record ? new AvroFields(record) : null;
    if (fields == null || !(fields.get("event") instanceof IndexedRecord event)) {
      throw new InvalidValueException(
          "event", "missing", "an envelope record with zone, time and event");
    }
    return new ZoneInput(
        requireNonNullElse(fields.text("zone"), ZoneInput.DEFAULT_ZONE),
        read(
            event.getSchema().getName(),
            Fields.required("time", fields.time("time")),
            new AvroFields(event, onForeign),
            route));
  }

  /** Returns the zone that an envelope names, if it names a usable one. */
  public static @Nullable String zoneOf(@Nullable Object envelope) {
    return envelope instanceof IndexedRecord record
            && new AvroFields(record).get("zone") instanceof CharSequence zone
            && zone.length() <= Limits.MAX_ID_LENGTH
        ? zone.toString()
        : null;
  }

  /** Reads one of an envelope's event records. */
  public static Input fromEvent(Object event, long time) {
    IndexedRecord record = (IndexedRecord) event;
    return read(record.getSchema().getName(), time, new AvroFields(record), RouteFields.STRICT);
  }

  public static SpecificRecord toEnvelope(ZoneInput event) {
    Input input = event.input();
    Instant time = Instant.ofEpochMilli(input.time());
    return switch (Topic.of(input)) {
      case TASKS -> new TaskEvent(event.zone(), time, toEvent(input));
      case STATUS -> new StatusEvent(event.zone(), time, toEvent(input));
      default -> new WorkerEvent(event.zone(), time, toEvent(input));
    };
  }

  public static SpecificRecord toEvent(Input input) {
    if (input instanceof Input.TaskPublished event) {
      return TaskSpecs.toAvro(event.spec());
    } else if (input instanceof Input.WorkerOnline event) {
      return ShiftSpecs.toAvro(event.spec());
    } else if (input instanceof Input.WorkerStatus event) {
      return new WorkerStatus(
          event.workerId(),
          lat(event.place()),
          lon(event.place()),
          instant(event.freeAt()),
          event.enduranceSeconds());
    } else if (input instanceof Input.PossibilityReported event) {
      return new PossibilityReported(event.workerId(), event.possibility());
    } else if (input instanceof Input.TaskCompleted event) {
      return new TaskCompleted(
          event.workerId(),
          event.taskId(),
          event.revision(),
          instant(event.startedAt()),
          event.result(),
          lat(event.place()),
          lon(event.place()));
    } else if (input instanceof Input.TaskDeclined event) {
      return new TaskDeclined(
          event.workerId(), event.taskId(), event.reason(), instant(event.retryAt()));
    }
    return input instanceof Input.WorkerOffline
        ? new WorkerOffline(input.key())
        : new TaskCancelled(input.key());
  }

  static @Nullable Double lat(@Nullable Place place) {
    return place == null ? null : place.lat();
  }

  static @Nullable Double lon(@Nullable Place place) {
    return place == null ? null : place.lon();
  }

  static @Nullable Instant instant(@Nullable Long time) {
    return time == null ? null : Instant.ofEpochMilli(time);
  }
}
