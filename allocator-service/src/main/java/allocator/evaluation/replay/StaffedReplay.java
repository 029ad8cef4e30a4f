package allocator.evaluation.replay;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.ZoneLimits;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Span;
import allocator.files.tables.Duty;
import allocator.files.tables.Staff;
import allocator.round.Limits;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Replays tasks in the order of their times, and sends each worker's next shift when its last is
 * really over.
 */
public final class StaffedReplay {
  /** A table names no task twice, so a zone needs only those that its workers have just done. */
  private static final int MOST_REMEMBERED = 2 * ZoneLimits.MAX_WORKERS;

  /** Tasks that a fleet has not touched for so long are none that it can do. */
  private static final long PATIENCE_MILLIS = 1000L * Limits.MAX_SECONDS;

  /** How soon a worker that is late with its last task is looked at again. */
  private static final long LATE_MILLIS = 30_000;

  /** A fleet keeps a site that has no end for so many of its periods. */
  private static final int PERIODS_WATCHED = 8;

  private record Due(long time, long order, Duty duty) {}

  private final Replay replay;
  private final Evaluation evaluation;
  private final Staff staff;
  private final boolean onCall;
  private final PriorityQueue<Due> shifts =
      new PriorityQueue<>(Comparator.comparingLong(Due::time).thenComparingLong(Due::order));
  private final Map<String, Long> campaignEnds = new HashMap<>();
  private long orders;
  private long lastOpening = Long.MIN_VALUE;

  /** Starts at the time of the first task or shift. */
  public StaffedReplay(WhatIf whatIf, Evaluation evaluation, Staff staff, Span span, long start) {
    replay = new Replay(whatIf, evaluation, MOST_REMEMBERED);
    this.evaluation = evaluation;
    this.staff = staff;
    onCall = staff.isOnCall();
    if (onCall) {
      evaluation.countShiftsUntilLastFinish();
    }
    staff.first().stream()
        .filter(duty -> span.hasZone(duty.zone()))
        .forEach(duty -> plan(duty, start));
  }

  public void apply(ZoneInput task, Supplier<String> place) {
    long time = task.input().time();
    while (!shifts.isEmpty() && shifts.element().time <= time) {
      replay.advanceTo(shifts.element().time);
      send(shifts.remove());
    }
    TaskSpec spec = ((Input.TaskPublished) task.input()).spec();
    long opens = Math.max(time, requireNonNullElse(spec.notBefore(), time));
    lastOpening = Math.max(lastOpening, opens);
    Repeat repeat = spec.repeat();
    if (repeat != null) {
      campaignEnds.merge(
          task.zone(),
          requireNonNullElse(repeat.until(), opens + PERIODS_WATCHED * repeat.millis()),
          Math::max);
    }
    replay.apply(task, place);
  }

  /** Runs the rest of a roster, or a fleet until every task has ended. */
  public void finish() {
    for (Due due = shifts.poll(); due != null; due = shifts.poll()) {
      replay.advanceTo(due.time);
      if (!onCall || isNeeded(due)) {
        send(due);
      }
    }
    replay.finish();
  }

  private boolean isNeeded(Due due) {
    Zone zone = replay.find(due.duty.zone());
    if (zone == null) {
      return false;
    }
    boolean forCampaign =
        zone.siteCount() > 0
            && due.time < campaignEnds.getOrDefault(due.duty.zone(), Long.MIN_VALUE);
    // Visits go on for ever, so they are no sign that the fleet gets on with the other tasks.
    long lastHeadway =
        zone.siteCount() > 0 && !forCampaign
            ? lastOpening
            : Math.max(lastOpening, evaluation.of(due.duty.zone()).lastFinish());
    return due.time - PATIENCE_MILLIS <= lastHeadway && (forCampaign || zone.hasWaitingRequests());
  }

  private void plan(Duty duty, long earliest) {
    shifts.add(new Due(duty.dueFrom(earliest), orders++, duty));
  }

  private void send(Due due) {
    Duty duty = due.duty;
    Zone zone = replay.find(duty.zone());
    WorkerEntry known = zone == null ? null : zone.worker(duty.worker().workerId());
    if (zone != null && known != null) {
      // Sent during an extension, it would prolong that shift, and hide the overtime.
      long free =
          zone.queueOf(known.id()).stream()
              .mapToLong(
                  task ->
                      task.assignment().end() > due.time
                          ? task.assignment().end()
                          : due.time + LATE_MILLIS)
              .max()
              .orElse(due.time);
      if (free > due.time) {
        plan(duty, free);
        return;
      }
      duty = onCall ? fromWhereItIs(duty, known.lastShift().lastStop()) : duty;
    }
    if (due.time < duty.end()) {
      replay.apply(duty.sentAt(due.time), duty::origin);
    }
    Duty next = staff.after(duty);
    if (next != null) {
      plan(next, Math.max(due.time, duty.end()));
    }
  }

  /** A worker with a radius, an end place or a battery starts each shift at its base. */
  private static Duty fromWhereItIs(Duty duty, @Nullable Sighting last) {
    ShiftSpec worker = duty.worker();
    return last == null
            || last.place() == null
            || worker.radiusMeters() != null
            || worker.endPlace() != null
            || worker.enduranceSeconds() != null
        ? duty
        : new Duty(duty.zone(), worker.withPlace(last.place()), duty.start(), duty.origin());
  }
}
