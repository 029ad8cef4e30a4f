package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.cli.Cli;
import allocator.dispatch.event.Input;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.recovery.Bookmark;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a zone learns is stored and journalled like the rest of it. Each task takes twice its stated
 * time.
 */
class LearningZoneTest {
  private static final Settings SETTINGS =
      Settings.DEFAULT
          .withMode(Mode.ROUTES)
          .withCompletion(Settings.Completion.REPORTED)
          .withOnTime(0.9);

  private SimulatedPartition kafka;
  private int tasks;

  @BeforeEach
  void makeThePartition(@TempDir Path folder) {
    kafka = new SimulatedPartition(folder);
  }

  private void start() throws IOException {
    kafka.start(0, SETTINGS);
    kafka.send("z", new Input.WorkerOnline(kafka.now, Worker.of("w", 86_400)));
  }

  /** Returns the seconds that the last of them was expected to take. */
  private long work(int count) {
    Duration expected = Duration.ZERO;
    for (int i = 0; i < count; i++) {
      kafka.send(
          "z", new Input.TaskPublished(kafka.now, Task.of("t" + ++tasks, 20), kafka.now + 100_000));
      kafka.run(45_000);
      kafka.send(
          "z", new Input.TaskCompleted(kafka.now, "w", "t" + tasks, null, kafka.now - 40_000));
      kafka.run(5_000);
      kafka.commit();
      List<ObjectNode> decisions = kafka.read(Topic.ASSIGNMENTS);
      ObjectNode last = decisions.get(decisions.size() - 1);
      expected =
          Duration.between(
              Instant.parse(last.get("start").asText()), Instant.parse(last.get("end").asText()));
    }
    return expected.toSeconds();
  }

  private String journal() {
    return kafka.read(Topic.JOURNAL).stream().map(FlatJson::line).collect(Collectors.joining("\n"));
  }

  private List<String> decisions() {
    return kafka.read(Topic.ASSIGNMENTS).stream().map(FlatJson::line).toList();
  }

  @Test
  void itSurvivesAKillAndAMoveAndItsJournalReplaysFromAnyCheckpoint() throws IOException {
    start();
    assertThat(work(25)).isBetween(37L, 42L);

    kafka.kill();
    kafka.start(0, SETTINGS);
    assertThat(work(1)).isBetween(37L, 42L);
    kafka.stop();
    kafka.start(1, SETTINGS);
    assertThat(work(5)).isBetween(37L, 42L);

    assertThat(Cli.piping(journal(), "replay", "-", "--format", "jsonl").ok().lines())
        .isEqualTo(decisions());
    String ofAnotherEngine = journal().replaceAll("\"engineVersion\":\\d+", "\"engineVersion\":77");
    assertThat(Cli.piping(ofAnotherEngine, "replay", "-", "--format", "jsonl").ok().lines())
        .isEqualTo(decisions());
    String cut = journal().substring(journal().indexOf('\n', journal().length() / 2));
    assertThat(decisions())
        .endsWith(
            Cli.piping(cut, "replay", "-", "--format", "jsonl")
                .ok()
                .lines()
                .toArray(String[]::new));
  }

  @Test
  void itWaitsForTheFormatGate() throws IOException {
    kafka.gateIsOpen = false;
    start();
    assertThat(work(5)).isEqualTo(20);
    assertThat(kafka.liveKeys())
        .noneMatch(key -> !key.equals(Bookmark.KEY) && ZoneKeys.kindOf(key) == ZoneKeys.LESSON);
    assertThat(journal()).doesNotContain("onTime", "underway");

    kafka.openGate();

    assertThat(work(10)).isGreaterThan(30);
    assertThat(Cli.piping(journal(), "replay", "-", "--format", "jsonl").ok().lines())
        .isEqualTo(decisions());
  }

  @Test
  void aWhatIfOfItsJournalTakesTheTimesThatWereSeen() throws IOException {
    start();
    work(10);

    Cli whatIf = Cli.piping(journal(), "replay", "-", "--solver", "greedy", "--format", "json");

    assertThat(whatIf.err()).contains("the times that were seen");
    assertThat(TestCluster.brief(List.of(whatIf.json()), "onTime", "seenOnTime"))
        .containsExactly("10 10");
    assertThat(whatIf.json().get("meanEfficiency").asDouble() * 86_400).isCloseTo(400, within(5.0));
  }
}
