package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.FieldChange;
import allocator.dispatch.entry.Footprint;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final TaskSpec A = TaskSpec.of(task("a", 300, 0));
  private static final TaskSpec SITE = A.withRepeat(new Repeat(3600, null));

  private Harness zone =
      new Harness(ROUTES.withCompletion(Settings.Completion.REPORTED))
          .online(worker("w", 28_800, 0));

  private List<String> history(String task) {
    return zone.entry(task).history().stream()
        .map(
            line ->
                Stream.of(
                        line.kind().name(),
                        line.workerId(),
                        line.detail(),
                        line.by() == null ? null : "by " + line.by())
                    .filter(Objects::nonNull)
                    .collect(joining(" ")))
        .toList();
  }

  @Test
  void eachPersonIsNamedForWhatTheyDidAndTheZoneForNothing() {
    zone.as("ana").publish(A).until(10);
    zone.as("ben").publish(A.withRevision(1).withPayload("gate B")).until(20).restart();
    zone.as("cem").complete("w", "a");

    assertThat(zone.entry("a").publishedBy()).isEqualTo("ana");
    assertThat(history("a"))
        .containsExactly(
            "ASSIGNED w",
            "REVISED 1 by ben",
            "REVOKED w REVISED by ben",
            "ASSIGNED w",
            "COMPLETED w by cem");
    assertThat(zone.entry("a").history().get(1).changes())
        .containsExactly(new FieldChange("payload", null, "gate B"));
  }

  @Test
  void ofTwoEditsInOneInstantEachKeepsItsOwnRevocation() {
    zone.publish(A).until(10);

    zone.as("ana").publish(A.withRevision(1).withPayload("one"));
    zone.as(null).publish(A.withRevision(2).withPayload("two"));

    assertThat(zone.entry("a").publishedBy()).isNull();
    assertThat(history("a"))
        .endsWith(
            "REVISED 1 by ana",
            "REVOKED w REVISED by ana",
            "ASSIGNED w",
            "REVISED 2",
            "REVOKED w REVISED",
            "ASSIGNED w");
  }

  @Test
  void aCancelComesBeforeTheRevocationOfEachReading() {
    zone.online(worker("v", 28_800, 0)).publish(A.withReadings(2)).until(20);

    zone.as("ana").cancel("a").as("ben").publish(A.withRevision(1));

    assertThat(history("a")).hasSize(6).endsWith("REVISED 1 by ben");
    assertThat(history("a").get(2)).isEqualTo("CANCELLED by ana");
    assertThat(history("a").subList(3, 5))
        .containsExactlyInAnyOrder("REVOKED v CANCELLED by ana", "REVOKED w CANCELLED by ana");
  }

  @Test
  void aCancelThatOvertakesItsPublishLeavesEachItsOwnName() {
    zone.as("ana").cancel("a").as("ben").publish(A);

    assertThat(zone.entry("a").publishedBy()).isEqualTo("ben");
    assertThat(history("a")).containsExactly("CANCELLED by ana");
  }

  @Test
  void aRepeatUnderAnotherNameIsARepeatAndTakesNoCredit() {
    zone.as("ana").publish(A).as("ben").publish(A);

    assertThat(zone.outcome).isEqualTo(Outcome.Ignored.REPEAT);
    assertThat(zone.entry("a").publishedBy()).isEqualTo("ana");
  }

  @Test
  void whatIsSaidForAWorkerNamesTheRevocationsThatItBrings() {
    zone.publish(A.withSensors(Set.of("kit")))
        .online(worker("w", 28_800, 0).withSensors(Set.of("kit")))
        .until(10);
    zone.as("ana").online(worker("w", 28_000, 0)).publish("b", 300).until(20);
    zone.as("ben").decline("w", "b").publish("c", 300).until(30);
    zone.as("cem").offline("w");

    assertThat(history("a")).containsExactly("ASSIGNED w", "REVOKED w MISSING_SENSOR by ana");
    assertThat(history("b")).containsExactly("ASSIGNED w", "REVOKED w DECLINED by ben");
    assertThat(history("c")).containsExactly("ASSIGNED w", "REVOKED w WORKER_OFFLINE by cem");
  }

  @Test
  void aLateCompletionComesBeforeTheRevocationOfTheNextHolder() {
    zone.as("ana").online(worker("v", 28_800, 3)).publish(A).until(1000).complete("w", "a");

    assertThat(history("a"))
        .containsExactly(
            "ASSIGNED w",
            "REVOKED w TIMED_OUT",
            "ASSIGNED v",
            "COMPLETED w by ana",
            "REVOKED v COMPLETED_ELSEWHERE by ana");
  }

  @Test
  void aCompletionThatTheZoneAssumesWhileItCatchesUpIsNoOnes() {
    zone = new Harness(ROUTES).as("ana").online("w", 9000).publish(A).until(10);

    zone.held = true;
    zone.until(1000).as("ben").publish(A.withRevision(1).withPriority(5));

    assertThat(history("a")).containsExactly("ASSIGNED w", "COMPLETED w", "REVISED 1 by ben");
  }

  @Test
  void aFollowerThatExpiresWithACancelledTaskDoesSoByTheZonesRule() {
    zone.as("ana").publish(A.withAfter(new After("first", 0))).cancel("first");

    assertThat(history("a")).containsExactly("EXPIRED");
  }

  @Test
  void whatIsDoneToASiteIsDoneToItsLiveVisit() {
    zone.as("ana").publish(SITE).until(10);
    zone.as("ben").publish(SITE.withRevision(1).withPayload("gate B")).until(20);
    zone.as("cem").cancel("a");

    assertThat(history("a")).containsExactly("REVISED 1 by ben", "CANCELLED by cem");
    assertThat(zone.entry("a~1").publishedBy()).isNull();
    assertThat(history("a~1"))
        .containsExactly(
            "ASSIGNED w",
            "REVISED 1 by ben",
            "REVOKED w REVISED by ben",
            "ASSIGNED w",
            "CANCELLED by cem",
            "REVOKED w CANCELLED by cem");
  }

  @Test
  void aVisitThatTheZoneDropsForAnUndoneOneIsNoOnes() {
    zone = new Harness(ROUTES).online(worker("w", 28_800, 0)).publish(SITE).until(400);

    zone.as("ana").send(new Input.TaskDeclined(at(100), "w", "a~1"));

    assertThat(history("a~1")).endsWith("REVOKED w DECLINED by ana");
    assertThat(history("a~2")).containsExactly("CANCELLED");
  }

  @Test
  void namesAndChangesCountAsMemory() {
    String text = "x".repeat(100);
    zone.publish(A.withPayload(text)).publish(A.withRevision(1));
    zone.as(text).publish(TaskSpec.of(task("b", 300, 0)));
    zone.as(null).publish(task("c", 300, 0));

    assertThat(List.of(Footprint.of(zone.entry("a")), Footprint.of(zone.entry("b"))))
        .allMatch(bytes -> bytes >= Footprint.of(zone.entry("c")) + 2L * text.length());
  }
}
