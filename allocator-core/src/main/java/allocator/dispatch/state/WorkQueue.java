package allocator.dispatch.state;

import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One worker's unfinished tasks, in order. The first is its <i>head</i>, which may have started
 * late. Those behind it are then <i>expected</i> later too, though their slots never move. A
 * <i>hole</i> is free time before a task's start.
 */
public final class WorkQueue {
  /** Free time from one instant to another. */
  public record Hole(long start, long end) {}

  /** By planned end. No two end together. */
  private final NavigableMap<Long, TaskEntry> tasks = new TreeMap<>();

  private long workMillis;

  // Every round reads these, so they are kept beside the tasks.
  private @Nullable TaskEntry head;
  private long headStart;
  private long expectedEnd = Long.MIN_VALUE;

  void add(TaskEntry task) {
    tasks.put(task.assignment().end(), task);
    changed(task, 1);
  }

  void remove(TaskEntry task) {
    tasks.remove(task.assignment().end());
    changed(task, -1);
  }

  public boolean isEmpty() {
    return head == null;
  }

  public @Nullable TaskEntry head() {
    return head;
  }

  public List<TaskEntry> toList() {
    return List.copyOf(tasks.values());
  }

  /** Returns when a task can start after all these. */
  public long freeFrom(long now) {
    return Math.max(now, expectedEnd);
  }

  /** Returns the time in all its holes. */
  public long spareMillis(long now) {
    return head == null ? 0 : expectedEnd - Math.min(now, headStart) - workMillis;
  }

  public List<Hole> holes(long now) {
    List<Hole> holes = new ArrayList<>();
    long free = Math.min(now, headStart);
    for (TaskEntry task : tasks.values()) {
      long start = task.assignee().startedAt();
      if (start > Math.max(free, now)) {
        holes.add(new Hole(Math.max(free, now), start));
      }
      free = Timing.end(Math.max(free, start), task.task());
    }
    return holes;
  }

  private void changed(TaskEntry task, int sign) {
    workMillis += sign * Timing.end(0, task.task());
    head = tasks.isEmpty() ? null : tasks.firstEntry().getValue();
    headStart = head == null ? 0 : head.assignee().startedAt();
    // Holes soak up a delay, so the queue ends as planned or runs without a break.
    expectedEnd = head == null ? Long.MIN_VALUE : Math.max(tasks.lastKey(), headStart + workMillis);
  }
}
