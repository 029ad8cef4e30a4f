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
 */
record Row(String zone, Instant time, TaskEnded task, @Nullable WorkDone work, boolean late) {
  /** Returns the row of an outcome's ending, from which those of its readings are made. */
  static Row of(OutcomeEvent outcome) {
    // Rows are held for a while, and must not keep every result of their outcome alive.
    TaskEnded ended = (TaskEnded) outcome.getEvent();
    TaskEnded bare = new TaskEnded();
    for (int i = 0; i < ended.getSchema().getFields().size(); i++) {
      bare.put(i, ended.get(i) instanceof List ? List.of() : ended.get(i));
    }
    return new Row(outcome.getZone(), outcome.getTime(), bare, null, false);
  }

  Row ofReading(WorkDone reading) {
    return new Row(zone, reading.getEnd(), task, reading, false);
  }

  Row ofLateResult(WorkDone result) {
    return new Row(zone, result.getEnd(), task, result, true);
  }

  Row at(Instant other) {
    return new Row(zone, other, task, work, late);
  }

  /** An outcome says this of its task as a whole, but a reading that brought something is real. */
  boolean isAssumed() {
    boolean reported = work == null || late || work.getResult() != null || work.getLat() != null;
    return task.getAssumed() && !reported;
  }
}
