package allocator.streams;

import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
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
    ListOffsetsResult result =
        admin.listOffsets(
            partitions.stream().collect(Collectors.toMap(each -> each, each -> which)));
    return partitions.stream()
        .mapToLong(each -> Admins.await(cluster, result.partitionResult(each)).offset())
        .toArray();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
