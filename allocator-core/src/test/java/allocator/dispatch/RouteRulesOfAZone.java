package allocator.dispatch;

import static java.util.Comparator.comparingLong;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Slot;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Routes mode's rules for one worker, worked out from the stored entries with no help from the
 * engine.
 */
final class RouteRulesOfAZone {
  private final Harness zone;
  private final WorkerEntry entry;
  private final Worker worker;
  private final List<TaskEntry> queue;

  private RouteRulesOfAZone(Harness zone, WorkerEntry entry) {
    this.zone = zone;
    this.entry = entry;
    worker = Projection.worker(entry.lastShift().spec());
    queue =
        zone.live().stream()
            .filter(task -> task.isWith(entry.id()))
            .sorted(comparingLong(task -> task.slot().start()))
            .toList();
  }

  /** With {@code settled}, no round is to come and the worker may be given work. */
  static void check(Harness zone, WorkerEntry entry, boolean settled, boolean late) {
    List<TaskEntry> route =
        zone.live().stream()
            .filter(
                task -> task.tentative() != null && task.tentative().workerId().equals(entry.id()))
            .sorted(comparingLong(task -> task.tentative().rank()))
            .toList();
    if (!entry.isOnline() || entry.isSilent()) {
      assertThat(route).as("the route of a worker that is away or silent").isEmpty();
    } else if (late && !zone.held) {
      assertThat(route).as("the route of a late worker").allMatch(task -> task.visit() != null);
    } else if (settled) {
      new RouteRulesOfAZone(zone, entry).checkRoute(route);
    }
  }

  static void checkPublished(Harness zone, WorkerEntry entry, TaskEntry task, long now) {
    RouteRulesOfAZone rules = new RouteRulesOfAZone(zone, entry);
    Slot slot = task.slot();
    Place from = rules.placeAfter(rules.queue.subList(0, rules.queue.indexOf(task)));
    assertThat(slot.travelMillis())
        .as("the way there")
        .isEqualTo(rules.leg(from, task.spec().place()));

    assertThat(slot.setOff())
        .as("sets off before its expiry")
        .isLessThan(task.staleAt(zone.settings));
    if (task.equals(rules.queue.get(rules.queue.size() - 1))) {
      assertThat(slot.setOff() - now)
          .as("the lead")
          .isLessThanOrEqualTo(zone.settings.leadMillis());
      long delay =
          slot.end()
              + rules.leg(rules.placeAfter(rules.queue), rules.worker.endPlace())
              - entry.lastShift().until();
      assertThat(delay > 0)
          .as("only an extension runs past the shift")
          .isEqualTo(slot.phase() == Phase.ELASTIC);
      assertThat(delay)
          .as("S4")
          .isLessThanOrEqualTo(Math.max(0, 2 * (entry.lastShift().until() - slot.setOff())));
    }
  }

  private void checkRoute(List<TaskEntry> route) {
    List<TaskEntry> initial =
        route.stream().filter(task -> task.tentative().phase() == Phase.INITIAL).toList();
    assertThat(route.subList(0, initial.size())).as("an extension is last").isEqualTo(initial);
    assertThat(route.size() - initial.size()).isLessThanOrEqualTo(1);
    assertThat(fits(initial, false))
        .as("S2 and S3 at %d for %s on %s", zone.now, entry, initial)
        .isTrue();
    // A small move causes no round, so it may have opened a gap that no plan has seen.
    if (entry.plannedFrom() != null) {
      return;
    }
    for (TaskEntry out : zone.live()) {
      for (int at = 0;
          out.slot() == null
              && out.tentative() == null
              && SensingRules.isOwed(zone, out)
              && at <= initial.size();
          at++) {
        List<TaskEntry> with = new ArrayList<>(initial);
        with.add(at, out);
        assertThat(fits(with, true))
            .as("Q2 at %d: %s fits %s on %s", zone.now, out, entry, initial)
            .isFalse();
      }
    }
  }

  /**
   * If {@code cautious}, a task must also start by its expiry, as the planner asks where it can.
   */
  private boolean fits(List<TaskEntry> stops, boolean cautious) {
    long time = Math.max(zone.now, Math.max(entry.freeAt(), entry.lastShift().startsAt()));
    long busy = Long.MIN_VALUE;
    for (TaskEntry task : queue) {
      busy = Math.max(busy, task.assignee().setOff()) + task.slot().end() - task.slot().setOff();
    }
    time = wholeSecond(Math.max(time, busy));
    Place here = placeAfter(queue);
    for (TaskEntry task : stops) {
      long leg = leg(here, task.spec().place());
      long start = Math.max(time + leg, wholeSecond(task.opensAt()));
      time = start + 1000L * task.spec().durationSeconds();
      here = task.spec().place() != null ? task.spec().place() : here;
      if (time > task.deadline()
          || (cautious ? start : start - leg) >= task.staleAt(zone.settings)
          || !worker.isEligibleFor(Projection.offered(task))) {
        return false;
      }
    }
    return stops.isEmpty() || time + leg(here, worker.endPlace()) <= entry.lastShift().until();
  }

  private Place placeAfter(List<TaskEntry> tasks) {
    return tasks.stream()
        .map(task -> task.spec().place())
        .filter(Objects::nonNull)
        .reduce(entry.place(), (earlier, later) -> later);
  }

  private long leg(Place from, Place to) {
    Double speed = zone.settings.speedKmh();
    return from == null || to == null || speed == null
        ? 0
        : 1000 * (long) Math.ceil(from.metersTo(to) * 3.6 / speed);
  }

  private static long wholeSecond(long time) {
    return (time + 999) / 1000 * 1000;
  }
}
