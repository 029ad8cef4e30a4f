package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.avro.TaskState;
import allocator.avro.TaskStatus;
import allocator.wire.avro.StoredFormat;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

class EndedStoreTest {
  private int lookUps;
  private final InMemoryKeyValueStore inner =
      new InMemoryKeyValueStore("ended") {
        @Override
        public synchronized byte[] get(Bytes key) {
          lookUps++;
          return super.get(key);
        }
      };

  private static Bytes key(int number) {
    return Bytes.wrap(("task-" + number).getBytes(UTF_8));
  }

  private static byte[] endedUntil(long forgetAt) {
    TaskState task =
        TaskState.newBuilder()
            .setTaskId("t")
            .setStatedTime(Instant.EPOCH)
            .setPublishedAt(Instant.EPOCH)
            .setStatus(TaskStatus.CANCELLED)
            .setHolders(List.of())
            .setForgetAt(Instant.ofEpochMilli(forgetAt))
            .build();
    return StoredFormat.TASK.write(task);
  }

  @Test
  void whatHasEndedIsFoundThroughSweepsAndRestartsUntilItIsForgotten() {
    Random random = new Random(1);
    Map<Integer, Long> kept = new HashMap<>();
    EndedStore store = new EndedStore(inner);
    for (int now = 0; now < 400_000; now += 250) {
      store = random.nextInt(400) == 0 ? new EndedStore(inner) : store;
      store.sweep(now);
      for (int i = 0; i < 30; i++) {
        int id = random.nextInt(60_000);
        long forgetAt = now + 100_000L;
        if (kept.getOrDefault(id, 0L) > now) {
          assertThat(store.get(key(id))).as("task %s at %s", id, now).isNotNull();
        } else {
          store.put(key(id), endedUntil(forgetAt), forgetAt);
          kept.put(id, forgetAt);
        }
      }
    }
    assertThat(inner.approximateNumEntries()).isLessThan(kept.size());
  }

  @Test
  void aNewIdIsSeldomLookedUpHoweverManyHaveEnded() {
    EndedStore store = new EndedStore(inner);
    byte[] value = endedUntil(Long.MAX_VALUE / 2);
    for (int i = 0; i < 100_000; i++) {
      store.sweep(i);
      store.put(key(i), value, Long.MAX_VALUE / 2);
    }
    for (int i = 1; i <= 10_000; i++) {
      assertThat(store.get(key(-i))).isNull();
    }
    assertThat(lookUps).isLessThan(300);
  }
}
