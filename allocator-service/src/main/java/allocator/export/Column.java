package allocator.export;

import allocator.avro.TaskEnded;
import allocator.avro.WorkDone;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A column of every format. Spreadsheets count columns, so a new one goes at the end.
 *
 * @param name its heading, and its name in JSON
 * @param value what it says of a row
 */
record Column(String name, Function<Row, @Nullable Object> value) {
  static final List<Column> ALL =
      List.of(
          new Column("time", Row::time),
          new Column("zone", Row::zone),
          new Column("taskId", row -> row.task().getTaskId()),
          new Column("seriesId", row -> row.task().getSeriesId()),
          asTold("revision", TaskEnded::getRevision),
          new Column("status", row -> row.task().getStatus()),
          new Column("reason", row -> row.task().getReason()),
          ofWork("workerId", WorkDone::getWorkerId),
          ofWork("plannedStart", WorkDone::getPlannedStart),
          ofWork("start", WorkDone::getStart),
          ofWork("end", WorkDone::getEnd),
          new Column("assumed", Row::isAssumed),
          new Column("late", Row::late),
          ofWork("result", WorkDone::getResult),
          ofWork("lat", WorkDone::getLat),
          ofWork("lon", WorkDone::getLon),
          ofWork("metersAway", WorkDone::getMetersAway),
          asTold("taskLat", TaskEnded::getLat),
          asTold("taskLon", TaskEnded::getLon),
          new Column("value", Column::valueOf),
          asTold("payload", TaskEnded::getPayload),
          new Column("deadline", row -> row.task().getDeadline()),
          new Column("publishedAt", row -> row.task().getPublishedAt()),
          new Column("readings", row -> row.task().getReadings()));

  /** Returns text, a number, a flag or null. */
  @Nullable Object cell(Row row) {
    Object cell = value.apply(row);
    return cell instanceof Instant || cell instanceof Enum<?> ? cell.toString() : cell;
  }

  private static Column asTold(String name, Function<TaskEnded, @Nullable Object> value) {
    return new Column(name, row -> row.told() == null ? null : value.apply(row.told()));
  }

  private static Column ofWork(String name, Function<WorkDone, @Nullable Object> value) {
    return new Column(name, row -> row.work() == null ? null : value.apply(row.work()));
  }

  /** No value means 1, except from release 2, which stated neither it nor a planned start. */
  private static @Nullable Double valueOf(Row row) {
    boolean wouldBeStated = row.work() != null && row.work().getPlannedStart() != null;
    Double stated = row.task().getValue();
    return stated == null && wouldBeStated ? Double.valueOf(1) : stated;
  }
}
