package allocator.wire.avro;

import static java.util.Objects.requireNonNullElse;

import allocator.avro.PossibilityReported;
import allocator.avro.TaskCancelled;
import allocator.avro.TaskCompleted;
import allocator.avro.TaskDeclined;
import allocator.avro.TaskEvent;
import allocator.avro.TaskPublished;
import allocator.avro.WorkerEvent;
import allocator.avro.WorkerOffline;
import allocator.avro.WorkerOnline;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.wire.Fields;
import allocator.wire.Topic;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Input events: from named fields of any origin to the core's records, and from those to Avro. */
public final class Inputs {
  /** The most that one event may take, as Avro or as text. */
  public static final int MAX_EVENT_BYTES = 64 * 1024;

  /** Each type of input with the names of its own fields, as the schemas give them. */
  public static final Map<String, List<String>> TYPES = types();

  private Inputs() {}

  private static Map<String, List<String>> types() {
    Map<String, List<String>> types = new LinkedHashMap<>();
    for (Topic topic : List.of(Topic.TASKS, Topic.WORKERS)) {
      for (Schema event : topic.schema().getField("event").schema().getTypes()) {
        types.put(event.getName(), event.getFields().stream().map(Schema.Field::name).toList());
      }
    }
    return Collections.unmodifiableMap(types);
  }

  /**
   * Reads one event. Throws {@link InvalidValueException} for one that the model does not allow.
   */
  public static Input read(String type, long time, Fields fields) {
    return switch (type) {
      case "TaskPublished" -> new Input.TaskPublished(time, task(fields), fields.time("deadline"));
      case "TaskCancelled" -> new Input.TaskCancelled(time, id(fields, "taskId"));
      case "WorkerOnline" -> new Input.WorkerOnline(time, worker(fields));
      case "PossibilityReported" ->
          new Input.PossibilityReported(
              time,
              id(fields, "workerId"),
              Fields.required("possibility", fields.number("possibility")));
      case "WorkerOffline" -> new Input.WorkerOffline(time, id(fields, "workerId"));
      case "TaskCompleted" ->
          new Input.TaskCompleted(time, id(fields, "workerId"), id(fields, "taskId"));
      case "TaskDeclined" ->
          new Input.TaskDeclined(time, id(fields, "workerId"), id(fields, "taskId"));
      default ->
          throw new InvalidValueException(
              "type",
              "'" + StringUtils.abbreviate(type, 60) + "'",
              "one of " + String.join(", ", TYPES.keySet()));
    };
  }

  /** Reads a task with no deadline: an event and a round each state that in their own way. */
  public static Task task(Fields fields) {
    return new Task(
        id(fields, "taskId"),
        Fields.required("durationSeconds", fields.seconds("durationSeconds")),
        Limits.priority(requireNonNullElse(fields.whole("priority"), 0)),
        Double.POSITIVE_INFINITY,
        fields.names("sensors"),
        place(fields),
        Set.of());
  }

  public static Worker worker(Fields fields) {
    return new Worker(
        id(fields, "workerId"),
        Fields.required("onlineSeconds", fields.seconds("onlineSeconds")),
        fields.number("possibility"),
        fields.names("sensors"),
        place(fields),
        fields.number("radiusMeters"),
        fields.seconds("maxExtensionSeconds"),
        0);
  }

  /** Reads an envelope of the tasks or the workers topic, under whichever schema it was written. */
  public static ZoneInput fromEnvelope(Object envelope) {
    AvroFields fields = envelope instanceof IndexedRecord record ? new AvroFields(record) : null;
    if (fields == null || !(fields.get("event") instanceof IndexedRecord event)) {
      throw new InvalidValueException(
          "event", "missing", "an envelope record with zone, time and event");
    }
    return new ZoneInput(
        requireNonNullElse(fields.text("zone"), ZoneInput.DEFAULT_ZONE),
        fromEvent(event, Fields.required("time", fields.time("time"))));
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
    return read(record.getSchema().getName(), time, new AvroFields(record));
  }

  public static SpecificRecord toEnvelope(ZoneInput event) {
    Input input = event.input();
    Instant time = Instant.ofEpochMilli(input.time());
    return Topic.of(input) == Topic.TASKS
        ? new TaskEvent(event.zone(), time, toEvent(input))
        : new WorkerEvent(event.zone(), time, toEvent(input));
  }

  public static SpecificRecord toEvent(Input input) {
    if (input instanceof Input.TaskPublished event) {
      Task task = event.task();
      Place place = task.place();
      Long deadline = event.deadline();
      return new TaskPublished(
          task.id(),
          task.durationSeconds(),
          task.priority(),
          deadline == null ? null : Instant.ofEpochMilli(deadline),
          sorted(task.sensors()),
          place == null ? null : place.lat(),
          place == null ? null : place.lon());
    } else if (input instanceof Input.WorkerOnline event) {
      Worker worker = event.worker();
      Place place = worker.place();
      return new WorkerOnline(
          worker.id(),
          worker.onlineSeconds(),
          worker.possibility(),
          sorted(worker.sensors()),
          place == null ? null : place.lat(),
          place == null ? null : place.lon(),
          worker.radiusMeters(),
          worker.maxExtensionSeconds());
    } else if (input instanceof Input.PossibilityReported event) {
      return new PossibilityReported(event.workerId(), event.possibility());
    } else if (input instanceof Input.TaskCompleted event) {
      return new TaskCompleted(event.workerId(), event.taskId());
    } else if (input instanceof Input.TaskDeclined event) {
      return new TaskDeclined(event.workerId(), event.taskId());
    }
    return input instanceof Input.WorkerOffline
        ? new WorkerOffline(input.key())
        : new TaskCancelled(input.key());
  }

  private static String id(Fields fields, String name) {
    return Fields.required(name, fields.text(name));
  }

  private static @Nullable Place place(Fields fields) {
    return Place.ofNullable(fields.number("lat"), fields.number("lon"));
  }

  private static List<String> sorted(Set<String> sensors) {
    return sensors.isEmpty() ? List.of() : List.copyOf(new TreeSet<>(sensors));
  }
}
