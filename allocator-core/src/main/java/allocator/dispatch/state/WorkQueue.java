package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One worker's unfinished tasks, in order. The first is its <i>head</i>, which may have started
 * late. Those behind it are then <i>expected</i> later too, though their slots never move. A
 * <i>hole</i> is free time before the worker sets off for a task.
 */
public final class WorkQueue {
  /** Free time from one instant to another. */
  public record Hole(long start, long end) {}

  /** By planned end. No two end together, and breaks within a recharge stand just behind it. */
  private final NavigableMap<Long, TaskEntry> tasks = new TreeMap<>();

  private long workMillis;
  private int stops;
  private int placed;

  // Every round reads these, so they are kept beside the tasks.
  private @Nullable TaskEntry head;
  private @Nullable Place lastPlace;
  private long headStart;
  private long expectedEnd = Long.MIN_VALUE;

  void add(TaskEntry task) {
    tasks.put(keyOf(task), task);
    changed(task, 1);
  }

  void remove(TaskEntry task) {
    tasks.remove(keyOf(task));
    changed(task, -1);
  }

  public boolean isEmpty() {
    return head == null;
  }

  public @Nullable TaskEntry head() {
    return head;
  }

  public boolean startsWith(TaskEntry task) {
    return head != null && keyOf(head) == keyOf(task);
  }

  /** Whether it holds anything but stops. */
  public boolean hasTasks() {
    return tasks.size() > stops;
  }

  public List<TaskEntry> toList() {
    return List.copyOf(tasks.values());
  }

  /** Returns when a task can start after all these. */
  public long freeFrom(long now) {
    return Math.max(now, expectedEnd);
  }

  /** Returns when they are all done, if the head ends then. That is never sooner than planned. */
  long endIfHeadEnds(long time) {
    return Math.max(plannedEnd(), time + workMillis - busyMillis(requireNonNull(head)));
  }

  /** Returns the time in all its holes. */
  public long spareMillis(long now) {
    return head == null ? 0 : expectedEnd - Math.min(now, headStart) - workMillis;
  }

  public List<Hole> holes(long now) {
    List<Hole> holes = new ArrayList<>();
    long free = Math.min(now, headStart);
    for (TaskEntry task : tasks.values()) {
      long start = task.assignee().setOff();
      if (start > Math.max(free, now)) {
        holes.add(new Hole(Math.max(free, now), start));
      }
      free = Math.max(free, start) + busyMillis(task);
    }
    return holes;
  }

  /** Returns the task after this one of its own, if there is one. */
  public @Nullable TaskEntry after(TaskEntry task) {
    Map.Entry<Long, TaskEntry> next = tasks.higherEntry(keyOf(task));
    return next == null ? null : next.getValue();
  }

  /** Returns the place of its last task that has one. */
  public @Nullable Place lastPlace() {
    return lastPlace;
  }

  private @Nullable Place findLastPlace() {
    for (TaskEntry task : tasks.descendingMap().values()) {
      if (task.spec().place() != null) {
        return task.spec().place();
      }
    }
    return null;
  }

  private static long busyMillis(TaskEntry task) {
    return task.isInRecharge() ? 0 : task.assignment().end() - task.assignment().setOff();
  }

  private static long keyOf(TaskEntry task) {
    Stop stop = task.stop();
    return stop != null && stop.isInRecharge()
        ? stop.within() + stop.turn()
        : task.assignment().end();
  }

  private long plannedEnd() {
    Stop last = stops == 0 ? null : tasks.lastEntry().getValue().stop();
    return tasks.lastKey() - (last == null ? 0 : last.turn());
  }

  private void changed(TaskEntry task, int sign) {
    workMillis += sign * busyMillis(task);
    stops += task.isStop() ? sign : 0;
    placed += task.spec().place() == null ? 0 : sign;
    lastPlace = placed == 0 ? null : findLastPlace();
    head = tasks.isEmpty() ? null : tasks.firstEntry().getValue();
    headStart = head == null ? 0 : head.assignee().setOff();
    // Holes soak up a delay, so the queue ends as planned or runs without a break.
    expectedEnd = head == null ? Long.MIN_VALUE : Math.max(plannedEnd(), headStart + workMillis);
  }
}
