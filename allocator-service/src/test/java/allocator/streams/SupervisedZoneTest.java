package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.dispatch.event.Input;
import allocator.dispatch.settings.Settings;
import allocator.releases.Fixtures;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ThreadUtils;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A zone in the north fails, beside one in the south that must not notice. */
class SupervisedZoneTest {
  private static final Place NORTH = new Place(20, 0);
  private static final Place SOUTH = new Place(0, 0);

  private final FaultyTravel travel = new FaultyTravel();
  private final Settings settings =
      travel.in(Settings.DEFAULT).withCompletion(Settings.Completion.REPORTED);
  private SimulatedPartition kafka;

  @BeforeEach
  void makeThePartition(@TempDir Path folder) {
    kafka = new SimulatedPartition(folder);
  }

  private void startWithAWorkerInEach() throws IOException {
    kafka.start(0, settings);
    kafka.send("north", new Input.WorkerOnline(kafka.now, Worker.of("n", 9000).at(NORTH, null)));
    kafka.send("south", new Input.WorkerOnline(kafka.now, Worker.of("s", 9000).at(SOUTH, null)));
    run(1);
  }

  private void publish(String zone, String id) {
    kafka.send(
        zone,
        new Input.TaskPublished(
            kafka.now, Task.of(id, 5).at(zone.equals("north") ? NORTH : SOUTH), null));
  }

  private void run(int seconds) {
    kafka.run(1000L * seconds);
    kafka.commit();
  }

  private List<String> brief(Topic topic, String field) {
    return kafka.read(topic).stream().map(each -> each.get(field).asText()).toList();
  }

  private void setTheNorthAside() throws IOException {
    startWithAWorkerInEach();
    travel.fail();
    publish("north", "first");
    publish("south", "beside");
    run(10);
  }

  @Test
  void aRoundThatThrowsSetsItsZoneAsideWithItsInputsUntilItIsReleased() throws IOException {
    setTheNorthAside();
    publish("north", "kept");
    kafka.send("north", new Input.TaskCancelled(kafka.now, "first"));
    travel.mend();
    run(10);
    kafka.abort();
    run(10);

    assertThat(brief(Topic.ASSIGNMENTS, "taskId")).containsExactly("beside");
    assertThat(kafka.totals("north").setAside().cause()).contains("the map is torn");
    assertThat(kafka.totals("north").keptInputs()).isEqualTo(2);

    assertThat(List.of(kafka.release("north"), kafka.release("north"), kafka.release("south")))
        .containsExactly(true, false, false);
    run(10);
    assertThat(brief(Topic.ASSIGNMENTS, "taskId")).containsExactly("beside", "kept");
    assertThat(kafka.read(Topic.REJECTED)).isEmpty();
  }

  @Test
  void anInputThatThrowsHalfWayIsRejectedAndLeavesNoTrace() throws IOException {
    startWithAWorkerInEach();
    kafka.send(
        "north",
        new Input.WorkerOnline(
            kafka.now, Worker.of("n", 9000).at(NORTH, null).withEndPlace(NORTH)));
    publish("north", "a");
    run(7);
    // The task has ended by the time that the way home is measured.
    travel.fail();
    kafka.send("north", new Input.TaskCompleted(kafka.now, "n", "a"));
    run(1);

    assertThat(brief(Topic.REJECTED, "reason"))
        .singleElement()
        .asString()
        .contains("changed nothing", "the map is torn");
    assertThat(kafka.read(Topic.OUTCOMES)).isEmpty();
    assertThat(kafka.totals("north"))
        .matches(zone -> zone.assigned() == 1 && zone.setAside() == null);

    travel.mend();
    kafka.send("north", new Input.TaskCompleted(kafka.now, "n", "a"));
    run(1);
    assertThat(brief(Topic.OUTCOMES, "status")).containsExactly("COMPLETED");
  }

  @Test
  void aSolverThatNeverReturnsIsLeftBehind() throws IOException {
    kafka.config = Map.of("transaction.timeout.ms", "300");
    startWithAWorkerInEach();
    travel.fault =
        () -> {
          while (Thread.currentThread().getName().startsWith("solver")
              && !Thread.currentThread().isInterrupted()) {
            Thread.onSpinWait();
          }
        };
    publish("north", "first");
    publish("south", "beside");
    run(10);

    assertThat(kafka.totals("north").setAside().cause()).contains("still running after");
    assertThat(brief(Topic.ASSIGNMENTS, "taskId")).containsExactly("beside");
  }

  @Test
  void aRoundThatKeepsOutlastingItsTransactionIsSetAside() throws IOException {
    kafka.config = Map.of("transaction.timeout.ms", "600");
    startWithAWorkerInEach();
    publish("north", "first");
    run(1);
    for (int tries = 0; tries < 3; tries++) {
      assertThat(kafka.totals("north").setAside()).isNull();
      travel.fault =
          () -> {
            travel.mend();
            ThreadUtils.sleepQuietly(Duration.ofMillis(400));
          };
      kafka.run(10_000);
      kafka.abort();
    }

    assertThat(kafka.totals("north").setAside().cause()).contains("transaction.timeout.ms");
  }

  @Test
  void kafkasOwnErrorsSetNoZoneAside() throws IOException {
    startWithAWorkerInEach();
    travel.fault =
        () -> {
          throw new KafkaException("fenced");
        };
    publish("north", "first");

    assertThatThrownBy(() -> run(10)).isInstanceOf(KafkaException.class);
    travel.mend();
    kafka.abort();
    run(10);
    assertThat(brief(Topic.ASSIGNMENTS, "taskId")).containsExactly("first");
  }

  @Test
  void pastItsLimitItRejectsWithTheCauseAndARestartAppliesAllThatItKept() throws IOException {
    setTheNorthAside();
    for (int i = 0; i < KeptInputs.MOST - 1; i++) {
      kafka.send("north", new Input.WorkerStatus(0, "n", null, null));
    }
    publish("north", "last");
    publish("north", "too-many");
    run(1);
    assertThat(brief(Topic.REJECTED, "reason"))
        .singleElement()
        .asString()
        .contains("the map is torn", "100000 inputs");

    travel.mend();
    kafka.stop();
    kafka.start(0, settings);
    for (int seconds = 0; seconds < 600 && kafka.totals("north").assigned() == 0; seconds++) {
      kafka.run(1_000);
    }
    assertThat(kafka.totals("north"))
        .matches(
            zone ->
                zone.keptInputs() == 0
                    && zone.assigned() + zone.waiting() == 2
                    && zone.assigned() > 0);
  }

  @Test
  void untilTheGateOpensItKeepsNothingThatWouldStopAnEarlierRelease() throws IOException {
    kafka.gateIsOpen = false;
    setTheNorthAside();
    publish("north", "refused");
    run(1);
    assertThat(brief(Topic.REJECTED, "reason"))
        .singleElement()
        .asString()
        .contains("an earlier release");
    assertThat(kafka.liveKeys()).noneMatch(key -> ZoneKeys.kindOf(key) == ZoneKeys.KEPT);

    kafka.openGate();
    publish("north", "kept");
    run(2);
    assertThat(kafka.totals("north").keptInputs()).isOne();
    assertThat(kafka.read(Topic.JOURNAL))
        .filteredOn(entry -> entry.at("/settings/openFormat").asInt() == Formats.CURRENT)
        .extracting(entry -> entry.get("type").asText())
        .containsExactly("SettingsChanged");

    // It never closes, though the next process finds an earlier release in the group.
    kafka.stop();
    kafka.start(1, settings);
    publish("north", "kept too");
    run(20);
    assertThat(kafka.read(Topic.REJECTED)).hasSize(1);
  }

  @Test
  void aZoneThatRelease2LeftSpinningHeals() throws IOException {
    for (String line : Files.readAllLines(Fixtures.RELEASE_2.resolve("spinning.hex"))) {
      String[] entry = line.split(" ", -1);
      kafka.inherit(HexFormat.of().parseHex(entry[0]), HexFormat.of().parseHex(entry[1]));
    }
    kafka.now = Instant.parse("2026-12-25T19:50:00Z").toEpochMilli();
    kafka.start(0, Settings.DEFAULT.withWindow(Duration.ofSeconds(20)));
    run(300);

    assertThat(kafka.totals("harbour").setAside()).isNull();
    assertThat(kafka.read(Topic.JOURNAL)).hasSizeLessThan(10);

    kafka.send("harbour", new Input.WorkerOnline(kafka.now, Worker.of("w", 3600)));
    run(400);
    assertThat(brief(Topic.ASSIGNMENTS, "taskId")).containsExactly("booked");
  }
}
