package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.planning.OpenQuestion;
import allocator.dispatch.settings.Settings;
import allocator.schedule.Timing;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * What a worker's app is told ahead: when its task times out, and whether a question still stands.
 */
class OutlookTest {
  @Test
  void aTaskTimesOutAtTheInstantThatWasAnnounced() {
    for (Settings settings : List.of(ROUTES, Settings.DEFAULT)) {
      Harness zone = new Harness(settings.withCompletion(Settings.Completion.REPORTED));
      zone.online(worker("w", 28_800, 0)).publish(task("a", 300, 0)).until(10).freeAt("w", 900);
      long timeOut = zone.zone.timeOutOf("w");

      assertThat(timeOut).isEqualTo(at(900) + settings.completionGrace().toMillis());
      assertThat(zone.runTo(timeOut - 1).status("a")).isEqualTo(TaskEntry.Status.ASSIGNED);
      assertThat(zone.runTo(timeOut).status("a")).isEqualTo(TaskEntry.Status.WAITING);
      assertThat(zone.zone.timeOutOf("w")).isEqualTo(Timing.NEVER);
    }
  }

  @Test
  void aQuestionNamesTheLeastOvertimeAndStandsOnlyWhileATaskWaitsForIt() {
    for (Settings settings : List.of(ROUTES, Settings.DEFAULT)) {
      Harness zone = new Harness(settings).online(worker("w", 3600, 0));
      zone.publish(task("long", 4500, 0)).publish(task("short", 3900, 0));
      assertThat(zone.zone.openQuestionTo("w", zone.now)).isNull();

      assertThat(zone.until(10).zone.openQuestionTo("w", zone.now))
          .isEqualTo(new OpenQuestion(310));
      assertThat(zone.cancel("short").zone.openQuestionTo("w", zone.now))
          .isEqualTo(new OpenQuestion(910));
      assertThat(zone.cancel("long").zone.openQuestionTo("w", zone.now)).isNull();
      assertThat(zone.publish(task("new", 3900, 0)).zone.openQuestionTo("w", zone.now)).isNotNull();
      assertThat(zone.report("w", 1).zone.openQuestionTo("w", zone.now)).isNull();
    }
  }
}
