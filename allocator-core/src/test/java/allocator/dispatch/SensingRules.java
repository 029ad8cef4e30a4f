package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Visit;
import allocator.dispatch.event.After;
import allocator.dispatch.event.TaskSpec;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The rules of sites and predecessors, worked out afresh from a zone's stored entries. */
final class SensingRules {
  private SensingRules() {}

  /** Whether rule Q2 speaks of the task. */
  static boolean isOwed(Harness zone, TaskEntry task) {
    Visit visit = task.visit();
    return task.awaited() == null
        && (visit == null
            || (zone.settings.plansRoutes() && visit.dueAt() <= zone.now && !visit.isNeedless()));
  }

  static void check(Harness zone) {
    Map<String, List<TaskEntry>> visits =
        zone.store.live.values().stream()
            .filter(task -> task.visit() != null)
            .collect(Collectors.groupingBy(TaskEntry::seriesId));
    assertThat(visits.values()).as("one live visit at a time").allMatch(live -> live.size() == 1);
    for (TaskEntry task : zone.store.live.values()) {
      if (task.isSite() && task.spec().repeat().end() > zone.now) {
        assertThat(visits).as("the visit of %s", task).containsKey(task.id());
        TaskSpec visit = visits.get(task.id()).get(0).spec();
        assertThat(visit)
            .isEqualTo(
                task.spec()
                    .with()
                    .id(visit.id())
                    .repeat(null)
                    .notBefore(visit.notBefore())
                    .build());
      } else if (task.visit() != null && !zone.store.live.containsKey(task.seriesId())) {
        assertThat(task.status())
            .as("the visit of a site that has ended")
            .isEqualTo(TaskEntry.Status.ASSIGNED);
        assertThat(zone.status(task.seriesId())).isEqualTo(TaskEntry.Status.COMPLETED);
      } else if (task.awaited() != null) {
        assertThat(zone.status(task.awaited()))
            .as("the predecessor of %s", task)
            .isIn(null, TaskEntry.Status.WAITING, TaskEntry.Status.ASSIGNED);
        assertThat(Readings.parts(task))
            .noneMatch(part -> part.isAssigned() || part.tentative() != null);
      }
    }
  }

  static void checkPublished(Harness zone, TaskEntry task) {
    assertThat(task.slot().start()).isGreaterThanOrEqualTo(task.opensAt());
    After after = task.spec().after();
    if (after != null) {
      assertThat(zone.outcomes)
          .anyMatch(outcome -> outcome.startsWith(after.taskId() + " COMPLETED"));
      assertThat(task.slot().start())
          .isGreaterThanOrEqualTo(task.precedence().metAt() + after.gapMillis());
    }
    if (task.visit() != null) {
      TaskEntry site = zone.store.live.get(task.seriesId());
      assertThat(task.slot().end() - site.spec().repeat().millis() / 2)
          .as("half a period")
          .isGreaterThanOrEqualTo(site.progress().readAt());
    }
  }
}
