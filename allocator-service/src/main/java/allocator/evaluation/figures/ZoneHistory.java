package allocator.evaluation.figures;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.pages.Timeline;
import allocator.round.Place;
import allocator.round.Task;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a report draws of one zone. Series are kept by the minute, and the timeline has a limit. */
public final class ZoneHistory {
  public static final int MOST_BARS = 20_000;
  private static final long MINUTE = 60_000;
  public static final long WAIT_STEP_MILLIS = 10 * MINUTE;

  /** A site, which was fresh for so much of the time that it was watched. */
  public record Site(String id, @Nullable Place place, long freshMillis, long watchedMillis) {
    public double shareFresh() {
      return (double) freshMillis / (double) watchedMillis;
    }
  }

  /** One worker's totals over all its shifts. Time on duty and busy time include overtime. */
  public static final class Totals {
    public long tasks;
    public long shifts;
    public long dutyMillis;
    public long busyMillis;
    public long travelMillis;
    public long overtimeMillis;
    public final StopFigures stops = new StopFigures();
  }

  public final Timeline timeline = new Timeline();
  public final NavigableMap<Long, Integer> mostWaiting = new TreeMap<>();
  public final NavigableMap<Long, DoubleSummaryStatistics> waitMinutes = new TreeMap<>();
  public final List<Shift> shifts = new ArrayList<>();
  public final Map<Slot, Task> stops = new HashMap<>();
  public final List<MadeStop> madeStops = new ArrayList<>();
  public final List<Site> sites = new ArrayList<>();
  public final Map<String, Totals> workers = new HashMap<>();
  public final TakenBack takenBack = new TakenBack();
  public long served;

  /** The tasks that were asked for and not cancelled. */
  public long requests;

  /** Those of them that expired, were done late or still wait. */
  public long missed;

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

  void ended(TaskEntry task, List<Slot> slots, int count) {
    if (task.status() != TaskEntry.Status.CANCELLED) {
      boolean late = slots.stream().anyMatch(slot -> slot.end() > task.deadline());
      requests += count;
      missed += late || task.waits() || task.status() == TaskEntry.Status.EXPIRED ? count : 0;
    }
  }

  void shift(Shift shift, long end, long busyMillis, long overtimeMillis) {
    Totals totals = workers.computeIfAbsent(shift.online().key(), id -> new Totals());
    totals.shifts++;
    totals.dutyMillis += end - shift.begins() + overtimeMillis;
    totals.busyMillis += busyMillis;
    totals.overtimeMillis += overtimeMillis;
    if (timeline.shiftCount() < MOST_BARS) {
      timeline.addShift(shift.online().key(), shift.begins(), end);
      shifts.add(shift);
    }
  }

  void add(String workerId, StopAccount shift) {
    Totals totals = workers.computeIfAbsent(workerId, id -> new Totals());
    totals.stops.add(shift.figures);
    totals.travelMillis += shift.travelMillis;
    shift.made.stream().limit(MOST_BARS - madeStops.size()).forEach(madeStops::add);
  }

  void served(TaskEntry task, Slot slot, int count) {
    served += count;
    Totals totals = workers.computeIfAbsent(slot.workerId(), id -> new Totals());
    totals.tasks += count;
    totals.travelMillis += count * slot.travelMillis();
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
            Math.floorDiv(slot.start(), WAIT_STEP_MILLIS) * WAIT_STEP_MILLIS,
            time -> new DoubleSummaryStatistics())
        .accept((double) Math.max(0, slot.start() - task.opensAt()) / MINUTE);
  }
}
