package allocator.streams;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.AbstractStoreBuilder;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for Streams' cache on a store that is seldom read. It encodes just the last of a key's
 * writes, and hands them to RocksDB in batches. Streams calls {@link #flushCache} before each
 * commit, so they are part of its transaction. A processor's {@code init} is followed by no commit,
 * and must not write. Only the stream thread uses it.
 */
final class WriteBehindStore
    extends WrappedStateStore<KeyValueStore<Bytes, byte[]>, Bytes, byte[]> {
  /** Few enough to encode at once, even with the longest names. */
  static final int BATCH = 512;

  // Linked, since a commit walks the few entries of a table that a flood has left large.
  private final Map<Bytes, Supplier<byte @Nullable []>> batch = new LinkedHashMap<>();
  private final Map<Bytes, Supplier<byte @Nullable []>> untilCommit = new LinkedHashMap<>();
  private @Nullable StateStoreContext context;
  private Map<Bytes, Supplier<byte @Nullable []>> last = Map.of();
  private boolean changed;

  WriteBehindStore(KeyValueStore<Bytes, byte[]> inner) {
    super(inner);
  }

  /** Returns a builder of the same store and changelog, with this in front. */
  static StoreBuilder<WriteBehindStore> over(StoreBuilder<KeyValueStore<Bytes, byte[]>> inner) {
    return new AbstractStoreBuilder<Bytes, byte[], WriteBehindStore>(
        inner.name(), null, null, Time.SYSTEM) {
      @Override
      public WriteBehindStore build() {
        return new WriteBehindStore(inner.build());
      }
    }.withLoggingEnabled(inner.logConfig());
  }

  /** The value is asked for later, so what it encodes must not change. */
  void put(Bytes key, Supplier<byte @Nullable []> value) {
    batch.put(key, value);
    if (batch.size() >= BATCH) {
      write(batch);
    }
  }

  /** The same for a small value that nearly every step writes. It waits for the commit. */
  void putOften(Bytes key, Supplier<byte @Nullable []> value) {
    untilCommit.put(key, value);
  }

  void delete(Bytes key) {
    untilCommit.remove(key);
    put(key, () -> null);
  }

  /** This entry is written last in each commit that follows a write or a {@link #touch}. */
  void endCommitsWith(Bytes key, Supplier<byte @Nullable []> value) {
    last = Map.of(key, value);
  }

  void touch() {
    changed = true;
  }

  KeyValueIterator<Bytes, byte[]> all() {
    writeAll();
    return wrapped().all();
  }

  /** Both ends count. */
  KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
    writeAll();
    return wrapped().range(from, to);
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    this.context = context;
    super.init(context, root);
  }

  @Override
  public void flushCache() {
    writeAll();
    if (changed) {
      write(new HashMap<>(last));
    }
    changed = false;
  }

  @Override
  public void clearCache() {
    batch.clear();
    untilCommit.clear();
    changed = false;
  }

  /** What still waits belongs to a transaction that was aborted. */
  @Override
  public void close() {
    clearCache();
    super.close();
  }

  private void writeAll() {
    write(batch);
    write(untilCommit);
  }

  private void write(Map<Bytes, Supplier<byte @Nullable []>> pending) {
    if (pending.isEmpty()) {
      return;
    }
    changed = true;
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>(pending.size());
    pending.forEach((key, value) -> entries.add(KeyValue.pair(key, value.get())));
    // RocksDB finds the place of a key sooner when it follows the one before.
    entries.sort(Comparator.comparing(entry -> entry.key));
    pending.clear();
    if (!(context instanceof InternalProcessorContext<?, ?> task)) {
      wrapped().putAll(entries);
      return;
    }
    // The changelog takes its timestamp from the current record, and at a commit there is none.
    ProcessorRecordContext current = task.recordContext();
    task.setRecordContext(
        new ProcessorRecordContext(task.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
    try {
      wrapped().putAll(entries);
    } finally {
      task.setRecordContext(current);
    }
  }
}
