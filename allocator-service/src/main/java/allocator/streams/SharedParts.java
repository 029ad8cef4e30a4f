package allocator.streams;

import allocator.streams.backlog.Backlog;
import allocator.streams.budget.HeapBudget;
import allocator.streams.recovery.Bookmark;
import allocator.wire.Topic;
import allocator.wire.avro.WireEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What the partitions of one instance share.
 *
 * @param bookmarkSoFar makes the bookmark that a partition starts from, before its own is added
 * @param running the partitions that this instance has now
 */
record SharedParts(
    ServiceOptions options,
    Map<Topic, WireEncoder> encoders,
    Backlog backlog,
    HeapBudget heap,
    FormatGate gate,
    Troubles troubles,
    Supplier<Bookmark> bookmarkSoFar,
    Map<Integer, ZoneProcessor> running,
    Observer observer) {
  Duration transactionTimeout() {
    return StreamsSettings.transactionTimeout(options.cluster());
  }
}
