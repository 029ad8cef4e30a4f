package allocator.streams.clients;

import static java.util.stream.Collectors.toMap;

import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Asks which offsets a topic still holds. Thread-safe, unlike a reader. */
public final class TopicBounds implements AutoCloseable {
  private final Cluster cluster;
  private final Admin admin;
  private final List<TopicPartition> partitions;

  public TopicBounds(Cluster cluster, Topic topic) {
    this.cluster = cluster;
    partitions = Admins.partitionsOf(cluster, List.of(cluster.name(topic)));
    admin = Admins.connect(cluster);
  }

  public long[] first() {
    return offsets(OffsetSpec.earliest());
  }

  public long[] end() {
    return offsets(OffsetSpec.latest());
  }

  /** Returns the latest timestamp in the topic, or -1 if it is empty or the broker cannot say. */
  public long latestTime() {
    Map<TopicPartition, OffsetSpec> wanted =
        partitions.stream().collect(toMap(each -> each, each -> OffsetSpec.maxTimestamp()));
    try {
      return Admins.await(cluster, admin.listOffsets(wanted).all()).values().stream()
          .mapToLong(found -> found.timestamp())
          .max()
          .orElse(-1);
    } catch (ServiceException e) {
      return -1;
    }
  }

  /** Whether a committed record before this position was written after this time. */
  public boolean hasLaterRecordBefore(long[] position, long time) {
    long[] later = offsets(OffsetSpec.forTimestamp(time + 1));
    for (int i = 0; i < later.length && i < position.length; i++) {
      if (later[i] >= 0 && later[i] < position[i]) {
        // It may be only a transaction's marker, which has the broker's clock.
        try (RawReader reader = new RawReader(cluster)) {
          if (reader.find(
                  partitions.get(i), later[i], position[i], record -> record.timestamp() > time)
              != null) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private long[] offsets(OffsetSpec which) {
    Map<TopicPartition, Long> found =
        Admins.offsets(cluster, admin, partitions, which, IsolationLevel.READ_UNCOMMITTED);
    return partitions.stream().mapToLong(found::get).toArray();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
