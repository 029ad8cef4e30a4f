package allocator.dispatch.entry;

import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The heap that live state takes, with its share of the indexes, in bytes. These are estimates from
 * above: a character counts as two bytes, and a name as shared with no other entry.
 */
public final class Footprint {
  /** A zone with nothing in it. */
  public static final long ZONE = 4_000;

  /** A worker of which only the id is known. */
  public static final long WORKER = 1_100;

  /** It allows for the first assignment, so that a round does not take a zone past its budget. */
  private static final long TASK = 1_000;

  public static final long LESSON = 700;

  private static final long UNDERWAY = 200;
  private static final long READING = 900;
  private static final long HOLDER = 150;
  private static final long HAPPENING = 48;
  private static final long TEXT = 48;

  private Footprint() {}

  /** An ended task takes none, since only the store has it. */
  public static long of(TaskEntry task) {
    if (task.status().hasEnded() || task.published() == null) {
      return 0;
    }
    long bytes = of(task.spec()) + of(task.publishedBy());
    for (int i = 1; i < task.holders().size(); i++) {
      bytes += HOLDER + of(task.holders().get(i).slot().workerId());
    }
    for (int i = 0; i < task.history().size(); i++) {
      Happening line = task.history().get(i);
      bytes += (i == 0 ? 0 : HAPPENING + of(line.workerId())) + of(line.note()) + of(line.by());
      for (FieldChange change : line.changes()) {
        bytes += HAPPENING + of(change.field()) + of(change.from()) + of(change.to());
      }
    }
    for (Holder holder : task.holders()) {
      bytes += holder.result() == null ? 0 : HOLDER + of(holder.result().text());
    }
    for (Work late : task.lateResults()) {
      bytes += 2 * HOLDER + of(late.text());
    }
    for (Series.Visited each : task.progress().latest()) {
      bytes += HAPPENING + of(each.taskId()) + of(each.workerId()) + of(each.result());
    }
    return bytes;
  }

  public static long of(WorkerEntry worker) {
    return worker.shift() == null
        ? WORKER + 2 * of(worker.id())
        : of(worker.lastShift().spec()) + (worker.underway() == null ? 0 : UNDERWAY);
  }

  public static long of(TaskSpec task) {
    long id = 2 * of(task.id());
    return TASK
        + id
        + of(task.sensors())
        + of(task.assignTo())
        + of(task.payload())
        + (task.after() == null ? 0 : HOLDER + of(task.after().taskId()))
        + (task.readings() == 1 ? 0 : task.readings() * (READING + id));
  }

  public static long of(ShiftSpec shift) {
    // A stop is published whatever the budget, so its worker pays for it beforehand.
    long stops = shift.statesStops() ? TASK + 3 * HAPPENING * shift.breaks().size() : 0;
    return WORKER + 2 * of(shift.workerId()) + of(shift.sensors()) + stops;
  }

  private static long of(Set<String> names) {
    long bytes = 0;
    for (String name : names) {
      bytes += of(name);
    }
    return bytes;
  }

  private static long of(@Nullable String text) {
    return text == null ? 0 : TEXT + 2L * text.length();
  }
}
