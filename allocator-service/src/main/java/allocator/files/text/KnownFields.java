package allocator.files.text;

import static java.util.Objects.requireNonNull;

import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.Inputs;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The names that files may use, as the schemas give them. */
public final class KnownFields {
  public static final List<String> OF_ENVELOPES = List.of("type", "time", "zone");

  /** The fields of events that release 1 did not know, and so passed over like any other name. */
  public static final List<String> NEWER = addedAfter(1);

  /** Those of them that release 2 did not know either. */
  public static final List<String> LATEST = addedAfter(2);

  public static final List<String> OF_LOGS =
      Stream.concat(OF_ENVELOPES.stream(), Inputs.TYPES.values().stream().flatMap(List::stream))
          .distinct()
          .toList();

  /** An event gives a time, where a table counts seconds from the round's start. */
  public static final List<String> OF_TASK_TABLES =
      requireNonNull(Inputs.TYPES.get("TaskPublished")).stream()
          .filter(name -> !NEWER.contains(name))
          .map(name -> name.equals("deadline") ? "deadlineSeconds" : name)
          .toList();

  public static final List<String> OF_WORKER_TABLES =
      requireNonNull(Inputs.TYPES.get("WorkerOnline")).stream()
          .filter(name -> !NEWER.contains(name))
          .toList();

  /** What routes mode adds to the two tables. */
  public static final List<String> OF_ROUTE_TASKS = List.of("notBeforeSeconds", "value");

  public static final List<String> OF_ROUTE_WORKERS =
      List.of("speedKmh", "startSeconds", "endLat", "endLon");

  /** The fields of which {@code end} may give the value. */
  public static final List<String> LENGTHS = List.of("durationSeconds", "onlineSeconds");

  /** How a table says when something starts and ends. */
  public static final List<String> OF_CLOCKS = List.of("time", "date", "end", "endDate");

  public static final Set<String> TIMES =
      Stream.concat(
              Stream.of("time", "end"),
              fieldsOf(Inputs.SCHEMAS.stream())
                  .filter(field -> Formats.isTime(Formats.soleBranch(field.schema())))
                  .map(Schema.Field::name))
          .collect(Collectors.toUnmodifiableSet());

  /** The fields of {@code --tasks}. Each row is a task of its own, so none is a revision. */
  public static final List<String> OF_REQUESTS = tableOf("TaskPublished", "revision");

  /** The fields of {@code --workers}. A row's time is when its shift starts. */
  public static final List<String> OF_ROSTERS =
      Stream.concat(tableOf("WorkerOnline", "startsAt").stream(), BreakFields.NAMES.stream())
          .toList();

  /** What gives a shift its stops. One round has none. */
  public static final List<String> OF_STOPS =
      Stream.concat(
              Stream.of("breaks", "enduranceSeconds", "rechargeSeconds"),
              BreakFields.NAMES.stream())
          .toList();

  /**
   * Stands for {@code lat} and {@code lon} in one cell, and is read only where an option names it.
   */
  public static final String PLACE = "place";

  /** Every name that {@code --column} may map. */
  public static final List<String> ALL =
      Stream.of(
              OF_LOGS,
              OF_TASK_TABLES,
              OF_ROUTE_TASKS,
              OF_ROUTE_WORKERS,
              OF_CLOCKS,
              List.of(PLACE),
              BreakFields.NAMES)
          .flatMap(List::stream)
          .distinct()
          .toList();

  private KnownFields() {}

  private static List<String> tableOf(String type, String without) {
    return Stream.of(requireNonNull(Inputs.TYPES.get(type)), OF_CLOCKS, List.of("zone"))
        .flatMap(List::stream)
        .filter(name -> !name.equals(without))
        .toList();
  }

  private static List<String> addedAfter(int format) {
    List<String> known =
        fieldsOf(
                Stream.of(Topic.TASKS, Topic.WORKERS, Topic.STATUS)
                    .filter(topic -> format > 1 || topic != Topic.STATUS)
                    .flatMap(topic -> topic.events().stream())
                    .map(event -> Formats.asOf(event, format)))
            .map(Schema.Field::name)
            .toList();
    return fieldsOf(Inputs.SCHEMAS.stream())
        .map(Schema.Field::name)
        .filter(name -> !known.contains(name))
        .distinct()
        .toList();
  }

  private static Stream<Schema.Field> fieldsOf(Stream<Schema> events) {
    return events.flatMap(event -> event.getFields().stream());
  }
}
