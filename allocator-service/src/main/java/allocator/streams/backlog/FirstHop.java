package allocator.streams.backlog;

import allocator.streams.clients.Admins;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * How far one group of the first hop, on whichever instances, has read its input topics. Not
 * thread-safe.
 */
final class FirstHop {
  private static final long PAUSE_MILLIS = 50;

  private final String group;
  private final List<String> topics;
  private final Cluster cluster;
  private final Admin admin;
  private final Map<TopicPartition, Long> emptyUpTo = new HashMap<>();

  FirstHop(Cluster cluster, String group, List<Topic> topics, Admin admin) {
    this.cluster = cluster;
    this.group = group;
    this.topics = topics.stream().map(cluster::name).toList();
    this.admin = admin;
  }

  /** Waits until it has read all the input that is committed now, or no longer runs. */
  void awaitEnd(BooleanSupplier isRunning) {
    List<TopicPartition> input = Admins.partitionsOf(cluster, admin, topics);
    Map<TopicPartition, Long> ends =
        Admins.offsets(cluster, admin, input, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    for (int tries = 1; isRunning.getAsBoolean() && isBehind(ends, tries % 10 == 0); tries++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
    }
  }

  /**
   * Goes by its committed offsets and, if it {@code looks}, by what each partition holds after
   * them.
   */
  private boolean isBehind(Map<TopicPartition, Long> ends, boolean looks) {
    Map<TopicPartition, Long> committed = Admins.committed(cluster, admin, group);
    boolean behind = false;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      TopicPartition partition = end.getKey();
      long from =
          Math.max(committed.getOrDefault(partition, 0L), emptyUpTo.getOrDefault(partition, 0L));
      behind |= from < end.getValue() && (!looks || holdsInput(partition, from, end.getValue()));
    }
    return behind;
  }

  /**
   * Transaction markers, aborted records and deleted ones take offsets that are never committed.
   */
  private boolean holdsInput(TopicPartition partition, long from, long end) {
    try (Consumer<byte[], byte[]> reader = TopicReader.consumer(cluster)) {
      reader.assign(List.of(partition));
      reader.seek(partition, from);
      for (int polls = 0; reader.position(partition) < end; polls++) {
        if (polls == 20
            || reader.poll(Duration.ofMillis(100)).records(partition).stream()
                .anyMatch(record -> record.offset() < end)) {
          return true;
        }
      }
    }
    emptyUpTo.put(partition, end);
    return false;
  }
}
