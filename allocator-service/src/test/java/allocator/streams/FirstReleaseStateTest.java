package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.learning.Part;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.States;
import allocator.wire.avro.StoredFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

/** The stores' entries and a record between the hops, as the first release wrote them. */
class FirstReleaseStateTest {
  private static List<byte[][]> records(String name) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/release-1", name + ".hex")).stream()
        .map(
            line ->
                Arrays.stream(line.split(" ", -1))
                    .map(HexFormat.of()::parseHex)
                    .toArray(byte[][]::new))
        .toList();
  }

  @Test
  void aZoneOpensWholeFromItsStores() throws IOException {
    MockProcessorContext<Void, Void> context = new MockProcessorContext<>();
    for (String name : List.of(ZoneStores.LIVE, ZoneStores.ENDED)) {
      KeyValueStore<Bytes, byte[]> store =
          Stores.keyValueStoreBuilder(
                  Stores.inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
              .withLoggingDisabled()
              .build();
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(name.equals(ZoneStores.LIVE) ? new WriteBehindStore(store) : store);
      records(name).forEach(record -> store.put(Bytes.wrap(record[0]), record[1]));
    }
    ZoneStores stores = new ZoneStores(context);
    ZoneStores.Stored stored = stores.load("harbour");
    Zone zone =
        new Zone(
            "harbour",
            States.fromAvro(stored.settings),
            stores.new Part("harbour", stored.settings, true, task -> {}),
            output -> {});
    zone.restore(stored.head, stored.tasks, stored.workers, List.of());

    long then = zone.head().clock();
    assertThat(zone.settings().window()).isEqualTo(Duration.ofSeconds(1));
    assertThat(zone.queueOf("van-1"))
        .extracting(task -> task.slot().phase())
        .containsExactly(Phase.INITIAL, Phase.INITIAL, Phase.ELASTIC);
    assertThat(zone.worker("van-1").lastShift().possibility()).isEqualTo(0.1);
    assertThat(zone.worker("bike-1").isOnline()).isFalse();
    assertThat(zone.task("scan", then).reason()).isEqualTo(Reason.MISSING_SENSOR);
    assertThat(zone.task("scan", then).spec().place()).isEqualTo(new Place(45.07, 7.68));
    assertThat(zone.task("noise", then).status()).isEqualTo(TaskEntry.Status.CANCELLED);
    assertThat(zone.task("noise", then).holders()).singleElement().matches(Holder::declined);
  }

  @Test
  void inputThatWasBetweenTheHopsIsStillRead() throws IOException {
    assertThat(
            records("by-zone").stream()
                .map(record -> StoredFormat.ROUTED.read(record[1]))
                .map(routed -> Inputs.fromEvent(routed.getInput(), 0).getClass().getSimpleName())
                .distinct())
        .containsExactlyInAnyOrder(
            "TaskPublished",
            "TaskCancelled",
            "WorkerOnline",
            "PossibilityReported",
            "WorkerOffline",
            "TaskCompleted",
            "TaskDeclined");
  }
}
