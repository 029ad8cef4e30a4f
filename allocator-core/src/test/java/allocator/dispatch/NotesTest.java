package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Task;
import allocator.round.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** An edit of an assigned task's payload, which renews the assignment. */
class NotesTest {
  private static final TaskSpec A = TaskSpec.of(Task.of("a", 600));

  private static Settings reported(Mode mode) {
    return Settings.DEFAULT
        .withMode(mode)
        .withCompletion(Settings.Completion.REPORTED)
        .withCompletionGrace(Duration.ofMinutes(5));
  }

  /** Each publishes a worker's whole queue at once. */
  static Stream<Settings> zones() {
    return Stream.concat(
        Stream.of(reported(Mode.FILL), Settings.DEFAULT),
        Stream.of(reported(Mode.ROUTES).withSpeedKmh(36.0), ROUTES, Harness.onTime(0.8))
            .map(settings -> settings.withLead(Settings.LEAD_NONE)));
  }

  static Stream<Settings> zonesWithReports() {
    return zones().filter(Settings::waitsForReports);
  }

  private static Harness note(Harness zone, String id) {
    TaskSpec old = zone.entry(id).spec();
    int revision = old.revision() + 1;
    NoteRules.send(
        zone,
        new Input.TaskPublished(
            zone.now, old.withRevision(revision).withPayload("gate " + revision)));
    return zone;
  }

  private static Harness assigned(Mode mode) {
    Harness zone = new Harness(reported(mode)).online("w", 7200).publish(A).until(20);
    assertThat(zone.news()).containsExactly("5: a to w from 5");
    return zone;
  }

  private static Harness twoReadings(Mode mode) {
    Harness zone = new Harness(reported(mode)).online("u", 7200).publish(A.withReadings(2));
    assertThat(zone.until(7).online("v", 7200).until(20).news())
        .containsExactly("5: a to u from 5", "10: a to v from 10");
    return zone;
  }

  private static void queueThree(Harness zone) {
    zone.online(worker("w", 14_400, 0));
    zone.publish(task("a", 600, 2)).until(6).publish(task("b", 600, 4)).until(11);
    zone.publish(task("c", 600, 6)).until(20);
    assertThat(zone.zone.queueOf("w")).map(TaskEntry::id).containsExactly("a", "b", "c");
  }

  /** Plays a day with and without an edit of each task in w's queue, which must end alike. */
  private static Harness assertNothingElseMoves(
      Settings settings, Consumer<Harness> before, Consumer<Harness> after) {
    Harness plain = new Harness(settings);
    Harness edited = new Harness(settings);
    List.of(plain, edited).forEach(before.andThen(Harness::news));

    List<TaskEntry> queue = edited.zone.queueOf("w");
    queue.forEach(task -> note(edited, task.seriesId() != null ? task.seriesId() : task.id()));
    assertThat(edited.renewals).isNotEmpty().hasSameSizeAs(queue);
    assertThat(edited.news()).hasSize(2 * queue.size());
    edited.restart();

    List.of(plain, edited).forEach(after);
    assertThat(edited.news()).isEqualTo(plain.news());
    assertThat(edited.outcomes).isEqualTo(plain.outcomes);
    assertThat(edited.rounds).hasSameSizeAs(plain.rounds);
    assertThat(edited.store.workers).isEqualTo(plain.store.workers);
    assertThat(edited.store.lessons).isEqualTo(plain.store.lessons);
    for (TaskEntry task : queue) {
      assertThat(Work.doneOf(edited.entry(task.id())))
          .isEqualTo(Work.doneOf(plain.entry(task.id())));
    }
    return edited;
  }

  @ParameterizedTest
  @EnumSource
  void itIsRevokedAndAssignedAgainInOneStep(Mode mode) {
    Harness zone = note(assigned(mode).as("ben"), "a");

    assertThat(zone.news()).containsExactly("20: a off w, REVISED", "20: a to w from 5");
    Output.TaskAssigned again = (Output.TaskAssigned) zone.outputs.get(2);
    assertThat(again.task()).isEqualTo(A.withRevision(1).withPayload("gate 1"));
    assertThat(again.slot()).isEqualTo(((Output.TaskAssigned) zone.outputs.get(0)).slot());
    assertThat(zone.entry("a").history())
        .map(line -> line.kind() + " " + line.by())
        .containsExactly("ASSIGNED null", "REVISED ben", "REVOKED ben", "ASSIGNED null");
  }

  @ParameterizedTest
  @MethodSource("zones")
  void everyPlaceInAQueueIsKeptWhileItsWorkerIsOnTheWay(Settings settings) {
    Harness zone =
        assertNothingElseMoves(
            settings,
            day -> {
              queueThree(day);
              day.publish("too long", 80_000).until(60).position("w", 0.5).until(100);
            },
            day -> {
              day.until(210).position("w", 2).until(800).complete("w", "a");
              day.until(1500).complete("w", "b").until(6000);
            });

    assertThat(zone.outcomes).startsWith("a COMPLETED [w]", "b COMPLETED [w]");
    assertThat(zone.store.lessons.isEmpty()).isEqualTo(settings.onTime() == null);
  }

  @ParameterizedTest
  @MethodSource("zonesWithReports")
  void aLateTaskAndThoseBehindItTimeOutAsTheyWouldHave(Settings settings) {
    Harness zone =
        assertNothingElseMoves(
            settings,
            day -> {
              queueThree(day);
              assertThat(day.until(880).zone.isLate("w", day.now)).isTrue();
            },
            day -> day.until(9000));

    assertThat(zone.entry("a").history()).map(Happening::detail).endsWith("TIMED_OUT");
  }

  @ParameterizedTest
  @MethodSource("zonesWithReports")
  void aTaskThatStartedLateKeepsItsRealStart(Settings settings) {
    assertNothingElseMoves(
        settings,
        day -> {
          queueThree(day);
          TaskEntry next = day.until(880).complete("w", "a").until(900).entry("b");
          assertThat(next.assignee().startedAt()).isGreaterThan(next.slot().start());
        },
        day -> day.until(1700).complete("w", "b").until(9000));
  }

  @ParameterizedTest
  @MethodSource("zones")
  void aWorkerWithAFreeAtKeepsItsRunningTask(Settings settings) {
    assertNothingElseMoves(
        settings,
        day -> {
          queueThree(day);
          day.until(300).freeAt("w", 1200).until(1000);
        },
        day -> day.until(1190).complete("w", "a").until(9000));
  }

  @ParameterizedTest
  @MethodSource("zonesWithReports")
  void aSilentWorkerIsToldAndStaysSilent(Settings settings) {
    assertNothingElseMoves(
        settings,
        day -> {
          queueThree(day);
          day.book(task("d", 600, 6), 8000);
          while (!day.zone.worker("w").isSilent()) {
            day.runTo(day.zone.nextDue());
          }
          day.runTo(day.now + 1000);
        },
        day -> day.until(9000));
  }

  @ParameterizedTest
  @MethodSource("zones")
  void aZoneThatCatchesUpRenewsAtOnce(Settings settings) {
    assertNothingElseMoves(
        settings,
        day -> {
          queueThree(day);
          day.held = true;
          day.until(400);
        },
        day -> {
          day.held = false;
          day.until(9000);
        });
  }

  @ParameterizedTest
  @EnumSource
  void aTaskThatEndedDuringABacklogIsRenewedByAnEditDatedBeforeItsEnd(Mode mode) {
    Harness zone = new Harness(Settings.DEFAULT.withMode(mode)).online("w", 7200);
    zone.publish(A).until(20).news();
    zone.held = true;
    zone.until(700).send(new Input.TaskPublished(at(100), A.withRevision(1).withPayload("B")));
    zone.held = false;

    assertThat(zone.until(800).news())
        .containsExactly("700: a off w, REVISED", "700: a to w from 5");
    assertThat(zone.outcomes).containsExactly("a COMPLETED [w]");
  }

  @ParameterizedTest
  @EnumSource
  void anExtensionStaysOne(Mode mode) {
    Harness zone = new Harness(reported(mode)).online(Worker.of("w", 500).withPossibility(0.1));
    assertThat(zone.publish(A).until(20).news()).containsExactly("5: a extends w from 5");

    assertThat(note(zone.until(550), "a").news())
        .containsExactly("550: a off w, REVISED", "550: a extends w from 5");
  }

  @Test
  void aSitesLiveVisitIsRenewedAndTheNextHasTheNewPayload() {
    Harness zone =
        assertNothingElseMoves(
            ROUTES,
            day ->
                day.online(worker("w", 14_400, 0))
                    .publish(TaskSpec.of(task("s", 300, 2)).withRepeat(new Repeat(3600, null)))
                    .until(100),
            day -> day.until(5000));

    assertThat(zone.entry("s~1").spec().payload()).isEqualTo("gate 1");
    assertThat(zone.entry("s~2").spec().payload()).isEqualTo("gate 1");
  }

  @ParameterizedTest
  @EnumSource
  void eachAssignedReadingIsRenewed(Mode mode) {
    Harness zone = note(twoReadings(mode), "a");

    assertThat(zone.news())
        .containsExactly(
            "20: a off u, REVISED",
            "20: a to u from 5",
            "20: a off v, REVISED",
            "20: a to v from 10");
    assertThat(zone.entry("a").history())
        .map(line -> line.kind() + " " + line.workerId())
        .endsWith("REVISED null", "REVOKED u", "ASSIGNED u", "REVOKED v", "ASSIGNED v");
    assertThat(zone.complete("u", "a").complete("v", "a").outcomes)
        .containsExactly("a COMPLETED [u, v]");
  }

  @ParameterizedTest
  @EnumSource
  void aReadingThatWasMadeIsMadeAgainAndItsResultIsKept(Mode mode) {
    Harness zone = note(twoReadings(mode).complete("u", "a", "7"), "a");

    assertThat(Readings.made(zone.entry("a"))).isZero();
    assertThat(zone.entry("a").lateResults())
        .map(late -> late.text() + " " + late.outdated())
        .containsExactly("7 true");
    assertThat(zone.until(30).news())
        .containsExactly("20: a off v, REVISED", "20: a to v from 10", "25: a to u from 25");
  }

  @ParameterizedTest
  @EnumSource
  void aReadingThatIsNoLongerWantedIsOnlyRevoked(Mode mode) {
    assertThat(twoReadings(mode).publish(A.withRevision(1).withPayload("B")).until(30).news())
        .containsExactly("20: a off v, REVISED", "20: a off u, REVISED", "20: a to u from 5");
  }

  @ParameterizedTest
  @EnumSource
  void aFurtherReadingWaitsBesideTheRenewedOne(Mode mode) {
    Harness zone = assigned(mode).online("v", 7200);

    assertThat(zone.publish(A.withRevision(1).withPayload("B").withReadings(2)).until(30).news())
        .containsExactly("20: a off w, REVISED", "20: a to w from 5", "25: a to v from 25");
  }

  @ParameterizedTest
  @EnumSource
  void otherChangesMayComeWithItUnlessTheyBreakTheAssignment(Mode mode) {
    TaskSpec noted = A.withRevision(1).withPayload("B");
    TaskSpec harmless =
        noted.with().assignTo("w").deadline(at(605)).notBefore(at(5)).priority(3).build();
    assertThat(assigned(mode).publish(harmless).news())
        .containsExactly("20: a off w, REVISED", "20: a to w from 5");

    for (UnaryOperator<TaskSpec> breaking :
        List.<UnaryOperator<TaskSpec>>of(
            task -> task.withAssignTo("v"),
            task -> task.withDeadline(at(604)),
            task -> task.withNotBefore(at(6)),
            task -> task.withAfter(new After("first", 0)),
            task -> task.withPlace(Harness.km(1)),
            task -> task.withDurationSeconds(599),
            task -> task.withSensors(Set.of("air")))) {
      assertThat(assigned(mode).publish(breaking.apply(noted)).news())
          .filteredOn(news -> !news.contains("expires"))
          .containsExactly("20: a off w, REVISED");
    }
  }

  @ParameterizedTest
  @EnumSource
  void theEchoOrElseTheStartSaysWhichCompletionCounts(Mode mode) {
    Harness zone = note(assigned(mode), "a").until(30);

    assertThat(zone.send(new Input.TaskCompleted(at(30), "w", "a", 0, null)).outcome)
        .isEqualTo(Outcome.Ignored.OUTDATED);
    assertThat(zone.send(new Input.TaskCompleted(at(4), "w", "a")).outcome)
        .isEqualTo(Outcome.Ignored.OUTDATED);
    assertThat(zone.send(new Input.TaskCompleted(at(30), "w", "a", 1, null)).status("a"))
        .isEqualTo(TaskEntry.Status.COMPLETED);
    assertThat(note(assigned(mode), "a").send(new Input.TaskCompleted(at(5), "w", "a")).status("a"))
        .isEqualTo(TaskEntry.Status.COMPLETED);
  }

  @ParameterizedTest
  @EnumSource
  void onlyADeclineDatedAfterTheEditCounts(Mode mode) {
    Harness zone = note(assigned(mode), "a").until(30);
    zone.news();

    assertThat(zone.send(new Input.TaskDeclined(at(19), "w", "a")).outcome)
        .isEqualTo(Outcome.Ignored.OUTDATED);
    assertThat(zone.send(new Input.TaskDeclined(at(21), "w", "a")).until(60).news())
        .containsExactly("30: a off w, DECLINED");
  }
}
