package allocator.export;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import allocator.avro.OutcomeEvent;
import allocator.avro.TaskEnded;
import allocator.avro.Undoing;
import allocator.avro.WaitReason;
import allocator.avro.WorkDone;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes the rows of one task id from what was said of it, which must come in order.
 *
 * <p>A <i>life</i> is the id's use under one {@code publishedAt}. A row is <i>open</i> while a
 * later outcome may still restate it or take it back. An id may be used without end, so only those
 * that were stated last are kept open.
 */
final class TaskRows {
  /** Several times the readings and late results that one outcome can hold. */
  private static final int MOST_OPEN = 500;

  /** What tells one row from another. Only a late result is told by its text. */
  private record Key(String workerId, Instant plannedStart, boolean late, @Nullable String text) {
    static Key ofReading(WorkDone work) {
      return new Key(work.getWorkerId(), plannedStartOf(work), false, null);
    }

    static Key ofLateResult(WorkDone work) {
      return new Key(work.getWorkerId(), plannedStartOf(work), true, work.getResult());
    }

    private static Instant plannedStartOf(WorkDone work) {
      return Objects.requireNonNullElse(work.getPlannedStart(), work.getStart());
    }
  }

  /** An undone row stays open, so that a second word of the undoing takes no other row. */
  private static final class Open {
    final Row row;
    final WorkDone work;
    boolean undone;

    /** Whether its worker has been given the task again, so that a revocation is of that. */
    boolean assignedAgain;

    Open(Row row) {
      this.row = row;
      work = requireNonNull(row.work());
    }
  }

  private final Consumer<Row> rows;
  private final Map<Key, Open> open = new LinkedHashMap<>(16, 0.75f, true);
  private List<Open> lastReadings = List.of();
  private List<Undoing> lastUndone = List.of();

  /** The last outcome's own row, if it had nothing else to show. */
  private @Nullable Row bareEnding;

  TaskRows(Consumer<Row> rows) {
    this.rows = rows;
  }

  void ended(OutcomeEvent outcome) {
    TaskEnded task = (TaskEnded) outcome.getEvent();
    Row ending = Row.of(outcome);
    takeBack(task);
    List<Open> readings = new ArrayList<>();
    for (WorkDone work : task.getWorkers()) {
      Open reading = new Open(ending.of(work, false, rowOf(Key.ofReading(work))));
      lastReadings.stream()
          .filter(earlier -> isRestatedWithoutKey(earlier, reading))
          .forEach(earlier -> open.remove(Key.ofReading(earlier.work)));
      open.remove(Key.ofLateResult(work));
      open.put(Key.ofReading(work), reading);
      readings.add(reading);
    }
    boolean bare = readings.isEmpty();
    for (WorkDone work : task.getLateResults()) {
      Open reading = open.get(Key.ofReading(work));
      if (reading == null
          || reading.undone
          || !Objects.equals(reading.work.getResult(), work.getResult())) {
        open.put(
            Key.ofLateResult(work), new Open(ending.of(work, true, rowOf(Key.ofLateResult(work)))));
        bare = false;
      }
    }
    followBareEnding(ending, bare);
    lastReadings = readings;
    lastUndone = task.getUndone();
    closeAllBut(MOST_OPEN);
  }

  void assigned(String workerId) {
    lastReadings.stream()
        .filter(reading -> reading.work.getWorkerId().equals(workerId))
        .forEach(reading -> reading.assignedAgain = true);
  }

  /** Until the task ends again, this is the only word of an undoing. */
  void revoked(String workerId) {
    lastReadings.stream()
        .filter(reading -> reading.work.getWorkerId().equals(workerId))
        .filter(reading -> reading.row.isAssumed() && !reading.assignedAgain)
        .forEach(reading -> reading.undone = true);
  }

  /** Hands over the rows that are still open. */
  void finish() {
    closeAllBut(0);
    if (bareEnding != null) {
      rows.accept(bareEnding);
    }
  }

  private @Nullable Row rowOf(Key key) {
    Open known = open.get(key);
    return known == null ? null : known.row;
  }

  /** Marks what this outcome undoes. A reading that it states again then stands after all. */
  private void takeBack(TaskEnded task) {
    for (Undoing undoing : task.getUndone()) {
      if (!lastUndone.contains(undoing)) {
        open.values().stream()
            .filter(each -> each.row.isAssumed() && isSameLife(each.row.task(), task))
            .filter(each -> each.work.getWorkerId().equals(undoing.getWorkerId()))
            .filter(each -> !each.work.getEnd().isAfter(undoing.getTime()))
            .max(comparing(each -> each.work.getEnd()))
            .ifPresent(each -> each.undone = true);
      }
    }
    // Release 2 lists no undoings, but within a revision nothing else makes a reading go.
    lastReadings.stream()
        .filter(each -> each.row.isAssumed() && isSameRevision(each.row.task(), task))
        .forEach(each -> each.undone = true);
  }

  private void followBareEnding(Row ending, boolean bare) {
    Row earlier = bareEnding;
    bareEnding = bare ? ending : null;
    if (earlier == null) {
      return;
    }
    TaskEnded was = earlier.task();
    TaskEnded task = ending.task();
    // A cancel that overtook its publish has no publishedAt until that comes.
    boolean sameLife =
        was.getPublishedAt() == null ? task.getPublishedAt() != null : isSameLife(was, task);
    boolean restated = sameLife && was.getStatus() == task.getStatus();
    boolean overturned =
        isSameRevision(was, task)
            || (sameLife && WaitReason.PREDECESSOR_ENDED.name().equals(was.getReason()));
    if (restated && bare) {
      // It keeps its time, so that it stays in the period that may have been exported already.
      bareEnding = ending.at(earlier.time());
    } else if (!restated && !overturned) {
      rows.accept(earlier);
    }
  }

  private void closeAllBut(int kept) {
    for (Iterator<Open> oldest = open.values().iterator(); open.size() > kept; oldest.remove()) {
      Open closed = oldest.next();
      if (!closed.undone) {
        rows.accept(closed.row);
      }
    }
  }

  /**
   * Release 2 states no planned start. But a worker makes one reading of a revision, and work that
   * a revision asked for anew starts after the earlier reading.
   */
  private static boolean isRestatedWithoutKey(Open earlier, Open later) {
    boolean keyed = earlier.work.getPlannedStart() != null && later.work.getPlannedStart() != null;
    if (keyed
        || !earlier.work.getWorkerId().equals(later.work.getWorkerId())
        || !isSameLife(earlier.row.task(), later.row.task())) {
      return false;
    }
    Instant start = later.work.getStart();
    return isSameRevision(earlier.row.task(), later.row.task())
        || start.equals(earlier.work.getStart())
        || (earlier.row.isAssumed() && start.isBefore(earlier.work.getEnd()));
  }

  private static boolean isSameLife(TaskEnded one, TaskEnded other) {
    return one.getPublishedAt() != null && one.getPublishedAt().equals(other.getPublishedAt());
  }

  private static boolean isSameRevision(TaskEnded one, TaskEnded other) {
    return isSameLife(one, other) && one.getRevision() == other.getRevision();
  }
}
