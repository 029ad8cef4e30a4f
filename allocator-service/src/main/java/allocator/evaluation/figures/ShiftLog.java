package allocator.evaluation.figures;

import static java.util.Comparator.comparingLong;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Breaks;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Slot;
import allocator.round.Place;
import allocator.schedule.StopKind;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a worker with breaks or a battery went in one shift. It is judged only once the shift is
 * over, since a report may come after the zone has ended a stop as planned.
 */
final class ShiftLog {
  /**
   * A task or a stop that the worker set off for.
   *
   * @param done false if it was taken back on the way or part done
   */
  record Leg(
      String id,
      Slot slot,
      @Nullable Place place,
      @Nullable Stop stop,
      long start,
      long end,
      boolean done) {
    /** Without its start, only the report of a return says when the worker was there. */
    Leg asReported(Input.TaskCompleted report) {
      Long stated = report.startsTooLate() ? null : report.startedAt();
      boolean returns = stop != null && stop.kind() == StopKind.RETURN;
      long began = stated != null ? stated : returns ? report.time() : start;
      return new Leg(id, slot, place, stop, Math.min(began, report.time()), report.time(), done);
    }
  }

  private record Given(String id, long start) {}

  /** The battery when the shift was first seen to have one. */
  @Nullable Battery battery;

  /** The breaks that it is owed, whether taken by now or not. */
  final Set<Break> breaks = new LinkedHashSet<>();

  /** The seconds that its worker said were left, by time. */
  final NavigableMap<Long, Integer> gauge = new TreeMap<>();

  private final Map<Given, Leg> legs = new LinkedHashMap<>();
  private final Set<String> stopIds = new HashSet<>();
  private final Map<String, Input.TaskCompleted> reports = new HashMap<>();

  /** A replay that starts from a checkpoint does not see these being taken. */
  private final List<Break> takenBefore;

  ShiftLog(Shift shift) {
    takenBefore = shift.upkeep().taken();
  }

  /** An update replaces the breaks that are still to come, and no others. */
  void follow(Shift shift) {
    battery = battery != null ? battery : shift.upkeep().battery();
    breaks.removeIf(each -> each.lastStart() >= shift.updatedAt());
    shift.spec().breaks().stream()
        .filter(each -> each.lastStart() >= shift.updatedAt() && !takenBefore.contains(each))
        .filter(each -> Breaks.endsWithin(each, shift))
        .forEach(breaks::add);
  }

  /** Notes how a task or a stop now stands with this holder. */
  void note(TaskEntry part, Holder holder) {
    Slot slot = holder.slot();
    Given key = new Given(part.id(), slot.end());
    boolean done = part.isWith(slot.workerId()) && (part.isAssigned() || part.isCompleted());
    boolean stopped = holder.stoppedAt() != Timing.NEVER;
    if (part.isStop()) {
      stopIds.add(part.id());
    }
    if (done || stopped || holder.timedOut()) {
      long end = stopped ? holder.stoppedAt() : holder.expectedEnd();
      long start = Math.min(holder.startedAt(), end);
      legs.put(key, new Leg(part.id(), slot, part.spec().place(), part.stop(), start, end, done));
    } else {
      legs.remove(key);
    }
  }

  boolean isStop(String id) {
    return stopIds.contains(id);
  }

  /** Takes an input of its worker. Returns whether that is the first report of a stop. */
  boolean hear(Input input) {
    if (input instanceof Input.WorkerStatus status && status.enduranceSeconds() != null) {
      gauge.put(status.time(), status.enduranceSeconds());
    }
    return input instanceof Input.TaskCompleted report
        && isStop(report.taskId())
        && reports.putIfAbsent(report.taskId(), report) == null;
  }

  /** Returns them in the order in which the worker went. */
  List<Leg> legs() {
    List<Leg> all = new ArrayList<>();
    for (Leg leg : legs.values()) {
      Input.TaskCompleted report = leg.done ? reports.get(leg.id) : null;
      all.add(report == null ? leg : leg.asReported(report));
    }
    all.sort(comparingLong(Leg::start).thenComparingLong(leg -> leg.slot.setOff()));
    return all;
  }
}
