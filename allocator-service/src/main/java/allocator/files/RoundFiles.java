package allocator.files;

import static allocator.files.text.BadInputException.invalid;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.settings.ZoneLimits;
import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.Row;
import allocator.files.rows.Rows;
import allocator.files.rows.Totals;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Mode;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.TaskBuilder;
import allocator.round.Worker;
import allocator.round.WorkerBuilder;
import allocator.wire.Fields;
import allocator.wire.avro.RouteFields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the two tables of one round. */
public final class RoundFiles {
  private RoundFiles() {}

  /** In fill mode the columns of routes mode are not read, and get one warning. */
  public static Round read(
      InputFile tasks, InputFile workers, ReadOptions given, Policy policy, Mode mode) {
    Set<String> ofStops = new LinkedHashSet<>();
    ReadOptions options =
        given.withSetAside(noting(KnownFields.OF_STOPS, given.withTable(true), ofStops).setAside());
    Round round =
        mode == Mode.ROUTES
            ? ofRoutes(tasks, workers, options.withMode(mode), policy)
            : ofFill(tasks, workers, options, policy);
    if (!ofStops.isEmpty()) {
      options.warn(
          "one round has no breaks or batteries, so solve does not use "
              + String.join(", ", ofStops)
              + "; they are for streams, such as 'allocator replay --tasks FILE --workers FILE"
              + " --mode routes'");
    }
    SensorNames sensors = new SensorNames();
    round.tasks().forEach(task -> sensors.need(task.sensors()));
    round.workers().forEach(worker -> sensors.have(worker.sensors()));
    sensors.warnOfCase(options.warnings());
    return round;
  }

  private static Round ofRoutes(
      InputFile tasks, InputFile workers, ReadOptions options, Policy policy) {
    List<String> ofTasks = both(KnownFields.OF_TASK_TABLES, KnownFields.OF_ROUTE_TASKS);
    List<String> ofWorkers = both(KnownFields.OF_WORKER_TABLES, KnownFields.OF_ROUTE_WORKERS);
    return Round.ofRoutes(
        read(tasks, options, ofTasks, RoundFiles::routeTask),
        read(workers, options, ofWorkers, RoundFiles::routeWorker),
        policy);
  }

  private static Round ofFill(
      InputFile tasks, InputFile workers, ReadOptions options, Policy policy) {
    Set<String> unused = new LinkedHashSet<>();
    ReadOptions forTasks = noting(KnownFields.OF_ROUTE_TASKS, options, unused);
    ReadOptions forWorkers = noting(KnownFields.OF_ROUTE_WORKERS, options, unused);
    Round round =
        new Round(
            read(tasks, forTasks, KnownFields.OF_TASK_TABLES, RoundFiles::task),
            read(workers, forWorkers, KnownFields.OF_WORKER_TABLES, RoundFiles::worker),
            policy);
    if (!unused.isEmpty()) {
      options.warn(RouteFields.unusedWarning(unused));
    }
    return round;
  }

  private static ReadOptions noting(List<String> fields, ReadOptions options, Set<String> seen) {
    FieldNames names = new FieldNames(fields, options);
    return options.withSetAside(
        name -> {
          Column column = names.match(name);
          if (column != null) {
            seen.add(column.field());
          }
          return column != null || options.setAside().test(name);
        });
  }

  private static Task task(Row row) {
    Integer deadline = row.seconds("deadlineSeconds");
    if (deadline != null && deadline < 0) {
      throw new InvalidValueException(
          "deadlineSeconds", deadline, "seconds from the round's start, 0 or more");
    }
    return new Task(
        row.id("taskId"),
        Fields.required("durationSeconds", row.seconds("durationSeconds")),
        Limits.priority(requireNonNullElse(row.whole("priority"), 0)),
        deadline == null ? Double.POSITIVE_INFINITY : deadline,
        row.names("sensors"),
        row.place("lat", "lon"),
        Set.of());
  }

  private static Worker worker(Row row) {
    return new Worker(
        row.id("workerId"),
        Fields.required("onlineSeconds", row.seconds("onlineSeconds")),
        row.number("possibility"),
        row.names("sensors"),
        row.place("lat", "lon"),
        row.number("radiusMeters"),
        row.seconds("maxExtensionSeconds"),
        0);
  }

  private static Task routeTask(Row row) {
    Task task = task(row);
    int notBefore = requireNonNullElse(row.seconds("notBeforeSeconds"), 0);
    if (notBefore > Limits.MAX_SECONDS) {
      throw new InvalidValueException(
          "notBeforeSeconds", notBefore, "seconds from the round's start, up to 604800 (7 days)");
    }
    if (notBefore > task.deadlineSeconds()) {
      throw new InvalidValueException(
          "notBeforeSeconds",
          notBefore,
          "a time no later than deadlineSeconds, which is "
              + (long) task.deadlineSeconds()
              + "; move one of them");
    }
    return TaskBuilder.builder(task)
        .notBeforeSeconds(notBefore)
        .value(requireNonNullElse(positive(row, "value", "1"), 1.0))
        .build();
  }

  private static Worker routeWorker(Row row) {
    return WorkerBuilder.builder(worker(row))
        .speedKmh(positive(row, "speedKmh", "--speed"))
        .startSeconds(requireNonNullElse(row.seconds("startSeconds"), 0))
        .endPlace(row.place("endLat", "endLon"))
        .build();
  }

  private static @Nullable Double positive(Row row, String field, String fallback) {
    Double number = row.number(field);
    if (number != null && number <= 0) {
      throw invalid(
          field,
          requireNonNull(row.text(field)),
          "a number above 0, or nothing to take " + fallback);
    }
    return number;
  }

  private static List<String> both(List<String> fields, List<String> more) {
    return Stream.concat(fields.stream(), more.stream()).toList();
  }

  /** The first two fields are required, and the first is the id. */
  private static <T> List<T> read(
      InputFile file, ReadOptions given, List<String> fields, Function<Row, T> parse) {
    String idField = fields.get(0);
    boolean ofTasks = idField.equals("taskId");
    int most = ofTasks ? ZoneLimits.MAX_WAITING_TASKS : ZoneLimits.MAX_WORKERS;
    ReadOptions options =
        given.withMapping(given.mapping().forTable(ofTasks ? "tasks" : "workers"));
    List<T> items = new ArrayList<>();
    Map<String, Long> positions = new HashMap<>();
    Totals totals = new Totals(fields.get(1));
    long skipped = options.badRows().count();
    try (Rows rows = Rows.open(file, fields, fields.subList(0, 2), options)) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        T item = totals.read(row, parse);
        if (item == null) {
          continue;
        }
        if (items.size() == most) {
          throw new BadInputException(
              row.place(),
              "more than " + most + " rows, which is the limit of one round; split the table");
        }
        String id = requireNonNull(row.text(idField));
        Long first = positions.putIfAbsent(id, row.position);
        if (first == null) {
          items.add(item);
        } else {
          options
              .badRows()
              .addRepeat(row.place(), idField, id, rows.place(first), "give each its own id");
        }
      }
    } catch (IOException e) {
      throw BadInputException.of(file.name(), e);
    }
    totals.finish();
    options.badRows().requireSomeRead(file.name(), items.size(), skipped);
    return items;
  }
}
