package allocator.export;

import allocator.avro.OutcomeEvent;
import allocator.avro.TaskEnded;
import allocator.avro.WorkDone;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A reading, a late result, or an ending with neither.
 *
 * @param zone the task's zone
 * @param time what it is selected and sorted by
 * @param task the outcome that last stated it, without its lists
 * @param work null for an ending with no reading
 * @param late whether it is a late result
 * @param told an outcome with the content that its worker was told, if one is known
 */
record Row(
    String zone,
    Instant time,
    TaskEnded task,
    @Nullable WorkDone work,
    boolean late,
    @Nullable TaskEnded told) {
  /** Returns the row of an outcome's ending, from which those of its readings are made. */
  static Row of(OutcomeEvent outcome) {
    // Rows are held for a while, and must not keep every result of their outcome alive.
    TaskEnded ended = (TaskEnded) outcome.getEvent();
    TaskEnded bare = new TaskEnded();
    for (int i = 0; i < ended.getSchema().getFields().size(); i++) {
      bare.put(i, ended.get(i) instanceof List ? List.of() : ended.get(i));
    }
    return new Row(outcome.getZone(), outcome.getTime(), bare, null, false, bare);
  }

  /** Returns the row of a reading or a late result, which may have had an earlier one. */
  Row of(WorkDone done, boolean isLate, @Nullable Row earlier) {
    return new Row(
        zone,
        done.getEnd(),
        task,
        done,
        isLate,
        !done.getOutdated() ? task : earlier == null ? null : earlier.told);
  }

  Row at(Instant other) {
    return new Row(zone, other, task, work, late, told);
  }

  /** An outcome says this of its task as a whole, but a reading that brought something is real. */
  boolean isAssumed() {
    boolean reported = work == null || late || work.getResult() != null || work.getLat() != null;
    return task.getAssumed() && !reported;
  }
}
