package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import allocator.dispatch.Zone;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.MemoryStore;
import allocator.http.board.Board;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** One zone in memory, as the console sees it. Times are seconds from 08:00 on 2 March 2026. */
public final class Morning {
  public static final Settings FILL =
      Settings.DEFAULT
          .withCompletion(Settings.Completion.REPORTED)
          .withCompletionGrace(Duration.ofMinutes(30));

  /** A kilometre takes 100 s. */
  public static final Settings ROUTES = FILL.withMode(Mode.ROUTES).withSpeedKmh(36.0);

  private static final long EPOCH = Instant.parse("2026-03-02T08:00:00Z").toEpochMilli();

  public final Zone zone;
  public long now = EPOCH;

  public Morning(Settings settings) {
    zone = new Zone("town", settings, new MemoryStore(), output -> {});
  }

  public static Stream<Named<Settings>> bothModes() {
    return Stream.of(Named.of("fill", FILL), Named.of("routes", ROUTES));
  }

  public static long at(long seconds) {
    return EPOCH + 1000 * seconds;
  }

  public static Place km(double north) {
    return new Place(north / 111.1952, 0);
  }

  public static TaskSpec task(String id, int seconds, String... sensors) {
    return TaskSpec.of(Task.of(id, seconds).withSensors(Set.of(sensors)));
  }

  public static TaskSpec site(String id, int periodSeconds, String... sensors) {
    return task(id, 10, sensors).withRepeat(new Repeat(periodSeconds, null));
  }

  public Morning send(Input input) {
    assertThat(zone.apply(input, now)).isEqualTo(Outcome.APPLIED);
    return this;
  }

  public Morning publish(TaskSpec spec) {
    return send(new Input.TaskPublished(now, spec));
  }

  public Morning online(String id, int seconds, String... sensors) {
    return send(
        new Input.WorkerOnline(
            now, Worker.of(id, seconds).at(km(0), null).withSensors(Set.of(sensors))));
  }

  public Morning complete(String worker, String task, String result) {
    return send(new Input.TaskCompleted(now, worker, task, null, null, result, null));
  }

  public Morning until(long seconds) {
    now = at(seconds);
    while (zone.nextDue() <= now) {
      zone.advance(Math.max(zone.nextDue(), zone.head().clock()));
    }
    return this;
  }

  public JsonNode board() {
    return Board.addTo(
        JsonNodeFactory.instance.objectNode(), "town", zone.excerpt().toZone("town"), null, now);
  }

  /** Returns each item that needs attention, as "KIND id". */
  public List<String> attention() {
    return board()
        .at("/attention/items")
        .valueStream()
        .map(item -> item.get("kind").asText() + " " + item.get("id").asText())
        .toList();
  }

  /** Returns the one entry with this id in a list of the board. */
  public JsonNode shown(String list, String id) {
    List<JsonNode> found =
        board().at(list).valueStream().filter(item -> item.get("id").asText().equals(id)).toList();
    assertThat(found).as("%s in %s", id, list).hasSize(1);
    return found.get(0);
  }

  public JsonNode item(String id) {
    return shown("/attention/items", id);
  }

  /** Asserts that it has these fields, which are written with single quotes. */
  public static void assertHas(JsonNode json, String fields) {
    Cli.parse(fields.replace('\'', '"'))
        .forEachEntry(
            (name, value) ->
                assertThat(json.path(name).toString())
                    .as("%s of %s", name, json)
                    .isEqualTo(value.toString()));
  }
}
