package allocator.export;

import allocator.avro.WorkDone;
import org.jspecify.annotations.Nullable;

/**
 * Which rows are wanted. A null takes all.
 *
 * @param zone their zone
 * @param task their task, or the site that it is a visit of
 * @param worker the worker that made their reading
 * @param period when their reading ended, or else their task
 */
public record Selection(
    @Nullable String zone, @Nullable String task, @Nullable String worker, Period period) {
  public static final Selection ALL = new Selection(null, null, null, Period.ALWAYS);

  boolean takesZone(String name) {
    return zone == null || zone.equals(name);
  }

  boolean takes(Row row) {
    WorkDone work = row.work();
    return takesZone(row.zone())
        && period.contains(row.time())
        && (task == null
            || task.equals(row.task().getTaskId())
            || task.equals(row.task().getSeriesId()))
        && (worker == null || (work != null && worker.equals(work.getWorkerId())));
  }
}
