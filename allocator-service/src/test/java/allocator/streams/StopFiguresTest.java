package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A journal gives the figures of stops, replayed exactly or as a what-if. */
class StopFiguresTest {
  @Test
  void aJournalsSortieAndBreakAreCounted(@TempDir Path folder) throws IOException {
    SimulatedPartition kafka = new SimulatedPartition(folder);
    kafka.gateIsOpen = false;
    kafka.start(0, Settings.DEFAULT.withMode(Mode.ROUTES).withSpeedKmh(36.0));
    ShiftSpec drone =
        ShiftSpec.of(Worker.of("w", 300).at(new Place(45, 7), null))
            .withEnduranceSeconds(100)
            .withBreaks(List.of(new Break(30, kafka.now + 200_000, kafka.now + 260_000)));
    kafka.send("z", new Input.WorkerOnline(kafka.now, drone));
    kafka.send(
        "z", new Input.TaskPublished(kafka.now, Task.of("a", 20).at(new Place(45.002, 7)), null));
    for (int second = 0; second < 320; second += 10) {
      kafka.run(10_000);
    }
    kafka.commit();
    String journal =
        kafka.read(Topic.JOURNAL).stream().map(FlatJson::line).collect(Collectors.joining("\n"));

    for (List<String> kind :
        List.of(List.<String>of(), List.of("--solver=greedy"), List.of("--closed-loop"))) {
      JsonNode day = Cli.piping(journal, "replay", "-", "--format=json", kind).json();
      assertThat(List.of("tasks", "sorties", "breaksTaken", "sortiesOver", "breaksMissed"))
          .as(kind.toString())
          .map(name -> day.required(name).asInt())
          .containsExactly(1, 1, 1, 0, 0);
    }
  }
}
