package allocator.streams.clients;

import allocator.wire.Cluster;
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
