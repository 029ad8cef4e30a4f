package allocator.http.ended;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.avro.AvroClasses;
import allocator.avro.OutcomeEvent;
import allocator.avro.OutcomeStatus;
import allocator.avro.TaskEnded;
import allocator.avro.WorkDone;
import allocator.cli.Cli;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LedgerTest {
  static {
    AvroClasses.trust();
  }

  private final Ledger ledger = new Ledger(0);

  private static TaskEnded.Builder task(String id, OutcomeStatus status) {
    return TaskEnded.newBuilder().setTaskId(id).setStatus(status).setPublishedAt(at(1));
  }

  private static TaskEnded.Builder done(String id, long end) {
    return task(id, OutcomeStatus.COMPLETED).setWorkers(work(end));
  }

  private static List<WorkDone> work(long end) {
    return List.of(
        WorkDone.newBuilder()
            .setWorkerId("w")
            .setStart(at(1))
            .setEnd(at(end))
            .setResult("61 dB")
            .build());
  }

  private static Instant at(long millis) {
    return Instant.ofEpochMilli(millis);
  }

  private void add(long time, TaskEnded.Builder task) {
    ledger.add(new OutcomeEvent("z", at(time), task.build()));
  }

  private JsonNode since(long time, Life... live) {
    return Cli.parse(
        ledger.since(time, EnumSet.allOf(Ended.class), 500, Set.of(live)::contains).toString());
  }

  private static Stream<String> items(JsonNode answer) {
    return answer
        .path("items")
        .valueStream()
        .map(each -> each.path("taskId").asText() + " " + each.path("kind").asText());
  }

  @Test
  void aTaskCountsOnceByItsLastOutcomeUnlessItIsLiveAgain() {
    add(10, task("a", OutcomeStatus.EXPIRED));
    add(20, done("b", 20).setDeadline(at(20)));
    add(30, done("a", 30).setDeadline(at(29)));
    add(40, task("reopened", OutcomeStatus.CANCELLED));
    add(50, task("misspelt", OutcomeStatus.CANCELLED).setPublishedAt(null));

    JsonNode answer = since(0, new Life("reopened", 1));

    assertThat(answer.path("counts"))
        .hasToString("{\"done\":1,\"late\":1,\"expired\":0,\"cancelled\":0}");
    assertThat(items(answer)).containsExactly("a late", "b done");
    assertThat(answer.at("/items/0/readings/0/result").asText()).isEqualTo("61 dB");
    assertThat(answer.has("partial")).isFalse();
  }

  @Test
  void anIdThatIsUsedAgainIsAnotherTask() {
    add(10, done("a", 10));
    add(30, done("a", 30).setPublishedAt(at(20)));

    assertThat(items(since(0, new Life("a", 40)))).containsExactly("a done", "a done");
  }

  @Test
  void aLateResultDoesNotMoveItsTaskIntoTheNextDay() {
    add(10, done("a", 10));
    add(10, task("b", OutcomeStatus.CANCELLED));
    add(30, done("a", 10).setLateResults(work(30)));
    add(30, task("b", OutcomeStatus.CANCELLED).setLateResults(work(30)));

    assertThat(items(since(20))).isEmpty();
    assertThat(since(0).findValues("lateResults")).hasSize(2);
  }

  @Test
  void aSiteIsNoItemAndNorIsTheVisitThatItsEndMadeNeedless() {
    add(10, task("s~1", OutcomeStatus.CANCELLED).setSeriesId("s"));
    add(20, task("s", OutcomeStatus.COMPLETED).setRepeatSeconds(60));
    add(20, task("s~2", OutcomeStatus.CANCELLED).setSeriesId("s"));
    add(30, task("t~1", OutcomeStatus.CANCELLED).setSeriesId("t"));
    add(30, task("t", OutcomeStatus.COMPLETED).setRepeatSeconds(60));
    add(40, task("u", OutcomeStatus.CANCELLED).setRepeatSeconds(60));
    add(40, task("u~1", OutcomeStatus.CANCELLED).setSeriesId("u"));

    assertThat(items(since(0))).containsExactly("u~1 cancelled", "s~1 cancelled");
  }

  @Test
  void itCountsMoreThanItListsAndSaysWhenItHasHadToForget() {
    IntStream.rangeClosed(1, 5_000).forEach(i -> add(i, done("t" + i, i)));
    assertThat(since(0).at("/counts/done").asInt()).isEqualTo(5_000);
    assertThat(items(since(0))).hasSize(500).startsWith("t5000 done");

    ledger.trim(0, 100_000);

    assertThat(since(0).at("/counts/done").asInt()).isBetween(100, 1_000);
    assertThat(since(0).path("partial").asBoolean()).isTrue();
    assertThat(since(4_950).has("partial")).isFalse();
  }
}
