package allocator.files;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.settings.ZoneLimits;
import allocator.files.rows.Row;
import allocator.files.rows.Rows;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.files.text.KnownFields;
import allocator.files.text.ReadOptions;
import allocator.round.InvalidValueException;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.wire.avro.Inputs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads the two tables of one round. */
public final class RoundFiles {
  private RoundFiles() {}

  public static List<Task> tasks(InputFile file, ReadOptions options) {
    return read(
        file,
        options,
        KnownFields.OF_TASK_TABLES,
        ZoneLimits.MAX_WAITING_TASKS,
        row -> {
          Integer deadline = row.seconds("deadlineSeconds");
          if (deadline != null && deadline < 0) {
            throw new InvalidValueException(
                "deadlineSeconds", deadline, "seconds from the round's start, 0 or more");
          }
          return deadline == null ? Inputs.task(row) : Inputs.task(row).withDeadline(deadline);
        });
  }

  public static List<Worker> workers(InputFile file, ReadOptions options) {
    return read(
        file, options, KnownFields.OF_WORKER_TABLES, ZoneLimits.MAX_WORKERS, Inputs::worker);
  }

  /** The first two fields are required, and the first is the id. */
  private static <T> List<T> read(
      InputFile file, ReadOptions options, List<String> fields, int most, Function<Row, T> parse) {
    List<T> items = new ArrayList<>();
    Map<String, Long> positions = new HashMap<>();
    try (Rows rows = Rows.open(file.name(), file.open(), fields, fields.subList(0, 2), options)) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (items.size() == most) {
          throw new BadInputException(
              rows.place(row.position),
              "more than " + most + " rows, which is the limit of one round; split the table");
        }
        try {
          items.add(parse.apply(row));
        } catch (InvalidValueException e) {
          throw new BadInputException(rows.place(row.position), e);
        }
        String id = requireNonNull(row.text(fields.get(0)));
        Long first = positions.putIfAbsent(id, row.position);
        if (first != null) {
          throw new BadInputException(
              rows.place(row.position),
              fields.get(0)
                  + " "
                  + BadInputException.quote(id)
                  + " is used before, at "
                  + rows.place(first)
                  + "; give each its own id");
        }
      }
    } catch (IOException e) {
      throw BadInputException.of(file.name(), e);
    }
    return items;
  }
}
