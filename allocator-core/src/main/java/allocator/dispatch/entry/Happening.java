package allocator.dispatch.entry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One line of a task's history, after its first publish.
 *
 * @param time when the zone noted it, or when a completion was reported for
 * @param kind what happened
 * @param workerId the worker that it happened to, if any
 * @param detail the reason of a revocation, or the number of a revision
 * @param note the reason that a worker gave for a decline
 */
public record Happening(
    long time,
    Kind kind,
    @Nullable String workerId,
    @Nullable String detail,
    @Nullable String note) {
  /** A task keeps only its latest. */
  public static final int MOST = 50;

  /** What can happen. */
  public enum Kind {
    REVISED,
    ASSIGNED,
    REVOKED,
    COMPLETED,
    CANCELLED,
    EXPIRED
  }

  public Happening(long time, Kind kind, @Nullable String workerId, @Nullable String detail) {
    this(time, kind, workerId, detail, null);
  }

  /** Returns the revocations in a history that took an assumed completion back. */
  public static List<Happening> undoings(List<Happening> history) {
    Map<String, Kind> last = new HashMap<>();
    List<Happening> undoings = new ArrayList<>();
    for (Happening each : history) {
      Kind before = each.workerId == null ? null : last.put(each.workerId, each.kind);
      if (before == Kind.COMPLETED && each.kind == Kind.REVOKED) {
        undoings.add(each);
      }
    }
    return undoings;
  }

  /** Returns the history of a task that changes, with the revocations that led to that. */
  public static List<Happening> after(
      @Nullable TaskEntry before, TaskEntry task, List<Happening> revocations, long now) {
    List<Happening> history = before == null ? List.of() : before.history();
    List<Happening> news = new ArrayList<>(revocations);
    if (before != null && before.published() != null && before.revision() != task.revision()) {
      news.add(new Happening(now, Kind.REVISED, null, String.valueOf(task.revision())));
    }
    for (TaskEntry part : Readings.parts(task)) {
      if (part.slot() != null) {
        String worker = part.assignment().workerId();
        TaskEntry was = before == null ? null : Readings.partWith(before, worker);
        if (was == null
            || !was.isWith(worker)
            || was.status().hasEnded() != part.status().hasEnded()) {
          news.add(
              part.status() == TaskEntry.Status.COMPLETED
                  ? new Happening(part.actualSlot().end(), Kind.COMPLETED, worker, null)
                  : new Happening(
                      now,
                      part.status().hasEnded() ? Kind.COMPLETED : Kind.ASSIGNED,
                      worker,
                      null));
        }
      }
    }
    if ((task.status() == TaskEntry.Status.CANCELLED || task.status() == TaskEntry.Status.EXPIRED)
        && (before == null || before.status() != task.status())) {
      news.add(new Happening(now, Kind.valueOf(task.status().name()), null, null));
    }
    if (news.isEmpty()) {
      return history;
    }
    news.addAll(0, history);
    return List.copyOf(news.subList(Math.max(0, news.size() - MOST), news.size()));
  }
}
