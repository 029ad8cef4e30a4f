package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An assignment tells its worker the task's deadline, earliest start and priority. */
class AssignedTermsTest {
  private static final List<String> TERMS = List.of("deadline", "notBefore", "priority");
  private static final TaskSpec URGENT =
      TaskSpec.of(Task.of("urgent", 600).withPriority(7))
          .withNotBefore(SimulatedPartition.START + 1_000)
          .withDeadline(SimulatedPartition.START + 3_600_000);

  private SimulatedPartition kafka;

  @BeforeEach
  void assignAnUrgentAndAPlainTask(@TempDir Path folder) throws IOException {
    kafka = new SimulatedPartition(folder);
    kafka.gateIsOpen = false;
    kafka.start(0, Settings.DEFAULT);
    kafka.send("z", new Input.WorkerOnline(kafka.now, Worker.of("w", 7200)));
    kafka.send("z", new Input.TaskPublished(kafka.now, Task.of("plain", 60), null));
    publish(URGENT);
  }

  private void publish(TaskSpec task) {
    kafka.send("z", new Input.TaskPublished(kafka.now, task));
    kafka.run(10_000);
    kafka.commit();
  }

  @Test
  void theyAreTheTasksOwnAndJsonLeavesOutWhatIsUnset() {
    assertThat(kafka.read(Topic.ASSIGNMENTS))
        .extracting(each -> each.retain(TERMS).toString())
        .containsExactlyInAnyOrder(
            "{}",
            "{\"deadline\":\"2026-03-02T01:00:00Z\",\"notBefore\":\"2026-03-02T00:00:01Z\",\"priority\":7}");
  }

  @Test
  void anEditOfThemThatKeepsTheAssignmentRevokesNothing() {
    publish(
        URGENT
            .withRevision(1)
            .withPriority(2)
            .withNotBefore(null)
            .withDeadline(kafka.now + 1_800_000));

    assertThat(kafka.read(Topic.ASSIGNMENTS)).hasSize(2);
  }

  @Test
  void aJournalWhoseSchemaLacksThemReplaysExactly() {
    List<ObjectNode> journal = kafka.read(Topic.JOURNAL);
    journal.forEach(
        entry ->
            entry
                .findValues("decision")
                .forEach(decision -> ((ObjectNode) decision.get("event")).remove(TERMS)));

    Cli replay =
        Cli.piping(
            journal.stream().map(FlatJson::line).collect(Collectors.joining("\n")),
            "replay",
            "-",
            "--format",
            "jsonl");

    assertThat(replay.ok().lines())
        .containsExactlyElementsOf(
            kafka.read(Topic.ASSIGNMENTS).stream().map(FlatJson::line).toList());
  }
}
