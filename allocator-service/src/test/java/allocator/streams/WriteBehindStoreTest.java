package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

class WriteBehindStoreTest {
  private final InMemoryKeyValueStore inner = new InMemoryKeyValueStore("live");
  private final WriteBehindStore store = new WriteBehindStore(inner);

  @Test
  void eachCommitLeavesWhatDirectWritesWouldAndAnAbortedOneNothingForTheNext() {
    Random random = new Random(1);
    Map<Bytes, Bytes> expected = new HashMap<>();
    for (int commit = 0; commit < 60; commit++) {
      for (int step = random.nextInt(3 * WriteBehindStore.BATCH); step > 0; step--) {
        boolean head = random.nextBoolean();
        Bytes key = bytes(head ? -1 - random.nextInt(5) : random.nextInt(2_000));
        Bytes value = bytes(random.nextInt());
        expected.put(key, value);
        if (random.nextInt(4) == 0) {
          store.delete(key);
          expected.remove(key);
        } else if (head) {
          store.putOften(key, value::get);
        } else {
          store.put(key, value::get);
        }
      }
      store.flushCache();
      store.put(bytes(1), () -> new byte[0]);
      store.putOften(bytes(-1), () -> new byte[0]);
      store.clearCache();
      store.flushCache();

      Map<Bytes, Bytes> stored = new HashMap<>();
      try (var entries = inner.all()) {
        entries.forEachRemaining(entry -> stored.put(entry.key, Bytes.wrap(entry.value)));
      }
      assertThat(stored).isEqualTo(expected);
    }
  }

  @Test
  void onlyTheLastWriteOfAKeyIsEncodedAndAFullBatchDoesNotWait() {
    AtomicInteger encoded = new AtomicInteger();
    for (int i = 0; i < 3 * WriteBehindStore.BATCH - 2; i++) {
      store.put(bytes(i / 3), () -> bytes(encoded.incrementAndGet()).get());
    }

    assertThat(encoded).hasValue(WriteBehindStore.BATCH);
    assertThat(inner.approximateNumEntries()).isEqualTo(WriteBehindStore.BATCH);
  }

  private static Bytes bytes(int number) {
    return Bytes.wrap(Integer.toString(number).getBytes(UTF_8));
  }

  @Test
  void theClosingEntryFollowsAllOthersAndIsNotWrittenWhileNothingHappens() {
    AtomicInteger commits = new AtomicInteger();
    store.endCommitsWith(
        bytes(0),
        () -> bytes(10 * commits.incrementAndGet() + (int) inner.approximateNumEntries()).get());
    store.flushCache();
    assertThat(commits).hasValue(0);

    store.put(bytes(1), () -> new byte[0]);
    store.putOften(bytes(2), () -> new byte[0]);
    store.flushCache();
    store.flushCache();
    assertThat(Bytes.wrap(inner.get(bytes(0)))).isEqualTo(bytes(12));
  }
}
