package allocator.http.api;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.Zone;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.MemoryStore;
import allocator.dispatch.state.ZoneStore;
import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Proxy;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ZoneSearchTest {
  private final long now = System.currentTimeMillis();
  private final TreeSet<String> endedIds = new TreeSet<>();
  private final MemoryStore memory = new MemoryStore();

  /** It keeps its ended ids in order, as the service's does. */
  private final ZoneStore store =
      (ZoneStore)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {ZoneStore.class},
              (proxy, method, given) ->
                  method.getName().equals("endedAfter")
                      ? endedIds.tailSet((String) given[0], false).stream()
                          .limit((int) given[1])
                          .toList()
                      : method.invoke(memory, given));

  private final Zone zone = new Zone("z", Settings.DEFAULT, store, output -> {});

  private void publish(String id) {
    zone.apply(
        new Input.TaskPublished(
            now,
            new TaskSpec(id, 60, 0, null, Set.of(), null, null, 1, 0, null, 1, null, null, null)),
        now);
  }

  private void end(String id) {
    publish(id);
    zone.apply(new Input.TaskCancelled(now, id), now);
    endedIds.add(id);
  }

  private JsonNode find(String text, boolean hasTime) {
    Matches matches = new Matches(text);
    ZoneSearch.Hold hold =
        new ZoneSearch.Hold() {
          @Override
          public <T> Optional<T> on(Function<Zone, T> lookUp) {
            return Optional.of(lookUp.apply(zone));
          }
        };
    new ZoneSearch("z", hold, matches).run(() -> hasTime);
    return matches.toJson();
  }

  @Test
  void exactMatchesComeFirstThenPrefixesAndLiveBeforeEnded() {
    Stream.of("a-pump", "Pump-2", "valve").forEach(this::publish);
    Stream.of("PUMP", "pump-1", "A-PUMP-0").forEach(this::end);

    assertThat(find(" pump ", true).findValuesAsText("id"))
        .containsExactly("PUMP", "Pump-2", "pump-1", "a-pump", "A-PUMP-0");
  }

  @Test
  void aWholeIdInAnyCaseIsFoundWithNoTimeToScan() {
    IntStream.range(0, 4_500).forEach(i -> end("Gate-North-" + i));

    JsonNode exact = find("gate-north-4499", false);

    assertThat(exact.findValuesAsText("id")).containsExactly("Gate-North-4499");
    assertThat(exact.path("partial").asBoolean()).isTrue();
    assertThat(find("h-999", true).findValuesAsText("id")).containsExactly("Gate-North-999");
    assertThat(find("north", true).path("matches")).hasSize(30);
    assertThat(find("north", true).path("more").asBoolean()).isTrue();
  }
}
