package allocator.evaluation.figures;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.pages.Timeline;
import allocator.round.Task;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What a report draws of one zone. Series are kept by the minute, and the timeline has a limit. */
public final class ZoneHistory {
  public static final int MOST_BARS = 20_000;
  private static final long MINUTE = 60_000;

  public final Timeline timeline = new Timeline();
  public final NavigableMap<Long, Integer> mostWaiting = new TreeMap<>();
  public final NavigableMap<Long, DoubleSummaryStatistics> waitMinutes = new TreeMap<>();
  public final List<Shift> shifts = new ArrayList<>();
  public final Map<Slot, Task> stops = new HashMap<>();
  public long served;
  private int lastWaiting;

  void backlog(long time, int waiting) {
    // A zone that only forgets things, a day later, should not stretch the chart.
    if (waiting == 0 && lastWaiting == 0) {
      return;
    }
    long minute = Math.floorDiv(time, MINUTE) * MINUTE;
    mostWaiting.merge(minute, Math.max(waiting, lastWaiting), Math::max);
    mostWaiting.put(minute + MINUTE, waiting);
    lastWaiting = waiting;
  }

  void shift(Shift shift, long end) {
    if (timeline.shiftCount() < MOST_BARS) {
      timeline.addShift(shift.online().key(), shift.begins(), end);
      shifts.add(shift);
    }
  }

  void served(TaskEntry task, Slot slot, int count) {
    served += count;
    if (count < 0) {
      timeline.removeTask(task.id(), slot);
      stops.remove(slot);
      return;
    }
    if (served <= MOST_BARS) {
      timeline.addTask(task.id(), slot);
      stops.put(slot, Projection.needs(task));
    }
    if (task.visit() != null) {
      return;
    }
    waitMinutes
        .computeIfAbsent(
            Math.floorDiv(slot.start(), 10 * MINUTE) * 10 * MINUTE,
            time -> new DoubleSummaryStatistics())
        .accept((double) Math.max(0, slot.start() - task.opensAt()) / MINUTE);
  }
}
