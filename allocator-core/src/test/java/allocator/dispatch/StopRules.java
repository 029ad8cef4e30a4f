package allocator.dispatch;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.schedule.StopKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The rules of stops, worked out afresh from what a subscriber is told. */
final class StopRules {
  private StopRules() {}

  /** What must hold of any order to a worker with stops, at the moment that it is given. */
  static void checkPublished(Harness zone, Output.TaskAssigned event) {
    Slot slot = event.slot();
    WorkerEntry worker = zone.store.workers.get(slot.workerId());
    assertThat(slot.setOff()).as("sets off when told").isGreaterThanOrEqualTo(event.stamp().time());
    if (event.stop() == null) {
      assertThat(worker.isSilent()).as("%s is silent", worker.id()).isFalse();
      assertThat(slot.setOff()).as("sets off when free").isGreaterThanOrEqualTo(worker.freeAt());
      assertThat(worker.lastShift().spec().sensors()).containsAll(event.task().sensors());
    }
  }

  /** Returns a worker's orders that stand, in the order of their starts. */
  static List<Output.TaskAssigned> ordersOf(Harness zone, String worker) {
    Map<String, Output.TaskAssigned> orders = new LinkedHashMap<>();
    for (Output output : zone.outputs) {
      if (output instanceof Output.TaskAssigned event && event.slot().workerId().equals(worker)) {
        assertThat(orders.put(event.taskId(), event)).as("%s again", event).isNull();
      } else if (output instanceof Output.AssignmentRevoked event
          && event.workerId().equals(worker)) {
        assertThat(orders.remove(event.taskId())).as("%s", event).isNotNull();
      }
    }
    return orders.values().stream().sorted(comparingLong(each -> each.slot().start())).toList();
  }

  /**
   * Follows the orders of a worker that keeps to its times, and works out each leg again. Returns
   * the seconds of each sortie.
   */
  static List<Double> checkDay(Harness zone, ShiftSpec shift, long begins) {
    Settings settings = zone.settings;
    Place base = requireNonNullElse(shift.endPlace(), shift.place());
    Place here = shift.place();
    long free = begins;
    long rested = begins;
    Long left = here.equals(base) ? null : Long.valueOf(begins);
    List<Double> sorties = new ArrayList<>();
    List<Slot> breaks = new ArrayList<>();
    boolean extended = false;
    for (Output.TaskAssigned order : ordersOf(zone, shift.workerId())) {
      Slot slot = order.slot();
      if (order.stop() == StopKind.BREAK) {
        boolean atBase = left == null && shift.enduranceSeconds() != null;
        assertThat(slot.start())
            .as("a break overlaps no work")
            .isGreaterThanOrEqualTo(atBase ? rested : free);
        breaks.add(slot);
        rested = slot.end();
        free = Math.max(free, slot.end());
        continue;
      }
      Place there = order.stop() != null ? base : requireNonNullElse(order.task().place(), here);
      long setOff = slot.start() - 1000L * settings.leg(shift, here, there);
      assertThat(setOff).as("the way to %s", order).isGreaterThanOrEqualTo(free);
      if (order.stop() == null) {
        left = left == null && !there.equals(base) ? Long.valueOf(setOff) : left;
        extended |= slot.phase() == Phase.ELASTIC;
        rested = slot.end();
      } else {
        assertThat(slot.workSeconds())
            .isGreaterThanOrEqualTo(
                order.stop() == StopKind.RECHARGE ? shift.rechargeSeconds() : 0);
        assertThat(extended || slot.start() <= shift.until(begins))
            .as("home by the end: %s", order)
            .isTrue();
        sorties.add(left == null ? 0 : (slot.start() - left) / 1000.0);
        left = null;
        rested = slot.start();
      }
      here = there;
      free = slot.end();
    }
    if (shift.enduranceSeconds() != null) {
      assertThat(left).as("%s ends at its base", shift).isNull();
      assertThat(sorties)
          .as("the sorties of %s", shift)
          .allMatch(each -> each <= shift.enduranceSeconds());
    }
    assertThat(breaks).as("the breaks of %s", shift).hasSameSizeAs(shift.breaks());
    for (Break owed : shift.breaks()) {
      assertThat(breaks)
          .as("the break of %s", owed)
          .anyMatch(
              slot ->
                  slot.start() >= owed.notBefore()
                      && slot.end() <= owed.deadline()
                      && slot.workSeconds() == owed.durationSeconds());
    }
    return sorties;
  }

  /** What must hold of the queues between two steps, whatever the workers do. */
  static void checkQueues(Harness zone) {
    for (WorkerEntry worker : zone.zone.workers()) {
      long free = Long.MIN_VALUE;
      for (TaskEntry entry : zone.zone.queueOf(worker.id())) {
        assertThat(worker.isOnline()).isTrue();
        if (!entry.isInRecharge()) {
          assertThat(entry.slot().setOff()).as("one thing at a time").isGreaterThanOrEqualTo(free);
          free = entry.slot().end();
        }
      }
      Battery battery = zone.zone.stopsOf(worker.id(), zone.now).battery();
      // One that has put off the start of its shift gets no order before then.
      if (battery != null
          && !zone.held
          && zone.now >= worker.lastShift().startsAt()
          && zone.zone.queueOf(worker.id()).isEmpty()) {
        int way = zone.settings.leg(worker.lastShift().spec(), worker.place(), battery.base());
        assertThat(
                !battery.away()
                    || zone.settings.onTime() != null
                    || battery.leftAt(zone.now) >= way - 1)
            .as("%s is idle, and can still get home", worker)
            .isTrue();
      }
    }
    assertThat(zone.live()).noneMatch(entry -> entry.isStop() && entry.waits());
    assertThat(zone.endings.keySet()).noneMatch(id -> zone.entry(id).isStop());
  }
}
