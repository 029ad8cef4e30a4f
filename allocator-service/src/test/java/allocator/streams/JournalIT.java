package allocator.streams;

import static allocator.streams.TestCluster.awaitRecords;
import static allocator.streams.TestCluster.flags;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import allocator.dispatch.Zone;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.releases.Fixtures;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.clients.Publisher;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One run on a real broker, with several zones and a restart under other settings, then its
 * replays.
 */
class JournalIT {
  private static final Cluster CLUSTER = TestCluster.fresh();
  private static List<String> live;
  private static List<String> journal;

  @BeforeAll
  static void runAFleetWithARestartInTheMiddle() {
    Path state = TestCluster.folder("state");
    Random random = new Random(1);
    for (int half = 0; half < 2; half++) {
      Settings settings =
          TestCluster.QUICK
              .withSeed(half)
              .withEffort(1)
              .withHorizon(half == 0 ? null : Duration.ofSeconds(3));
      try (DispatchService unused =
              TestCluster.start(
                  new ServiceOptions(
                      CLUSTER, settings, state, "one", 2, 0, Duration.ofSeconds(1), null, false));
          Publisher publisher = new Publisher(CLUSTER)) {
        for (int step = 100 * half; step < 100 * (half + 1); step++) {
          for (String zone : List.of("north", "south", "Zoë")) {
            publisher.sendAll(List.of(new ZoneInput(zone, event(random, step))));
          }
          LockSupport.parkNanos(15_000_000);
        }
        TestCluster.publish(
            CLUSTER, "{'type':'TaskCompleted','zone':'north','workerId':'end','taskId':'end'}");
        awaitRecords(CLUSTER, Topic.REJECTED, half + 1);
      }
    }
    live = tail("assignments");
    journal = tail("journal");
    assertThat(live).hasSizeGreaterThan(50);
  }

  private static Input event(Random random, int step) {
    long now = System.currentTimeMillis();
    String worker = "w" + random.nextInt(6);
    // Repeats and late cancels make the zone look up tasks that have ended.
    int task = random.nextInt(4) == 0 ? random.nextInt(step + 1) : step;
    return switch (random.nextInt(10)) {
      case 0, 1 -> new Input.WorkerOnline(now, Worker.of(worker, 3 + random.nextInt(20)));
      case 2 -> new Input.PossibilityReported(now, worker, random.nextDouble());
      case 3 -> new Input.WorkerOffline(now, worker);
      case 4 -> new Input.TaskCancelled(now, "t" + random.nextInt(step + 5));
      default -> new Input.TaskPublished(now, Task.of("t" + task, 1 + task % 5), null);
    };
  }

  private static List<String> tail(String topic) {
    return Cli.run(
            "tail",
            topic,
            "--from-beginning",
            "--until-idle",
            "100ms",
            "--format",
            "jsonl",
            flags(CLUSTER))
        .ok()
        .lines()
        .toList();
  }

  private static Cli replay(List<String> entries, Object... options) {
    return Cli.piping(
        String.join("\n", entries), "replay", "-", "--format", "jsonl", List.of(options));
  }

  private static List<String> of(String zone, Stream<String> lines) {
    return lines.filter(line -> Cli.parse(line).get("zone").asText().equals(zone)).toList();
  }

  private static Instant time(String line) {
    return Instant.parse(Cli.parse(line).get("time").asText());
  }

  @ParameterizedTest
  @ValueSource(strings = {"north", "south", "Zoë"})
  void theJournalReplaysToTheSameBytes(String zone) {
    assertThat(of(zone, replay(journal).ok().lines())).isEqualTo(of(zone, live.stream()));
  }

  @Test
  void aJournalWhoseHeadWasDeletedReplaysFromItsFirstWholeCheckpoint() {
    List<String> north = of("north", journal.stream());
    List<Integer> checkpoints =
        IntStream.range(0, north.size())
            .filter(i -> north.get(i).contains("CheckpointStarted"))
            .boxed()
            .toList();
    assertThat(checkpoints).hasSizeGreaterThan(2);

    for (int checkpoint : checkpoints.subList(0, checkpoints.size() - 2)) {
      Cli replay = replay(north.subList(checkpoint + 1, north.size()));

      assertThat(replay.err()).contains("Skipped");
      assertThat(of("north", live.stream())).endsWith(replay.ok().lines().toArray(String[]::new));
    }
  }

  @Test
  void aJournalOfAnotherEngineVersionReplaysFromItsRecordedPlans() {
    // Its solver would choose otherwise today, so only the recorded plans can give the same bytes.
    List<String> otherSolver =
        journal.stream()
            .map(line -> line.replace("\"solver\":\"whale\"", "\"solver\":\"random\""))
            .toList();
    Cli replay =
        replay(
            otherSolver.stream()
                .map(line -> line.replaceAll("\"engineVersion\":\\d+", "\"engineVersion\":0"))
                .toList());

    assertThat(of("south", replay.ok().lines())).isEqualTo(of("south", live.stream()));
    assertThat(replay.err()).contains("recorded plans");
    assertThat(replay(otherSolver).err()).contains("solved again, differs from the record");
  }

  @Test
  void anotherEnginesJournalGivesItsDecisionsAndFiguresWhateverTodaysRulesWouldDo() {
    List<String> otherRules =
        journal.stream()
            .map(line -> line.replaceAll("\"engineVersion\":\\d+", "\"engineVersion\":77"))
            .map(line -> line.replace("\"completion\":\"assumed\"", "\"completion\":\"reported\""))
            .map(line -> line.replaceAll("\"windowMillis\":\\d+", "\"windowMillis\":60000"))
            .toList();

    assertThat(Fixtures.byZone(replay(otherRules).ok().lines().toList()))
        .isEqualTo(Fixtures.byZone(live));
    assertThat(figures(otherRules)).isEqualTo(figures(journal));
  }

  private static JsonNode figures(List<String> entries) {
    return ((ObjectNode)
            Cli.piping(String.join("\n", entries), "replay", "-", "--format", "json").json())
        .remove(List.of("meanSolveMillis", "maxSolveMillis"));
  }

  @ParameterizedTest
  @ValueSource(ints = {Zone.ENGINE_VERSION, 77})
  void aJournalThatLacksAStepFails(int engine) {
    List<String> gapped = new ArrayList<>(of("north", journal.stream()));
    gapped.remove(
        gapped.stream().filter(line -> line.contains("TaskAssigned")).findFirst().orElseThrow());
    gapped.replaceAll(
        line -> line.replaceAll("\"engineVersion\":\\d+", "\"engineVersion\":" + engine));

    assertCannotBeExact(replay(gapped), "has a gap");
  }

  @Test
  void aJournalOfALaterFormatOrWithoutItsRecordsFails() {
    assertCannotBeExact(
        replay(
            journal.stream()
                .map(line -> line.replaceAll("\"format\":\\d+", "\"format\":99"))
                .toList()),
        "format 99");
    assertCannotBeExact(
        replay(
            journal.stream()
                .map(line -> ((ObjectNode) Cli.parse(line)).without("step").toString())
                .toList()),
        "allocator schema journal --register");
  }

  private static void assertCannotBeExact(Cli replay, String why) {
    assertThat(replay.err()).contains("cannot be exact", why);
    assertThat(replay.status()).isEqualTo(1);
  }

  @Test
  void aZoneAndASpanOfTimeAreReadStraightFromTheCluster() {
    List<String> south = of("south", live.stream());
    Instant from = time(south.get(south.size() / 2));
    Instant to = time(south.get(south.size() - 2));

    String replayed =
        Cli.run(
                "replay",
                "--zone",
                "south",
                "--from",
                from,
                "--to",
                to,
                "--format",
                "jsonl",
                flags(CLUSTER))
            .ok();

    assertThat(replayed.lines())
        .isNotEmpty()
        .isEqualTo(
            south.stream()
                .filter(line -> !time(line).isBefore(from) && time(line).isBefore(to))
                .toList());
  }

  @Test
  void aChangedOptionMakesItAWhatIfThatSaysWhatItLeftOut() {
    Cli whatIf =
        Cli.piping(
            String.join("\n", journal), "replay", "-", "--format", "json", "--solver", "greedy");

    assertThat(whatIf.json().get("stillWaiting").asInt()).isZero();
    assertThat(whatIf.err()).contains("what-if", "left out 2 completions, declines and positions");
    assertThat(
            Cli.piping(
                    String.join("\n", journal),
                    "compare",
                    "-",
                    "--confidence",
                    "0.1,0.9",
                    "--format",
                    "json")
                .json())
        .hasSize(2);
  }
}
