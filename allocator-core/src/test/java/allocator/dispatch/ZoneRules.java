package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Shift;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.WorkerEntry;
import allocator.round.Phase;
import allocator.schedule.Timing;
import java.util.List;

/** The model's rules for a zone between two steps, worked out afresh from its entries. */
final class ZoneRules {
  private ZoneRules() {}

  static void check(Harness zone) {
    Settings settings = zone.zone.settings();
    boolean settled = !zone.held && zone.zone.head().roundDue() == Timing.NEVER;
    for (WorkerEntry worker : zone.zone.workers()) {
      List<TaskEntry> queue = zone.zone.queueOf(worker.id());
      boolean late =
          settings.waitsForReports() && !queue.isEmpty() && queue.get(0).slot().end() < zone.now;
      // With no round to come, nothing that waits may fit a hole of this worker, or follow its
      // queue.
      boolean offered = settled && worker.isOnline() && !late && !worker.isSilent();
      long plannedFree = Long.MIN_VALUE;
      long free = Long.MIN_VALUE;
      for (TaskEntry task : queue) {
        assertThat(task.slot().start()).as("S2").isGreaterThanOrEqualTo(plannedFree);
        checkAssignment(zone, worker, task);
        if (offered) {
          assertNothingFits(zone, worker, free, task.slot().start());
        }
        plannedFree = task.slot().end();
        free = Math.max(free, task.assignee().startedAt()) + 1000L * task.task().durationSeconds();
      }
      if (offered) {
        assertNothingFits(zone, worker, free, Timing.NEVER);
      }
      if (worker.isSilent()
          && !zone.held
          && zone.now >= worker.silentSince() + settings.completionGrace().toMillis()) {
        assertThat(queue).as("the queue of a silent worker").isEmpty();
      }
    }
  }

  private static void checkAssignment(Harness zone, WorkerEntry worker, TaskEntry task) {
    Shift shift = worker.lastShift();
    Slot slot = task.slot();
    assertThat(worker.isOnline()).isTrue();
    assertThat(slot.end() <= shift.until() + 5_000 || slot.phase() == Phase.ELASTIC)
        .as("S2")
        .isTrue();
    assertThat(shift.online().worker().isEligibleFor(task.task()) && slot.end() <= task.deadline())
        .as("S3")
        .isTrue();
    assertThat(
            slot.end() <= shift.until()
                || slot.phase() == Phase.INITIAL
                || slot.start() <= zone.now
                || zone.zone.settings().policy().isWilling(shift.possibility()))
        .as("S4")
        .isTrue();
    assertThat(task.assignee().declined()).isFalse();
  }

  private static void assertNothingFits(Harness zone, WorkerEntry worker, long from, long to) {
    long start = Math.max(from, zone.now);
    long end = Math.min(to, worker.lastShift().until());
    if (zone.zone.settings().isWithinHorizon(start, zone.now)) {
      assertThat(zone.store.live.values())
          .as(
              "Q2 at %d for %s, free from %d to %d, under %s",
              zone.now, worker, start, end, zone.zone.settings())
          .noneMatch(
              task ->
                  task.status() == TaskEntry.Status.WAITING
                      && worker.lastShift().online().worker().isEligibleFor(task.task())
                      && (task.holder(worker.id()) == null || !task.holder(worker.id()).declined())
                      && start + 1000L * task.task().durationSeconds()
                          <= Math.min(end, task.deadline()));
    }
  }
}
