package allocator.streams.recovery;

import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.RawReader;
import allocator.wire.Cluster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * What the end of the changelog says of one partition of zones.
 *
 * @param routed the partition that brings its input
 * @param next where its reading goes on; 0 if the state does not say
 * @param writtenAt the time of its last write
 */
record LastWrite(TopicPartition routed, long next, long writtenAt) {
  /**
   * Returns one for each of the partitions that has state, and adds their bookmarks to the given
   * one.
   */
  static List<LastWrite> readAll(
      OwnTopics own, Admin admin, List<TopicPartition> routed, Bookmark bookmark) {
    Cluster cluster = own.cluster();
    if (routed.isEmpty()
        || Admins.describe(cluster, admin, List.of(own.liveChangelog())).isEmpty()) {
      return List.of();
    }
    Map<TopicPartition, Long> ends =
        new HashMap<>(
            Admins.offsets(
                cluster,
                admin,
                routed.stream()
                    .map(each -> new TopicPartition(own.liveChangelog(), each.partition()))
                    .toList(),
                OffsetSpec.latest(),
                IsolationLevel.READ_COMMITTED));
    ends.values().removeIf(end -> end == 0);
    List<LastWrite> stored = new ArrayList<>();
    if (ends.isEmpty()) {
      return stored;
    }
    try (RawReader reader = new RawReader(cluster)) {
      ends.forEach(
          (changelog, end) -> {
            ConsumerRecord<byte[], byte[]> last = reader.last(changelog, end);
            if (last != null) {
              if (Arrays.equals(last.key(), Bookmark.KEY.get())) {
                bookmark.add(last.value());
              }
              TopicPartition partition = new TopicPartition(own.routed(), changelog.partition());
              stored.add(new LastWrite(partition, bookmark.next(partition), last.timestamp()));
            }
          });
    }
    return stored;
  }
}
