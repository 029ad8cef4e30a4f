package allocator.streams;

import allocator.avro.RoutedInput;
import allocator.wire.avro.StoredFormat;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;

/**
 * The inputs that wait for a zone that is set aside, in their order. They lie in the live store,
 * and take no heap.
 */
final class KeptInputs {
  static final int MOST = 100_000;

  /** The format that can store them. */
  static final int FORMAT = 3;

  private final WriteBehindStore store;
  private final ZoneKeys keys;
  private long first;
  private int size;

  /** Takes the number of the first that is stored, and how many there are. */
  KeptInputs(WriteBehindStore store, String zone, long first, int size) {
    this.store = store;
    this.first = first;
    this.size = size;
    keys = new ZoneKeys(zone);
  }

  static long numberOf(Bytes key) {
    return HexFormat.fromHexDigitsToLong(ZoneKeys.idOf(key));
  }

  int size() {
    return size;
  }

  void add(RoutedInput input) {
    byte[] value = StoredFormat.ROUTED.write(input);
    store.put(key(first + size++), () -> value);
  }

  /** Returns up to so many of the earliest. */
  List<RoutedInput> peek(int most) {
    List<RoutedInput> inputs = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(key(first), key(first + most - 1))) {
      entries.forEachRemaining(entry -> inputs.add(StoredFormat.ROUTED.read(entry.value)));
    }
    return inputs;
  }

  void removeFirst() {
    store.delete(key(first++));
    size--;
  }

  private Bytes key(long number) {
    return keys.of(ZoneKeys.KEPT, HexFormat.of().toHexDigits(number));
  }
}
