package allocator.releases;

import static allocator.releases.Fixtures.byZone;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OldJournalsTest {
  @ParameterizedTest
  @ValueSource(strings = {"broker-assumed", "broker-reported", "days-assumed", "days-reported"})
  void aLongBusyRunOfTheFirstReleaseReplaysToItsOwnBytes(String run) {
    Cli replay = Cli.run("replay", Fixtures.journalOf(run), "--format", "jsonl");

    assertThat(byZone(replay.ok().lines().toList())).isEqualTo(byZone(Fixtures.decisionsOf(run)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"RoundPlanned", "TaskPublished", "WorkerOnline"})
  void aJournalOfTheFirstReleaseThatLacksAnEntryFails(String type) {
    List<String> gapped =
        new ArrayList<>(Fixtures.lines(Fixtures.journalOf("days-reported")).subList(0, 500));
    gapped.remove(gapped.stream().filter(line -> line.contains(type)).findFirst().orElseThrow());

    Cli replay = Cli.piping(String.join("\n", gapped), "replay", "-");

    replay.fails(1, "cannot be exact", "has a gap");
  }

  @ParameterizedTest
  @ValueSource(strings = {"broker-assumed", "broker-reported", "broker-roads", "data-folder"})
  void aBusyRunOfRelease2ReplaysToItsOwnBytes(String run) {
    Path runs = Fixtures.RELEASE_2.resolve("runs");
    Cli replay = Cli.run("replay", runs.resolve(run + ".journal.jsonl.gz"), "--format", "jsonl");

    assertThat(byZone(replay.ok().lines().toList()))
        .isEqualTo(byZone(Fixtures.lines(runs.resolve(run + ".assignments.jsonl.gz"))));
  }
}
