package allocator.files.tables;

import allocator.files.columns.Header;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.Row;
import allocator.files.rows.Rows;
import allocator.files.text.BadInputException;
import allocator.files.text.BadRows;
import allocator.files.text.InputFile;
import allocator.files.text.KnownFields;
import java.io.IOException;
import java.util.List;

/** Tells a list of tasks with no time at all from a table whose time has a name of its own. */
final class Timeless {
  private Timeless() {}

  /** Whether it has no time. Throws if a column that is not read may hold one. */
  static boolean is(InputFile file, ReadOptions options) {
    if (KnownFields.OF_CLOCKS.stream().anyMatch(options.mapping()::names)) {
      return false;
    }
    ReadOptions quiet = options.quietly().withBadRows(new BadRows(BadRows.Way.SKIP));
    Rows opened;
    try {
      opened = Rows.open(file, KnownFields.OF_REQUESTS, List.of("durationSeconds"), quiet);
    } catch (BadInputException e) {
      // The real reading says all that is missing.
      return false;
    }
    try (Rows rows = opened) {
      return hasNoTime(rows);
    } catch (IOException e) {
      throw BadInputException.of(file.name(), e);
    }
  }

  private static boolean hasNoTime(Rows rows) {
    Header header = rows.header();
    if (header != null && KnownFields.OF_CLOCKS.stream().anyMatch(header.byField()::containsKey)) {
      return false;
    }
    Row doubtful = null;
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (KnownFields.OF_CLOCKS.stream().anyMatch(row.values::containsKey)) {
        return false;
      }
      doubtful = doubtful == null && row.unreadTime != null ? row : doubtful;
    }
    if (doubtful != null) {
      String column = String.valueOf(doubtful.unreadTime);
      throw new BadInputException(
          doubtful.place(),
          String.format(
              "no column for time, but %s may hold one; give %s, or --set tasks.time=now for all"
                  + " tasks at once",
              BadInputException.quote(column),
              header == null ? Header.option("time", column) : header.optionsForTime(column)));
    }
    return true;
  }
}
