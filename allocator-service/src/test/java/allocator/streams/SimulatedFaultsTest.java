package allocator.streams;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.cli.Cli;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.releases.Fixtures;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.recovery.Bookmark;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Seeded lives of the Streams driver, with kills, aborts, restarts under other settings, old data
 * folders, lost offsets, and exceptions in the middle of a step. {@code -Dlives=1000} plays more.
 */
class SimulatedFaultsTest {
  private static final int LIVES = Integer.getInteger("lives", 16);
  private static final List<String> ZONES = List.of("calm", "north");

  @TempDir Path folder;

  @Test
  void noInputIsLostOrAppliedTwiceAndNoZoneStopsAnother() throws IOException {
    int oldFolders = 0;
    int setAside = 0;
    int rejected = 0;
    for (int seed = 1; seed <= LIVES; seed++) {
      Life life = new Life(seed, folder.resolve("life-" + seed));
      life.play();
      life.check();
      oldFolders += life.kafka.oldFoldersMet;
      setAside += life.timesSetAside;
      rejected += life.failedInputs().size();
    }
    assertThat(List.of(oldFolders, setAside, rejected)).allMatch(count -> count >= LIVES / 4);
  }

  @Test
  void theChecksNoticeAnOldFolderThatIsTrusted() {
    assertThatThrownBy(
            () -> {
              for (int seed = 1; seed <= LIVES; seed++) {
                Life life = new Life(seed, folder.resolve("life-" + seed));
                life.kafka.dropsOldFolders = false;
                life.play();
                life.check();
              }
            })
        .isInstanceOf(AssertionError.class);
  }

  private static final class Life {
    final SimulatedPartition kafka;
    int timesSetAside;

    private final int seed;
    private final Random random;
    private final FaultyTravel travel = new FaultyTravel();
    private final Set<String> published = new HashSet<>();
    private int sent;

    Life(int seed, Path folder) {
      this.seed = seed;
      random = new Random(seed);
      kafka = new SimulatedPartition(folder);
    }

    void play() throws IOException {
      kafka.start(0, settings());
      for (int step = 0; step < 250; step++) {
        send(ZONES.get(random.nextInt(2)), step);
        kafka.run(random.nextInt(random.nextInt(25) == 0 ? 200_000 : 6_000));
        assertThat(isSetAside("calm")).as("seed %d: the calm zone is set aside", seed).isFalse();
        harm();
      }
      travel.mend();
      kafka.stop();
      kafka.start(0, settings());
      kafka.run(2_400_000);
      kafka.commit();
    }

    private void harm() throws IOException {
      switch (random.nextInt(60)) {
        case 0, 1 -> kafka.abort();
        case 2 -> {
          kafka.kill();
          kafka.start(random.nextInt(3), settings());
        }
        case 3, 4, 5 -> {
          kafka.stop();
          kafka.now += random.nextInt(30_000);
          if (random.nextBoolean()) {
            kafka.loseOffset();
          }
          kafka.start(random.nextInt(3), settings());
        }
        case 6, 7, 8 -> {
          // The nth way fails, so that a step ends at any point.
          AtomicInteger left = new AtomicInteger(random.nextInt(12));
          travel.fault =
              () -> {
                if (left.getAndDecrement() == 0) {
                  throw new IllegalStateException("the map is torn");
                }
              };
        }
        case 9 -> travel.fail();
        case 10, 11, 12, 13, 14, 15 -> {
          travel.mend();
          timesSetAside += kafka.release("north") ? 1 : 0;
        }
        default -> {
          if (random.nextInt(3) > 0) {
            kafka.commit();
          }
        }
      }
    }

    private Settings settings() {
      Settings fill =
          Settings.DEFAULT
              .withEffort(0.02)
              .withWindow(Duration.ofSeconds(random.nextBoolean() ? 2 : 20))
              .withCompletion(
                  random.nextBoolean() ? Settings.Completion.ASSUMED : Settings.Completion.REPORTED)
              .withCompletionGrace(Duration.ofSeconds(30))
              .withTaskTtl(Duration.ofMinutes(4))
              .withRetention(Duration.ofMinutes(3));
      return switch (random.nextInt(5)) {
        case 0 -> fill;
        case 1 -> fill.withMode(Mode.ROUTES).withSpeedKmh(36.0);
        default -> travel.in(fill);
      };
    }

    private void send(String zone, int step) {
      long now = kafka.now;
      String worker = "w" + random.nextInt(4);
      Place place = new Place((zone.equals("north") ? 20 : 0) + random.nextDouble() / 300, 0);
      List<ObjectNode> assigned =
          kafka.read(Topic.ASSIGNMENTS).stream()
              .filter(each -> each.has("start") && each.get("zone").asText().equals(zone))
              .toList();
      int kind = random.nextInt(assigned.isEmpty() ? 7 : 10);
      Input input;
      if (kind < 4) {
        published.add("t" + step);
        input =
            new Input.TaskPublished(
                now,
                TaskSpec.of(Task.of("t" + step, 5 + random.nextInt(40)).at(place))
                    .withNotBefore(random.nextInt(4) == 0 ? now + 90_000 : null)
                    .withReadings(random.nextInt(5) == 0 ? 2 : 1));
      } else if (kind < 6) {
        input =
            new Input.WorkerOnline(
                now,
                Worker.of(worker, 60 + random.nextInt(300)).at(place, null).withEndPlace(place));
      } else if (kind == 6) {
        input = new Input.WorkerStatus(now, worker, place, null);
      } else {
        ObjectNode recent = assigned.get(Math.max(0, assigned.size() - 1 - random.nextInt(3)));
        input =
            new Input.TaskCompleted(
                now, recent.get("workerId").asText(), recent.get("taskId").asText());
      }
      kafka.send(zone, input);
      sent++;
    }

    void check() {
      List<ObjectNode> journal = kafka.read(Topic.JOURNAL);
      List<ObjectNode> applied =
          journal.stream()
              .filter(entry -> entry.has("input") || entry.at("/status/input").isObject())
              .filter(entry -> !entry.at("/step/unapplied").asBoolean())
              .toList();
      assertThat(applied.size() + failedInputs().size())
          .as("seed %d: inputs taken", seed)
          .isEqualTo(sent);
      assertThat(journal.size()).as("seed %d: a zone spins", seed).isLessThan(20 * sent);

      Set<String> accepted =
          applied.stream()
              .filter(entry -> entry.at("/input/type").asText().equals("TaskPublished"))
              .map(entry -> entry.at("/input/taskId").asText())
              .collect(toSet());
      assertThat(published.size() - accepted.size()).isLessThanOrEqualTo(failedInputs().size());
      assertThat(ids(kafka.read(Topic.OUTCOMES).stream()))
          .as("seed %d: tasks that ended", seed)
          .containsAll(accepted)
          .isSubsetOf(accepted);
      assertThat(
              ids(
                  kafka.read(Topic.OUTCOMES).stream()
                      .filter(each -> each.get("status").asText().equals("COMPLETED"))))
          .as("seed %d: completed twice", seed)
          .doesNotHaveDuplicates();
      List<ObjectNode> decisions = kafka.read(Topic.ASSIGNMENTS);
      assertThat(
              ids(
                  decisions.stream()
                      .filter(each -> each.get("type").asText().equals("TaskExpired"))))
          .as("seed %d: expired twice", seed)
          .doesNotHaveDuplicates();
      assertThat(decisions).extracting(each -> each.get("eventId")).doesNotHaveDuplicates();
      assertThat(kafka.liveKeys()).as("seed %d: what is left", seed).containsExactly(Bookmark.KEY);

      String lines = journal.stream().map(FlatJson::line).collect(joining("\n"));
      assertThat(
              Fixtures.byZone(
                  Cli.piping(lines, "replay", "-", "--format", "jsonl").ok().lines().toList()))
          .as("seed %d: the replay", seed)
          .isEqualTo(Fixtures.byZone(decisions.stream().map(FlatJson::line).toList()));
    }

    List<ObjectNode> failedInputs() {
      return kafka.read(Topic.REJECTED).stream()
          .filter(each -> each.get("reason").asText().contains("the map is torn"))
          .toList();
    }

    private boolean isSetAside(String zone) {
      ZoneTotals totals = kafka.totals(zone);
      return totals != null && totals.setAside() != null;
    }

    private static List<String> ids(Stream<ObjectNode> records) {
      return records.map(each -> each.get("taskId").asText()).toList();
    }
  }
}
