package allocator.dispatch;

import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.onTime;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
import allocator.round.Task;
import allocator.round.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans under --on-time. A kilometre is stated to take 100 s. */
class OnTimeTest {
  private static final int DAY = 86_400;

  private Harness zone = new Harness(onTime(0.9));

  private double second() {
    return (double) (zone.now - Harness.EPOCH) / 1000;
  }

  private Slot slotOf(String task) {
    return zone.zone.task(task, zone.now).assignment();
  }

  /** The worker goes back and forth over 2 km, to tasks of 600 s, and says when it begins each. */
  private void teach(String worker, int tasks, double workFactor, double wayFactor) {
    for (int i = 0; i < tasks; i++) {
      String id = worker + zone.now;
      zone.publish(task(id, 600, i % 2 == 0 ? 2 : 0), new Controls(0, worker, 1, null))
          .until(second() + 5);
      long start = slotOf(id).setOff() + (long) (200_000 * wayFactor);
      zone.runTo(start + (long) (600_000 * workFactor))
          .send(new Input.TaskCompleted(zone.now, worker, id, null, start));
    }
    zone.news();
  }

  @Test
  void withNothingLearnedTheExpectedTimesAreTheStatedOnes() {
    zone.online(worker("w", 7200, 0)).publish(task("a", 600, 2), 7200).until(5);

    assertThat(slotOf("a")).isEqualTo(new Slot("w", Phase.INITIAL, at(205), at(805), 200));
  }

  @Test
  void assignmentsGetTheTimesThatWereLearned() {
    zone.online(worker("w", DAY, 0));
    teach("w", 40, 1.3, 1.5);

    zone.publish(task("a", 1000, 10)).until(second() + 5);

    assertThat(slotOf("a").workSeconds()).isCloseTo(1300, within(60));
    assertThat(slotOf("a").travelSeconds()).isCloseTo(1500, within(90));
  }

  @Test
  void positionsAloneTellTheWayFromTheWork() {
    zone.online(worker("w", DAY, 0));
    for (int i = 0; i < 30; i++) {
      zone.publish(task("t" + i, 600, 3 * (i + 1))).until(second() + 5);
      double setOff = (double) (slotOf("t" + i).setOff() - Harness.EPOCH) / 1000;
      for (int gone = 60; gone < 900; gone += 60) {
        zone.until(setOff + gone).position("w", 3 * i + Math.min(3, gone / 150.0));
      }
      zone.until(setOff + 450 + 480).complete("w", "t" + i);
    }

    assertThat(zone.zone.forecast().work().factor()).isCloseTo(0.8, within(0.04));
    assertThat(zone.zone.forecast().way().factor()).isCloseTo(1.5, within(0.08));
  }

  @Test
  void ofTwoWorkersTheOneWhoIsQuickEnoughGetsATightTask() {
    zone.online(worker("quick", DAY, 0)).online(worker("slow", DAY, 0));
    for (int i = 0; i < 8; i++) {
      teach("quick", 2, 0.7, 1);
      teach("slow", 2, 1.4, 1);
    }

    zone.position("quick", 0.5).publish(task("a", 1000, 0), second() + 1200).until(second() + 5);

    assertThat(slotOf("a").workerId()).isEqualTo("quick");
  }

  @ParameterizedTest
  @CsvSource({"0.5, 700, true", "0.9, 700, false", "0.9, 1000, true", "0.99, 1000, false"})
  void aShiftIsKeptAtTheLevelEvenIfTheWorkerThenHasNothingToDo(
      double level, int online, boolean assigned) {
    zone =
        new Harness(onTime(level))
            .online(worker("w", online, 0))
            .publish(task("a", 600, 0))
            .until(5);

    assertThat(zone.status("a"))
        .isEqualTo(assigned ? TaskEntry.Status.ASSIGNED : TaskEntry.Status.WAITING);
  }

  @Test
  void aWillingWorkerTakesWhatOnlyItsMarginKeepsOutAsAnExtension() {
    zone.online(worker("w", 700, 0).withPossibility(0.1)).publish(task("a", 600, 0)).until(5);

    assertThat(zone.news()).containsExactly("5: a extends w from 5");
  }

  @Test
  void noOneStandsIdleForTheMargin() {
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 600, 0), 3000)
        .publish(task("b", 600, 0), 4000)
        .until(5);

    assertThat(zone.route("w")).containsExactly("b at 605");
  }

  @Test
  void aTaskThatNoOneCanDoAtTheLevelGoesToAWorkerWithNothingSurerToDo() {
    zone.online(worker("w", 7200, 0)).publish(task("tight", 600, 0), 640).until(5);

    assertThat(zone.news()).containsExactly("5: tight to w from 5");
    assertThat(zone.zone.chancesOf("w", zone.now).get("tight")).isBetween(0.55, 0.7);
  }

  @Test
  void itDoesNotPutASureTaskInDoubt() {
    zone.online(worker("w", 7200, 0))
        .publish(task("tight", 600, 0), 640)
        .publish(task("sure", 600, 0), 1300)
        .until(5);

    assertThat(zone.news()).containsExactly("5: sure to w from 5");
  }

  @Test
  void aTaskWithNoHopeGoesToNoOne() {
    zone.online(worker("w", 7200, 0)).publish(task("a", 600, 3), 700).until(DAY);

    assertThat(zone.news()).containsExactly("400.001: a expires, DEADLINE");
  }

  @Test
  void theNextTaskWaitsForTheReportAndALateWorkerKeepsItsRoute() {
    zone.online(worker("w", 7200, 0))
        .publish(task("a", 600, 0), 3000)
        .publish(task("b", 600, 0), 7000)
        .until(800);

    assertThat(zone.news()).containsExactly("5: a to w from 5");
    assertThat(zone.zone.isLate("w", zone.now)).isTrue();
    assertThat(zone.zone.tentativeRoute("w", zone.now).get("b").start()).isGreaterThan(zone.now);
    assertThat(zone.complete("w", "a").until(805).news()).containsExactly("805: b to w from 805");
  }

  @Test
  void whatIsPublishedBehindAWorkerThatPlainlyWontMakeItIsHandedOn() {
    zone =
        new Harness(onTime(0.5).withLead(Settings.LEAD_NONE))
            .online(worker("w", 7200, 0))
            .publish(task("a", 600, 0), 900)
            .publish(task("b", 300, 0), 1500)
            .until(10)
            .position("w", 0)
            .online(worker("v", 7200, 0));

    assertThat(zone.until(1300).news())
        .map(news -> news.replaceAll("^[\\d.]+: | from .*", ""))
        .containsExactly("a to w", "b to w", "b off w, DELAYED", "b to v");
  }

  @Test
  void aTimeOutComesWhenTheSilenceIsUnlikelyAndNotBeforeTheGrace() {
    zone.online(worker("w", 7200, 0)).publish(task("a", 600, 0)).until(1300);
    assertThat(zone.status("a")).isEqualTo(TaskEntry.Status.ASSIGNED);
    assertThat(zone.until(1500).news()).last().asString().endsWith("a off w, TIMED_OUT");

    zone =
        new Harness(onTime(0.9).withCompletionGrace(Duration.ofHours(1)))
            .online(worker("w", 7200, 0))
            .publish(task("a", 600, 0));
    assertThat(zone.until(5000).news())
        .containsExactly("5: a to w from 5", "4205: a off w, TIMED_OUT");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 2})
  void workIsNotTakenFromAWorkerOnItsWayOrAtThePlaceUntilThreeTimesItsTimeAndTheGrace(
      double north) {
    zone.online(worker("w", DAY, 0));
    teach("w", 60, 1, 1);
    zone.publish(task("a", 600, 2)).until(second() + 5);
    Slot slot = slotOf("a");
    long limit = slot.setOff() + 3 * (slot.end() - slot.setOff()) + 300_000;

    zone.until(second() + 100).position("w", north).runTo(limit - 1);

    assertThat(zone.status("a")).isEqualTo(TaskEntry.Status.ASSIGNED);
    assertThat(zone.runTo(limit + 3_600_000).news())
        .anyMatch(news -> news.endsWith("a off w, TIMED_OUT"));
  }

  @Test
  void aStartAfterItsCompletionIsDroppedAndTheCompletionStands() {
    zone.online(worker("w", 7200, 0)).publish(task("a", 600, 0)).until(500);

    zone.send(new Input.TaskCompleted(at(400), "w", "a", null, at(450)));

    assertThat(zone.zone.task("a", zone.now).actualSlot())
        .isEqualTo(new Slot("w", Phase.INITIAL, at(5), at(400)));
  }

  @Test
  void whatWasLearnedOutlivesAQuietWeekendAndGoesAfterThirtyIdleDays() {
    zone.online(worker("w", DAY, 0));
    teach("w", 20, 1.5, 1);
    double last = second();
    zone.until(last + 29 * DAY).restart();

    assertThat(zone.zone.workers()).isEmpty();
    assertThat(zone.zone.forecast().work().factor()).isGreaterThan(1.4);
    assertThat(zone.zone.footprint())
        .isEqualTo(Footprint.ZONE + Footprint.LESSON * zone.store.lessons.size());
    assertThat(zone.until(last + 30 * DAY).store.entries()).isZero();
  }

  @Test
  void theLessonsOfManySensorSetsStayWithinTheirBound() {
    Set<String> all =
        IntStream.range(0, 20).mapToObj(i -> "sensor-" + i).collect(Collectors.toSet());
    zone.online(Worker.of("w", DAY).withSensors(all));
    for (int i = 0; i < 400; i++) {
      zone.publish(
              Task.of("t" + i, 20)
                  .withSensors(Set.copyOf(List.of("sensor-" + i % 20, "sensor-" + i / 20))))
          .until(second() + 25)
          .complete("w", "t" + i);
    }

    assertThat(zone.store.lessons.keySet())
        .filteredOn(topic -> topic.kind() == Lesson.Kind.SENSORS)
        .hasSize(Lesson.Kind.SENSORS.most);
  }
}
