package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
import allocator.schedule.Timing;
import java.util.List;
import java.util.Objects;

/** The model's rules for a zone between two steps, worked out afresh from its entries. */
final class ZoneRules {
  private ZoneRules() {}

  static void check(Harness zone) {
    Settings settings = zone.zone.settings();
    boolean settled = !zone.held && zone.zone.head().roundDue() == Timing.NEVER;
    zone.store.live.values().forEach(ZoneRules::checkReadings);
    SensingRules.check(zone);
    for (WorkerEntry worker : zone.zone.workers()) {
      List<TaskEntry> queue = zone.zone.queueOf(worker.id());
      boolean late =
          settings.waitsForReports()
              && !queue.isEmpty()
              && Math.max(queue.get(0).slot().end(), worker.freeAt()) < zone.now;
      long ready = worker.isOnline() ? Math.max(worker.freeAt(), worker.lastShift().startsAt()) : 0;
      // With no round to come, nothing that waits may fit a hole of this worker, or follow its
      // queue.
      boolean offered = settled && worker.isOnline() && !late && !worker.isSilent();
      if (settings.plansRoutes()) {
        RouteRulesOfAZone.check(zone, worker, offered, late);
      }
      offered &= !settings.plansRoutes() && ready <= zone.now;
      long plannedFree = Long.MIN_VALUE;
      long free = Long.MIN_VALUE;
      for (TaskEntry task : queue) {
        assertThat(task.slot().setOff()).as("S2").isGreaterThanOrEqualTo(plannedFree);
        checkAssignment(zone, worker, task);
        if (offered) {
          assertNothingFits(zone, worker, free, task.slot().setOff());
        }
        plannedFree = task.slot().end();
        free = Math.max(free, task.assignee().setOff()) + task.slot().end() - task.slot().setOff();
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

  /** What must hold of an assignment at the moment that it is made. */
  static void checkPublished(Harness zone, Output.TaskAssigned event) {
    Settings settings = zone.zone.settings();
    Slot slot = event.slot();
    WorkerEntry worker = zone.store.workers.get(slot.workerId());
    TaskEntry task = Readings.partWith(zone.store.live.get(event.taskId()), slot.workerId());
    assertThat(slot.setOff())
        .as("sets off when told and free")
        .isGreaterThanOrEqualTo(
            Math.max(
                event.stamp().time(), Math.max(worker.freeAt(), worker.lastShift().startsAt())));
    assertThat(Projection.worker(worker.lastShift().spec()).isEligibleFor(Projection.needs(task)))
        .as("S3")
        .isTrue();
    SensingRules.checkPublished(zone, task);
    if (settings.plansRoutes()) {
      RouteRulesOfAZone.checkPublished(zone, worker, task, event.stamp().time());
    }
  }

  private static void checkAssignment(Harness zone, WorkerEntry worker, TaskEntry task) {
    Shift shift = worker.lastShift();
    Slot slot = task.slot();
    assertThat(worker.isOnline()).isTrue();
    assertThat(slot.end() <= shift.until() + 5_000 || slot.phase() == Phase.ELASTIC)
        .as("S2")
        .isTrue();
    assertThat(
            (Projection.worker(shift.spec()).reaches(Projection.needs(task))
                    || slot.setOff() <= zone.now)
                && Projection.worker(shift.spec()).sensors().containsAll(task.spec().sensors())
                && slot.start() >= task.withRetryAt(Long.MIN_VALUE).opensAt()
                && slot.end() <= task.deadline())
        .as("S3")
        .isTrue();
    assertThat(
            slot.end() <= shift.until()
                || slot.phase() == Phase.INITIAL
                || slot.setOff() <= zone.now
                || zone.zone.settings().policy().isWilling(shift.possibility()))
        .as("S4")
        .isTrue();
    assertThat(task.assignee().declined()).isFalse();
    assertThat(task.spec().assignTo()).isIn(null, worker.id());
  }

  private static void assertNothingFits(Harness zone, WorkerEntry worker, long from, long to) {
    long start = Math.max(from, zone.now);
    long end = Math.min(to, worker.lastShift().until());
    if (zone.zone.settings().isWithinHorizon(start, zone.now)) {
      assertThat(zone.live())
          .as(
              "Q2 at %d for %s, free from %d to %d, under %s",
              zone.now, worker, start, end, zone.zone.settings())
          .noneMatch(
              task ->
                  task.status() == TaskEntry.Status.WAITING
                      && task.opensAt() <= zone.now
                      && SensingRules.isOwed(zone, task)
                      && Projection.worker(worker.lastShift().spec())
                          .isEligibleFor(Projection.needs(task))
                      && mayHave(task, worker.id())
                      && start + 1000L * task.spec().durationSeconds()
                          <= Math.min(end, task.deadline()));
    }
  }

  private static boolean mayHave(TaskEntry task, String worker) {
    return (task.holder(worker) == null || !task.holder(worker).refuses())
        && (task.spec().assignTo() == null || task.spec().assignTo().equals(worker))
        && task.readings().stream()
            .noneMatch(other -> other.slot() != null && other.slot().workerId().equals(worker));
  }

  private static void checkReadings(TaskEntry task) {
    List<TaskEntry> parts = Readings.parts(task);
    assertThat(
            parts.stream()
                .map(
                    part ->
                        part.slot() != null
                            ? part.slot().workerId()
                            : part.tentative() != null ? part.tentative().workerId() : null)
                .filter(Objects::nonNull))
        .as("the workers of %s", task)
        .doesNotHaveDuplicates();
    assertThat(parts.stream().filter(part -> !part.status().hasEnded()))
        .as("the live readings of %s", task)
        .hasSizeBetween(1, task.spec().readings());
  }
}
