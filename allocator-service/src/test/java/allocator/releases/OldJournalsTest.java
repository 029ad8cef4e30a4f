package allocator.releases;

import static allocator.releases.Fixtures.byZone;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OldJournalsTest {
  @ParameterizedTest
  @ValueSource(strings = {"broker-assumed", "broker-reported", "days-assumed", "days-reported"})
  void aLongBusyRunOfTheFirstReleaseReplaysToItsOwnBytes(String run) {
    Cli replay = Cli.run("replay", Fixtures.journalOf(run), "--format", "jsonl");

    assertThat(byZone(replay.ok().lines().toList())).isEqualTo(byZone(Fixtures.decisionsOf(run)));
  }
}
