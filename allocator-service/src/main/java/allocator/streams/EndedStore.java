package allocator.streams;

import allocator.schedule.Timing;
import allocator.streams.storage.KeyFilter;
import allocator.wire.avro.StoredFormat;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The ended tasks of one partition. A sweep deletes those that are past their retention, and notes
 * the keys of the others, so that a new task's id need not be looked up.
 */
final class EndedStore {
  private static final int SWEEP_STEP = 2_000;
  private static final long SWEEP_PAUSE_MILLIS = 500;
  private static final long SWEEP_REST_MILLIS = 60_000;

  private final KeyValueStore<Bytes, byte[]> store;

  /** Has every key. Null until the first sweep has ended. */
  private @Nullable KeyFilter keys;

  /** Has the keys that the sweep under way has passed, and those written since it began. */
  private @Nullable KeyFilter swept;

  // The sweep: where it stands, and the earliest time at which one may be due.
  private @Nullable Bytes cursor;
  private long sweepDue = Long.MIN_VALUE;
  private long nextSweepDue = Timing.NEVER;
  private int endedSinceSweep;

  EndedStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  void put(Bytes key, byte[] value, long forgetAt) {
    store.put(key, value);
    endedSinceSweep++;
    sweepDue = Math.min(sweepDue, forgetAt + SWEEP_REST_MILLIS);
    nextSweepDue = Math.min(nextSweepDue, forgetAt);
    if (keys != null) {
      keys.add(key.get());
    }
    if (swept != null) {
      swept.add(key.get());
    } else if (keys != null && keys.isCrowded()) {
      sweepDue = Long.MIN_VALUE;
    }
  }

  byte @Nullable [] get(Bytes key) {
    return keys == null || keys.mightHave(key.get()) ? store.get(key) : null;
  }

  /** Both ends count. */
  KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
    return store.range(from, to);
  }

  /** Returns when {@link #sweep} next has something to do. */
  long sweepDue() {
    return sweepDue;
  }

  /**
   * Deletes some of those that are past their retention. The engine ignores those already, so this
   * need only keep pace with new ones. It goes on from a cursor, because a scan from the start
   * would wade through the keys that it has just deleted.
   */
  void sweep(long now) {
    if (now < sweepDue) {
      return;
    }
    if (swept == null) {
      swept = new KeyFilter(keys == null ? store.approximateNumEntries() : keys.added());
    }
    int budget = SWEEP_STEP + 2 * Math.min(endedSinceSweep, 10 * SWEEP_STEP);
    endedSinceSweep = 0;
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(cursor, null)) {
      for (; budget > 0 && entries.hasNext(); budget--) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        long forgetAt = StoredFormat.TASK.read(entry.value).getForgetAt().toEpochMilli();
        if (forgetAt <= now) {
          store.put(entry.key, null);
        } else {
          nextSweepDue = Math.min(nextSweepDue, forgetAt);
          swept.add(entry.key.get());
        }
      }
      cursor = entries.hasNext() ? entries.peekNextKey() : null;
    }
    if (cursor == null) {
      sweepDue = Math.max(nextSweepDue, now + SWEEP_REST_MILLIS);
      nextSweepDue = Timing.NEVER;
      keys = swept;
      swept = null;
    } else {
      sweepDue = now + SWEEP_PAUSE_MILLIS;
    }
  }
}
