package allocator.http.words;

import static java.util.stream.Collectors.joining;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.schedule.Opening;
import allocator.schedule.StopKind;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says why the tasks of a zone's copy wait. It keeps what it learns of the fleet, since a board
 * asks of thousands. Not thread-safe.
 */
public final class Waits {
  /** With more tasks waiting, {@link #quicklyOf} measures no road, and trusts the last round. */
  private static final int MOST_EXACT = 10_000;

  private final Zone zone;
  private final long now;
  private final Map<EntryKey, Wait> known = new HashMap<>();
  private @Nullable Map<String, List<Shift>> shiftsBySensor;
  private @Nullable List<WorkerEntry> withBatteries;
  private final Map<String, List<Opening>> openingsByHindrance = new TreeMap<>();

  public Waits(Zone zone, long now) {
    this.zone = zone;
    this.now = now;
  }

  public Zone zone() {
    return zone;
  }

  public long now() {
    return now;
  }

  /** Returns why a task or a reading has no place in the plan, as the fleet is now. */
  public Wait of(TaskEntry part) {
    return known.computeIfAbsent(
        part.key(), key -> of(part, zone.needsWorker(part) ? zone.whyWaiting(part, now) : null));
  }

  /** The same, cheap enough to ask of every task in the largest zone. */
  public Wait quicklyOf(TaskEntry part) {
    if (zone.waitingCount() <= MOST_EXACT || !zone.needsWorker(part)) {
      return of(part);
    }
    boolean hadAWorker = part.reason() == Reason.NO_CAPACITY && zone.onlineCount() > 0;
    return of(part, hadAWorker ? Reason.NO_CAPACITY : zone.roughlyWhyWaiting(part, now));
  }

  Wait of(TaskEntry part, @Nullable Reason reason) {
    return new Wait(this, part, reason, Cause.of(this, part, reason));
  }

  /** Returns those of the online workers that only their batteries could keep from the task. */
  Stream<Sortie> sortiesTo(TaskEntry task) {
    if (withBatteries == null) {
      withBatteries = Sortie.fleetOf(zone).stream().filter(WorkerEntry::isOnline).toList();
    }
    return Sortie.of(withBatteries, task, zone.settings());
  }

  /** Returns the shifts, at any time, of the online workers that have this sensor. */
  List<Shift> shiftsWith(String sensor) {
    if (shiftsBySensor == null) {
      shiftsBySensor = new HashMap<>();
      for (WorkerEntry worker : online()) {
        Shift shift = worker.lastShift();
        for (String name : shift.spec().sensors()) {
          shiftsBySensor.computeIfAbsent(name, key -> new ArrayList<>()).add(shift);
        }
      }
    }
    return shiftsBySensor.getOrDefault(sensor, List.of());
  }

  /** Returns what keeps the workers that could do it, as in "has other work or is late". */
  String hindrances(TaskEntry task) {
    if (openingsByHindrance.isEmpty()) {
      for (WorkerEntry worker : online()) {
        openingsByHindrance
            .computeIfAbsent(hindrance(worker), key -> new ArrayList<>())
            .add(worker.lastShift().restFrom(now));
      }
    }
    Task offered = Projection.offered(task);
    String all =
        openingsByHindrance.entrySet().stream()
            .filter(
                each ->
                    each.getValue().stream()
                        .anyMatch(rest -> rest.phaseFor(offered, Timing.NEVER) != null))
            .map(Map.Entry::getKey)
            .collect(joining(" or "));
    return all.isEmpty() ? "has other work" : all;
  }

  private List<WorkerEntry> online() {
    return zone.workers().stream().filter(WorkerEntry::isOnline).toList();
  }

  private String hindrance(WorkerEntry worker) {
    if (worker.isSilent()) {
      return "is silent";
    } else if (Explanations.isLate(zone, worker.id(), now)) {
      return "is late";
    }
    TaskEntry stop = StopWords.underWay(zone, worker.id(), now);
    if (stop != null) {
      return stop.stopKind() == StopKind.BREAK ? "is on a break" : "is due at the base";
    }
    return Math.max(worker.freeAt(), worker.lastShift().startsAt()) > now
        ? "is not free yet"
        : "has other work";
  }
}
