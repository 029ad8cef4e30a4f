package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.km;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.MemoryStore;
import allocator.dispatch.state.SpecDiff;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Routes mode plans far and publishes late. */
class RoutesTest {
  private Harness zone = new Harness(ROUTES);

  @Test
  void theNearestWorkerGoesAndIsToldWhereAndWithWhat() {
    zone.online(worker("far", 700, 0).withSensors(Set.of("air")))
        .online(worker("near", 7200, 4).withSensors(Set.of("air")));

    assertThat(zone.publish(task("a", 120, 5).withSensors(Set.of("air"))).until(5).news())
        .containsExactly("5: a to near from 105");
    Output.TaskAssigned told = (Output.TaskAssigned) zone.outputs.get(0);
    assertThat(told.slot().travelSeconds()).isEqualTo(100);
    assertThat(told.task().place()).isEqualTo(km(5));
    assertThat(told.task().sensors()).containsExactly("air");
  }

  @Test
  void aWorkerSetsOffFromItsLastTask() {
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 60, 6))
        .until(700)
        .online(worker("v", 7200, 4))
        .news();

    assertThat(zone.until(800).publish(task("b", 60, 6.5)).until(805).news())
        .containsExactly("805: b to w from 855");
  }

  @Test
  void theRadiusCountsFromThePlaceInTheOnline() {
    zone.online(Worker.of("w", 7200).at(km(0), 2000.0))
        .publish(task("a", 60, 1.9))
        .until(300)
        .news();
    zone.publish(task("beyond", 60, 2.5)).publish(task("across", 60, -1.9)).until(305);

    assertThat(zone.news()).containsExactly("305: across to w from 685");
    assertThat(zone.why("beyond")).isEqualTo(Reason.OUT_OF_REACH);
  }

  @Test
  void aCloseWithNothingChangedPublishesWhatIsDueAndSolvesNothing() {
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 600, 1))
        .publish(task("b", 600, 2))
        .until(5);
    assertThat(zone.route("w")).containsExactly("b at 805");

    assertThat(zone.until(2000).news())
        .containsExactly("5: a to w from 105", "675: b to w from 805");
    assertThat(zone.rounds).hasSize(1);
  }

  @Test
  void anEmergencyIsNext() {
    zone.online("w", 28_800);
    IntStream.range(0, 20).forEach(i -> zone.publish("t" + i, 1200));
    zone.until(9000).news();

    assertThat(zone.publish(Task.of("alarm", 600).withPriority(9), 11_000).until(9600).news())
        .containsExactly("9575: alarm to w from 9605");
    assertThat(zone.until(30_000).outputs)
        .hasSize(21)
        .allMatch(Output.TaskAssigned.class::isInstance);
  }

  @Test
  void onlyATaskWithNoDeadlineAgesAndNeverIntoAnEmergency() {
    zone.publish("open", 60).publish(Task.of("dated", 60), 80_000).until(36_000);

    assertThat(priorityOf("open")).isEqualTo(8);
    assertThat(priorityOf("dated")).isZero();
  }

  @Test
  void aNewcomerSharesTheBacklog() {
    zone.online("w", 28_800);
    IntStream.range(0, 10).forEach(i -> zone.publish("t" + i, 600));

    assertThat(zone.until(60).online("v", 28_800).until(2470).news()).hasSize(10);
  }

  @Test
  void equalWorkersTakeTurns() {
    zone.online("u", 7200).online("v", 7200).online("w", 7200);
    IntStream.range(0, 6).forEach(i -> zone.until(100 + 200 * i).publish("t" + i, 60));

    assertThat(zone.until(2000).outputs)
        .extracting(each -> ((Output.TaskAssigned) each).slot().workerId())
        .containsExactly("u", "v", "w", "u", "v", "w");
  }

  @Test
  void equalTasksGoOldestFirstEvenWithinASecond() {
    List<String> ids = List.of("qwertyuiopasdfghjklzxcvbnm".split(""));
    ids.forEach(id -> zone.runTo(zone.now + 100).publish(id, 30));

    assertThat(zone.online("w", 7200).until(7200).outputs)
        .extracting(each -> ((Output.TaskAssigned) each).taskId())
        .isEqualTo(ids);
  }

  @Test
  void aBookingIsPublishedJustInTimeAndItsTimeToLiveRunsFromThen() {
    zone = new Harness(ROUTES.withTaskTtl(Duration.ofMinutes(10)));
    zone.online(worker("w", 7200, 0))
        .book(task("a", 300, 3), 3600)
        .book(task("b", 300, 0).withSensors(Set.of("air")), 3600);

    assertThat(zone.until(7200).news())
        .containsExactly("3270: a to w from 3600", "4200: b expires, MISSING_SENSOR");
  }

  @Test
  void aTaskMayStartAfterItsExpiryIfItsWorkerSetsOffBefore() {
    zone = new Harness(ROUTES.withTaskTtl(Duration.ofMinutes(2)));
    zone.online(worker("w", 7200, 0)).publish(task("a", 300, 3)).publish(task("b", 300, 4));

    assertThat(zone.until(7200).news())
        .containsExactly("5: a to w from 305", "120: b expires, NO_CAPACITY");
  }

  @Test
  void aShiftAnnouncedAheadIsPlannedFor() {
    zone.announce(worker("w", 1000, 0), 3600).publish(task("a", 890, 1)).until(5);
    assertThat(zone.route("w")).containsExactly("a at 3700");

    assertThat(zone.until(5000).news()).containsExactly("3570: a to w from 3700");
  }

  @Test
  void theWayHomeCounts() {
    zone.online(worker("w", 1200, 0).withEndPlace(km(0)))
        .publish(task("far", 300, 5).withValue(5))
        .publish(task("near", 300, 2))
        .until(5);

    assertThat(zone.news()).containsExactly("5: near to w from 205", "5: ask w, idle 695");
    assertThat(zone.why("far")).isEqualTo(Reason.TOO_LONG);
  }

  @Test
  void ofTwoTasksThatExcludeEachOtherTheMoreValuableIsServed() {
    zone.online(worker("w", 7200, 0))
        .publish(task("cheap", 600, 1), 800)
        .publish(task("dear", 600, -1.5).withValue(3), 800);

    assertThat(zone.until(900).news())
        .containsExactly("5: dear to w from 155", "200.001: cheap expires, NO_CAPACITY");
  }

  @Test
  void aWillingWorkerIsAskedOnceAndStaysForOneMore() {
    zone.online(worker("w", 1500, 0));
    IntStream.range(0, 4).forEach(i -> zone.publish(task("t" + i, 500, 1)));

    assertThat(zone.until(60).report("w", 0.1).until(2000).news())
        .containsExactly(
            "5: t0 to w from 105",
            "5: ask w, idle 395",
            "575: t1 to w from 605",
            "1075: t2 extends w from 1105");
  }

  @Test
  void aTentativeExtensionIsDroppedWithNoEventWhenItsWorkerChangesItsMind() {
    zone.online(Worker.of("w", 1000).withPossibility(0.1))
        .publish("a", 600)
        .publish("b", 600)
        .until(10)
        .news();
    assertThat(zone.route("w")).hasSize(1);

    assertThat(zone.report("w", 0.9).until(2000).news()).isEmpty();
  }

  @Test
  void withNoLeadWholeRoutesArePublished() {
    zone = new Harness(ROUTES.withLead(Settings.LEAD_NONE));
    zone.online(worker("w", 7200, 0)).publish(task("a", 600, 1)).publish(task("b", 600, 2));

    assertThat(zone.until(5).news()).containsExactly("5: a to w from 105", "5: b to w from 805");
  }

  @Test
  void aDueTaskDoesNotSlipBetweenTheClosesOfALongWindow() {
    zone = new Harness(ROUTES.withWindow(Duration.ofMinutes(5)));
    zone.online(worker("w", 7200, 0))
        .send(
            new Input.TaskPublished(
                zone.now,
                TaskSpec.of(task("a", 60, 1))
                    .withDeadline(Harness.at(1060))
                    .withNotBefore(Harness.at(1000))));

    assertThat(zone.until(2000).news()).containsExactly("600: a to w from 1000");
  }

  @Test
  void aRouteWhoseTimePassedInAStallIsPlannedAnew() {
    zone.online("w", 7200)
        .publish(Task.of("a", 600), 700)
        .publish(Task.of("b", 600), 1300)
        .publish("c", 600)
        .until(5)
        .news();
    zone.now = Harness.at(1000);
    zone.zone.advance(zone.now);

    assertThat(zone.news())
        .containsExactly("700.001: b expires, DEADLINE", "1000: c to w from 1000");
  }

  @Test
  void aChangeOfModeKeepsTheAssignmentsAndServesWhatWaitsBothWays() {
    zone = new Harness(Settings.DEFAULT);
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 600, 1))
        .until(5)
        .book(task("b", 600, 2), 1000)
        .book(task("c", 600, 3), 2500)
        .news();

    assertThat(zone.reconfigure(ROUTES).until(1000).news())
        .containsExactly("870: b to w from 1000");
    assertThat(zone.route("w")).containsExactly("c at 2500");
    assertThat(zone.reconfigure(Settings.DEFAULT).until(4000).news())
        .containsExactly("2500: c to w from 2500");
  }

  @Test
  void inALargeZoneARoundReadsAndWritesOnlyNearWhatChanged() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      Place place = new Place(random.nextDouble() / 5, random.nextDouble() / 5);
      if (i % 5 == 0) {
        zone.online(Worker.of("w" + i, 28_800).at(place, null));
      } else {
        zone.publish(Task.of("t" + i, 600).at(place), 20_000);
      }
    }
    long before = zone.until(10).store.writes;
    zone.publish(Task.of("new", 600).at(new Place(0.1, 0.1)), 20_000).until(15);

    assertThat(zone.zone.task("new", zone.now).tentative()).isNotNull();
    assertThat(zone.rounds.get(1).workers()).isLessThanOrEqualTo(10);
    assertThat(zone.store.writes - before).isLessThan(40);
  }

  @Test
  void tasksPastTheLimitOfARoundAreServedByLaterOnes() {
    zone = new Harness(ROUTES.withEffort(0.01).withLead(Duration.ofMinutes(2)));
    IntStream.range(0, 700).forEach(i -> zone.online("w" + i, 1500));
    IntStream.range(0, ZoneLimits.MAX_ROUND_TASKS + 2500).forEach(i -> zone.publish("t" + i, 60));

    assertThat(
            zone.until(1500).outputs.stream().filter(Output.TaskAssigned.class::isInstance).count())
        .isEqualTo(ZoneLimits.MAX_ROUND_TASKS + 2500);
  }

  /** Returns the priority with which a task enters the next round. */
  private int priorityOf(String id) {
    List<Round> rounds = new ArrayList<>();
    Zone probe =
        new Zone(
            "z",
            ROUTES,
            Edition.CURRENT,
            (round, solver) -> {
              rounds.add(round);
              return solver.get();
            },
            SpecDiff.NONE,
            new MemoryStore(),
            output -> {});
    probe.restore(zone.store.head, List.of(zone.store.live.get(id)), List.of(), List.of());
    probe.apply(new Input.WorkerOnline(zone.now, Worker.of("w", 600)), zone.now);
    probe.advance(probe.nextDue());
    return rounds.get(0).tasks().get(0).priority();
  }
}
