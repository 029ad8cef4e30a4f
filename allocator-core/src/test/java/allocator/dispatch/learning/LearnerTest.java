package allocator.dispatch.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.event.TaskSpec;
import allocator.round.Task;
import allocator.schedule.Lognormal;
import allocator.schedule.Pace;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearnerTest {
  private static final TaskSpec PLAIN = TaskSpec.of(Task.of("t", 600));
  private static final TaskSpec LIDAR = PLAIN.withSensors(Set.of("lidar"));
  private static final long HOUR = 3_600_000;

  private final Map<Lesson.Topic, Lesson> lessons = new HashMap<>();
  private final Random random = new Random(1);

  private void learn(Sample sample) {
    Learner.learn(sample, lessons::get, 0).forEach(lesson -> lessons.put(lesson.topic(), lesson));
  }

  private void learn(TaskSpec task, String worker, int hour, double work, double way) {
    learn(new Sample(task, worker, hour * HOUR, 300, 300 * way, 600 * work));
  }

  private void learnUsual(int samples, double factor, double spread) {
    for (int i = 0; i < samples; i++) {
      learn(PLAIN, "w" + i % 10, 0, draw(factor, spread), 1);
    }
  }

  private double draw(double mean, double spread) {
    return new Lognormal(mean, mean * spread).at(random.nextGaussian());
  }

  private Forecast at(int hour) {
    return new Forecast(0.9, lessons::get, hour);
  }

  @Test
  void withNoSampleItExpectsTheStatedTimeWithABroadSpread() {
    assertThat(at(0).work(PLAIN, "w").factor()).isEqualTo(1);
    assertThat(at(0).work(PLAIN, "w").spread()).isGreaterThan(0.35);
    assertThat(at(0).of("w").way().factor()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"1, 0.05", "0.6, 0.3", "1.3, 0.4", "2.5, 0.2", "1, 0.9"})
  void itFindsTheMeanAndTheSpread(double factor, double spread) {
    learnUsual(600, factor, spread);

    assertThat(at(0).work().factor()).isCloseTo(factor, within(factor * (0.02 + spread / 7)));
    assertThat(at(0).work().spread()).isCloseTo(spread, within(0.02 + spread / 5));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 100})
  void oneReportThatComesHoursLateDoesNotBendIt(int samplesBefore) {
    learnUsual(samplesBefore, 1, 0.2);
    Pace before = at(0).work(PLAIN, "w1");

    learn(PLAIN, "w1", 0, 20, 1);

    assertThat(at(0).work(PLAIN, "w1")).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"2, 0.01", "1.5, 0.2", "0.5, 0.2", "5, 0.2"})
  void itFollowsALastingChangeWithinFortyTasks(double factor, double spread) {
    learnUsual(1000, 1, spread);

    learnUsual(40, factor, spread);

    assertThat(at(0).work(PLAIN, "w1").factor()).isCloseTo(factor, within(0.15 * factor));
  }

  @Test
  void aWorkerASetOfSensorsAndAnHourEachGetTheirOwnPace() {
    for (int i = 0; i < 2400; i++) {
      boolean lidar = random.nextInt(4) == 0;
      int worker = random.nextInt(10);
      int hour = random.nextInt(6);
      learn(
          lidar ? LIDAR : PLAIN,
          "w" + worker,
          hour,
          draw((lidar ? 2 : 1) * (worker == 0 ? 1.5 : 1), 0.2),
          draw(hour == 5 ? 1.4 : 1, 0.2));
    }

    assertThat(at(0).work(PLAIN, "w1").factor()).isCloseTo(1, within(0.1));
    assertThat(at(0).work(LIDAR, "w1").factor()).isCloseTo(2, within(0.2));
    assertThat(at(0).work(PLAIN, "w0").factor()).isCloseTo(1.5, within(0.15));
    assertThat(at(0).of("w1").way().factor()).isCloseTo(1, within(0.1));
    assertThat(at(5).of("w1").way().factor()).isCloseTo(1.4, within(0.14));
  }

  @Test
  void fewSamplesOfAWorkerFallBackOnTheZone() {
    learnUsual(300, 1.3, 0.4);

    learn(PLAIN, "new", 0, 2.6, 1);

    assertThat(at(0).work(PLAIN, "new").factor())
        .isBetween(at(0).work(PLAIN, "stranger").factor(), 1.6);
  }

  @Test
  void totalsAloneTellTheWayFromTheWorkWhereTheirSharesVary() {
    for (int i = 0; i < 1000; i++) {
      int way = 60 + random.nextInt(1200);
      learn(
          new Sample(
              PLAIN, "w" + i % 10, 0, way, null, way * draw(1.6, 0.2) + 600 * draw(0.9, 0.2)));
    }

    List<String> workers = IntStream.range(0, 10).mapToObj(i -> "w" + i).toList();
    assertThat(
            workers.stream()
                .collect(Collectors.averagingDouble(id -> at(0).work(PLAIN, id).factor())))
        .isCloseTo(0.9, within(0.15));
    assertThat(
            workers.stream().collect(Collectors.averagingDouble(id -> at(0).of(id).way().factor())))
        .isCloseTo(1.6, within(0.2));
  }

  @Test
  void longNamesStayShortAndApart() {
    Lesson.Topic one = Lesson.Topic.ofWorker("\ud83d\ude90".repeat(200) + "1");

    assertThat(one)
        .isNotEqualTo(Lesson.Topic.ofWorker("\ud83d\ude90".repeat(200) + "2"))
        .isEqualTo(Lesson.Topic.parse(one.id()));
    assertThat(one.id().getBytes(StandardCharsets.UTF_8)).hasSizeLessThan(200);
  }
}
