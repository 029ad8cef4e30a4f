package allocator.dispatch.handlers;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.Rejection;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Keeps the results that count for none of their task's readings, so that its outcome has them. */
final class LateResults {
  /** So many, each at its longest, still fit one record. */
  private static final int MOST = 100;

  private LateResults() {}

  /** Whether it has a text that its task has not had from the same piece of work. */
  static boolean isNew(Work work, TaskEntry task, Holder holder) {
    String text = work.text();
    Predicate<Work> isSame =
        old ->
            old.workerId().equals(work.workerId())
                && Objects.equals(text, old.text())
                && (old.plannedStart() == work.plannedStart() || old.end() == work.end());
    return text != null
        && !(holder.result() != null && text.equals(holder.result().text()))
        && task.lateResults().stream().noneMatch(isSame);
  }

  /** Returns those that a change of a live task's work would drop with its readings. */
  static List<Work> ofReadings(TaskEntry task) {
    return Work.doneOf(task).stream()
        .filter(work -> work.text() != null)
        .map(Work::asOutdated)
        .toList();
  }

  static boolean isFull(TaskEntry task) {
    return task.lateResults().size() >= MOST;
  }

  static TaskEntry adding(TaskEntry whole, List<Work> more) {
    return whole.withLateResults(
        Stream.concat(whole.lateResults().stream(), more.stream()).toList());
  }

  static Rejection tooMany(TaskEntry task) {
    return new Rejection(
        String.format(
            "expected at most %s late results of a task, but this would give task '%s' more;"
                + " publish a new task for further work",
            MOST, task.id()));
  }
}
