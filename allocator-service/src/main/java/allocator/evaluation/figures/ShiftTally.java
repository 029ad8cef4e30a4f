package allocator.evaluation.figures;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
import allocator.schedule.Timing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts one zone's shifts as they end, with the work done in each. */
final class ShiftTally {
  /** The work done in one shift so far. */
  private static final class Work {
    Shift shift;
    int wayHomeSeconds;
    boolean extended;
    @Nullable ShiftLog log;
    final WorkedTime time = new WorkedTime();

    Work(Shift shift) {
      this.shift = shift;
    }
  }

  private final Supplier<Settings> settings;
  private final Figures figures;
  private final Span span;
  private final boolean untilLastFinish;
  private final @Nullable ZoneHistory history;
  private final Map<String, Work> shifts = new LinkedHashMap<>();

  /** Shifts that ended after the last finish so far, which count in full only if another comes. */
  private final Deque<Work> open = new ArrayDeque<>();

  long lastFinish = Long.MIN_VALUE;

  /** The zone's time, after which nothing is known of a shift. */
  long clock = Long.MIN_VALUE;

  ShiftTally(
      Supplier<Settings> settings,
      Figures figures,
      Span span,
      boolean untilLastFinish,
      @Nullable ZoneHistory history) {
    this.settings = settings;
    this.figures = figures;
    this.span = span;
    this.untilLastFinish = untilLastFinish;
    this.history = history;
  }

  void workerChanged(WorkerEntry worker) {
    Shift shift = worker.shift();
    if (shift == null) {
      return;
    }
    Work work = shifts.get(worker.id());
    if (work == null || work.shift.start() != shift.start()) {
      endShift(worker.id());
      work = new Work(shift);
      shifts.put(worker.id(), work);
    }
    work.shift = shift;
    work.wayHomeSeconds = worker.wayHomeSeconds();
    if (work.log == null && shift.spec().statesStops() && settings.get().plansRoutes()) {
      work.log = new ShiftLog(shift);
      figures.hasStops = true;
    }
    if (work.log != null) {
      work.log.follow(shift);
    }
  }

  /** Returns the log of a worker's shift, if that has breaks or a battery. */
  @Nullable ShiftLog logOf(String workerId) {
    Work work = shifts.get(workerId);
    return work == null ? null : work.log;
  }

  /** Notes a task or a stop in the logs of those who have had it in their present shifts. */
  void log(TaskEntry task) {
    for (Holder holder : task.holders()) {
      String workerId = holder.slot().workerId();
      Work work = shifts.get(workerId);
      if (work != null && work.log != null && holder.slot().start() >= work.shift.start()) {
        work.log.note(Readings.partWith(task, workerId), holder);
      }
    }
  }

  void endShift(String workerId) {
    Work work = shifts.remove(workerId);
    if (work != null && untilLastFinish) {
      open.add(work);
    } else if (work != null) {
      count(work, Timing.NEVER);
    }
  }

  /** Notes that a worker has done its work until then. */
  void worked(Slot slot) {
    workOf(slot).add(slot.setOff(), slot.end());
    finishedAt(slot.end());
  }

  private void finishedAt(long time) {
    lastFinish = Math.max(lastFinish, time);
    while (!open.isEmpty() && open.element().shift.until() <= lastFinish) {
      count(open.remove(), Timing.NEVER);
    }
  }

  void finish() {
    List.copyOf(shifts.keySet()).forEach(this::endShift);
    open.forEach(work -> count(work, lastFinish));
    open.clear();
  }

  private void count(Work work, long latest) {
    Shift shift = work.shift;
    long end =
        Math.min(latest, shift.left() ? Math.min(shift.until(), shift.endedAt()) : shift.until());
    if (end > shift.begins() && end > span.from() && shift.begins() < span.to()) {
      if (work.log != null) {
        countStops(work, work.log, Math.min(end, clock));
      }
      // With a battery, the way home is a stop.
      if (work.log == null || shift.spec().enduranceSeconds() == null) {
        addWayHome(work);
      }
      long delay = work.time.millisBetween(shift.until(), Timing.NEVER);
      long busy = work.time.millisBetween(shift.begins(), end) + delay;
      figures.endShift(end - shift.begins(), busy, delay, settings.get().policy());
      figures.shiftsOverrun +=
          !work.extended
                  && work.time.millisBetween(shift.until() + Figures.OVERRUN_MILLIS, Timing.NEVER)
                      > 0
              ? 1
              : 0;
      if (history != null) {
        history.shift(shift, end, busy, delay);
      }
    }
  }

  private void countStops(Work work, ShiftLog log, long end) {
    StopAccount account = new StopAccount(log, work.shift, end, span, work.time);
    figures.add(account);
    if (history != null) {
      history.add(work.shift.spec().workerId(), account);
    }
  }

  /**
   * A worker that has done a task and stayed to the end goes to its end place as late as it may.
   */
  private void addWayHome(Work work) {
    Shift shift = work.shift;
    Sighting last = shift.lastStop();
    if (last != null
        && !shift.left()
        && work.time.millisBetween(shift.begins(), Timing.NEVER) > 0) {
      ShiftSpec worker = shift.spec();
      long way =
          1000L
              * (settings.get().roads() != null
                  ? work.wayHomeSeconds
                  : settings.get().leg(worker, last.place(), worker.endPlace()));
      long setOff = Math.max(last.time(), shift.until() - way);
      work.time.add(setOff, setOff + way);
    }
  }

  /** Notes what a worker has reported, or had to drop. */
  void stopped(Holder holder) {
    workOf(holder.slot()).add(holder.setOff(), holder.stoppedAt());
    finishedAt(holder.stoppedAt());
  }

  WorkedTime workOf(Slot slot) {
    Work work = shifts.get(slot.workerId());
    if (work == null) {
      return new WorkedTime();
    }
    work.extended |= slot.phase() == Phase.ELASTIC && slot.start() >= work.shift.start();
    return work.time;
  }
}
