package allocator.streams;

import allocator.avro.RoutedInput;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.streams.clients.Receipt;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What became of the latest inputs that this instance applied, for callers who wait. Thread-safe.
 */
public final class Results {
  /** A few seconds' worth at full speed. */
  private static final int MOST = 50_000;

  private static final int MOST_REASON_CHARS = 4 << 20;

  private final Map<Receipt, Outcome> latest = new LinkedHashMap<>();

  /** So that all receipts share a few strings. */
  private final Map<String, String> topics = new HashMap<>();

  private int reasonChars;

  public synchronized void add(RoutedInput input, Outcome outcome) {
    // A status may be read twice, and its first result is the true one.
    Receipt receipt =
        new Receipt(
            topics.computeIfAbsent(input.getTopic(), name -> name),
            input.getPartition(),
            input.getOffset());
    if (outcome != Outcome.Ignored.REPEAT || !latest.containsKey(receipt)) {
      reasonChars += charsOf(outcome) - charsOf(latest.put(receipt, outcome));
    }
    while (latest.size() > MOST || reasonChars > MOST_REASON_CHARS) {
      reasonChars -= charsOf(latest.remove(latest.keySet().iterator().next()));
    }
  }

  private static int charsOf(@Nullable Outcome outcome) {
    return outcome instanceof Rejection rejection ? rejection.reason().length() : 0;
  }

  /** Returns null if it has not been applied here, or was long ago. */
  public synchronized @Nullable Outcome of(Receipt receipt) {
    return latest.get(receipt);
  }
}
