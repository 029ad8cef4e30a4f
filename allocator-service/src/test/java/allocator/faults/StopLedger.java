package allocator.faults;

import allocator.avro.AssignmentRevoked;
import allocator.avro.StopType;
import allocator.avro.TaskAssigned;
import allocator.dispatch.event.ShiftSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The part of the {@link Ledger} that follows breaks and batteries. Workers' ids are unique across
 * zones.
 */
final class StopLedger {
  private final Consumer<String> violations;
  private final Map<String, ShiftSpec> shifts = new HashMap<>();
  private final Map<String, StopType> stops = new HashMap<>();

  /** Each worker's tasks and stops that were not revoked, as they were published. */
  private final Map<String, List<TaskAssigned>> given = new HashMap<>();

  StopLedger(Consumer<String> violations) {
    this.violations = violations;
  }

  void stated(ShiftSpec shift) {
    if (shift.statesStops()) {
      shifts.put(shift.workerId(), shift);
      given.putIfAbsent(shift.workerId(), new ArrayList<>());
    }
  }

  void heard(Object decision) {
    if (decision instanceof TaskAssigned assigned) {
      assigned(assigned);
    } else if (decision instanceof AssignmentRevoked revoked) {
      List<TaskAssigned> held = given.getOrDefault(revoked.getWorkerId(), new ArrayList<>());
      boolean wasHeld = held.removeIf(each -> each.getTaskId().equals(revoked.getTaskId()));
      check(wasHeld || !isStop(revoked.getTaskId()), "the worker did not hold the stop", revoked);
    }
  }

  boolean isStop(String id) {
    return stops.containsKey(id);
  }

  boolean hasSeen(StopType type) {
    return stops.containsValue(type);
  }

  int count() {
    return stops.size();
  }

  private void assigned(TaskAssigned entry) {
    ShiftSpec shift = shifts.get(entry.getWorkerId());
    if (entry.getStop() != null) {
      check(stops.put(entry.getTaskId(), entry.getStop()) == null, "the stop is doubled", entry);
      check(shift != null, "the worker stated no stops", entry);
    }
    if (shift == null) {
      return;
    }
    List<TaskAssigned> held = given.get(entry.getWorkerId());
    held.add(entry);
    if (entry.getStop() == StopType.BREAK) {
      long breaks = held.stream().filter(each -> each.getStop() == StopType.BREAK).count();
      check(breaks <= shift.breaks().size(), "a break is published twice", held);
    } else if (entry.getStop() == null && shift.enduranceSeconds() != null) {
      check(sortieSeconds(held, shift) <= shift.enduranceSeconds(), "the sortie is too long", held);
    }
  }

  /**
   * Returns the time from the first task since the base until the worker could be back from the
   * last. The way out is left as slack for a late set-off, and the way home is worked out here,
   * since a zone that is down publishes it late.
   */
  private static double sortieSeconds(List<TaskAssigned> held, ShiftSpec shift) {
    TaskAssigned last = held.get(held.size() - 1);
    TaskAssigned first = last;
    for (int i = held.size() - 1; i >= 0 && !endsAtBase(held.get(i)); i--) {
      // A break, or a task with no place, keeps a worker at its base if it is there.
      first = held.get(i).getLat() != null ? held.get(i) : first;
    }
    double home = 0;
    if (last.getLat() != null && shift.speedKmh() != null) {
      double north = last.getLat() - shift.place().lat();
      double east = (last.getLon() - shift.place().lon()) * Math.cos(Math.toRadians(last.getLat()));
      home = 3600 * 111.0 * Math.hypot(north, east) / shift.speedKmh();
    }
    return (double) Duration.between(first.getStart(), last.getEnd()).toMillis() / 1000 + home;
  }

  private static boolean endsAtBase(TaskAssigned entry) {
    return entry.getStop() == StopType.RECHARGE || entry.getStop() == StopType.RETURN;
  }

  private void check(boolean holds, String otherwise, Object what) {
    if (!holds) {
      violations.accept(otherwise + ": " + what);
    }
  }
}
