package allocator.dispatch;

import static allocator.dispatch.Harness.at;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Task;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A task that several workers must each do, in both modes. */
@ParameterizedClass
@EnumSource(Mode.class)
class ReadingsTest {
  private static final Task A = Task.of("a", 300);

  private final Harness zone;

  ReadingsTest(Mode mode) {
    zone =
        new Harness(Settings.DEFAULT.withMode(mode).withCompletion(Settings.Completion.REPORTED));
  }

  private static Controls readings(int revision, int count) {
    return new Controls(revision, null, count, null);
  }

  /** Returns the workers that have a reading now. */
  private List<String> holders() {
    return zone.live().stream()
        .filter(part -> part.slot() != null)
        .map(part -> part.slot().workerId())
        .sorted()
        .toList();
  }

  private void twoAtWork(int asked) {
    zone.online("u", 7200).online("v", 7200).publish(A, readings(0, asked)).until(20).news();
    assertThat(holders()).containsExactly("u", "v");
  }

  @Test
  void readingsComeFromDifferentWorkers() {
    twoAtWork(3);
    zone.complete("u", "a").complete("u", "a").complete("v", "a").until(2000);
    assertThat(zone.outcomes).isEmpty();

    assertThat(zone.online("w", 7200).until(2010).complete("w", "a").news())
        .containsExactly("2005: a to w from 2005");
    assertThat(zone.outcomes).containsExactly("a COMPLETED [u, v, w]");
  }

  @Test
  void aDeclineFreesOneReadingAndACancelRevokesAll() {
    twoAtWork(2);
    assertThat(zone.decline("u", "a").online("w", 7200).until(30).news())
        .containsExactly("20: a off u, DECLINED", "25: a to w from 25");

    assertThat(zone.cancel("a").news())
        .containsExactlyInAnyOrder("30: a off v, CANCELLED", "30: a off w, CANCELLED");
    assertThat(zone.outcomes).containsExactly("a CANCELLED []");
  }

  @Test
  void onceEnoughAreInTheOtherHoldersAreCalledOff() {
    twoAtWork(2);
    zone.offline("u").online("w", 7200).until(30).news();

    assertThat(zone.complete("v", "a").complete("u", "a").news())
        .containsExactly("30: a off w, COMPLETED_ELSEWHERE");
    assertThat(zone.outcomes).containsExactly("a COMPLETED [u, v]");
  }

  @Test
  void aRevisionOfWhatWasToldStartsTheCountAgain() {
    twoAtWork(2);
    zone.complete("u", "a").publish(Task.of("a", 400), readings(1, 2)).until(40);

    assertThat(zone.news()).startsWith("20: a off v, REVISED");
    assertThat(holders()).containsExactly("u", "v");
    assertThat(zone.complete("v", "a").outcomes).isEmpty();
  }

  @Test
  void askingForFewerMayCompleteIt() {
    twoAtWork(3);

    assertThat(zone.complete("u", "a").publish(A, readings(1, 1)).news())
        .containsExactly("20: a off v, COMPLETED_ELSEWHERE");
    assertThat(zone.outcomes).containsExactly("a COMPLETED [u]");
  }

  @Test
  void itExpiresOnceAndOnlyWhenNoReadingIsLive() {
    zone.online("u", 7200)
        .send(
            new Input.TaskPublished(
                zone.now, readings(0, 3).on(TaskSpec.of(A).withDeadline(at(400)))));
    assertThat(zone.until(300).news()).containsExactly("5: a to u from 5");

    assertThat(zone.complete("u", "a").until(1000).news())
        .containsExactly("300: a expires, NO_CAPACITY");
    assertThat(zone.outcomes).containsExactly("a EXPIRED [u]");
  }

  @Test
  void readingsThatAreReportedAfterTheExpiryCountOneByOne() {
    zone.online("u", 7200)
        .online("v", 7200)
        .send(
            new Input.TaskPublished(
                zone.now, readings(0, 2).on(TaskSpec.of(A).withDeadline(at(400)))));
    zone.until(2000).news();

    assertThat(zone.complete("u", "a").complete("u", "a").complete("v", "a").news()).isEmpty();
    assertThat(zone.outcomes)
        .containsExactly("a EXPIRED []", "a EXPIRED [u]", "a COMPLETED [u, v]");
  }

  @Test
  void theReadingsOfATaskThatNoOneTakesAreExplainedInOneWriteAndExpireInOne() {
    zone.send(
        new Input.TaskPublished(
            zone.now, readings(0, 20).on(TaskSpec.of(A).withDeadline(at(400)))));
    long before = zone.store.writes;

    assertThat(zone.until(500).news()).containsExactly("100.001: a expires, NO_WORKER");
    // Each step stores the task, and the zone's head.
    assertThat(zone.store.writes - before).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 8", "3, 3, 8", "6, 2, 30", "6, 3, 30"})
  void underOverloadNearlyAllTheWorkGoesToTasksThatBecomeWhole(int workers, int asked, int tasks) {
    zone.reconfigure(zone.settings.withCompletion(Settings.Completion.ASSUMED));
    IntStream.range(0, workers).forEach(w -> zone.online("w" + w, 7200));
    for (int t = 0; t < tasks; t++) {
      zone.send(
          new Input.TaskPublished(
              zone.now,
              readings(0, asked)
                  .on(
                      TaskSpec.of(Task.of("t" + t, 300))
                          .withDeadline(at(1400))
                          .withNotBefore(at(100)))));
    }
    zone.until(3000);

    // Each worker has the time for four readings.
    assertThat(zone.outcomes)
        .filteredOn(outcome -> outcome.contains("COMPLETED"))
        .hasSize(4 * workers / asked);
    assertThat(zone.news())
        .filteredOn(line -> line.contains("expires"))
        .isNotEmpty()
        .allMatch(line -> line.endsWith("NO_CAPACITY"));
  }

  @Test
  void readingsThatAreBookedAheadSoonNeedNoMoreRounds() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Harness town = new Harness(zone.settings.withSpeedKmh(16.0).withSeed(seed).withEffort(0.2));
      int tasks = 2 + random.nextInt(10);
      IntStream.range(0, 2 + random.nextInt(3))
          .forEach(w -> town.online(Harness.worker("w" + w, 14_400, 0)));
      for (int t = 0; t < tasks; t++) {
        town.send(
            new Input.TaskPublished(
                town.now,
                readings(0, 2 + random.nextInt(2))
                    .on(
                        TaskSpec.of(Harness.task("t" + t, 600, 2 * random.nextDouble()))
                            .withDeadline(at(5000 + random.nextInt(3000)))
                            .withNotBefore(at(4000)))));
      }

      assertThat(town.until(3000).rounds.size()).as("seed %d", seed).isLessThanOrEqualTo(3 * tasks);
    }
  }

  @Test
  void tasksThatNoOneCanDoHoldBackNoOtherBesideATaskOfManyReadings() {
    IntStream.range(0, 1000).forEach(w -> zone.online("w" + w, 7200));
    zone.publish(A, readings(0, 20));
    IntStream.range(0, 600)
        .forEach(t -> zone.publish(Task.of("lidar" + t, 60).withSensors(Set.of("lidar"))));

    assertThat(zone.until(1).publish("plain", 60).until(5).news())
        .anyMatch(line -> line.startsWith("5: plain to"));
  }
}
