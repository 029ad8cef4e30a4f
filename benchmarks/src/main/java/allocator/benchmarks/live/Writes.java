package allocator.benchmarks.live;

import allocator.output.Table;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * What a run of the service wrote.
 *
 * @param topics by their names without the prefix
 */
record Writes(Map<String, Share> topics) {
  static final Writes NONE = new Writes(Map.of());

  /** One topic's records for each event, and the mean bytes of a record's key and value. */
  record Share(double records, int bytes) {}

  /** Reads them back from the topics of a run that has ended. */
  static Writes of(Cluster cluster, int events) {
    Map<String, Share> topics = new TreeMap<>();
    try (Consumer<byte[], byte[]> reader = TopicReader.consumer(cluster)) {
      reader
          .listTopics()
          .forEach(
              (topic, found) -> {
                if (topic.matches(Pattern.quote(cluster.prefix()) + "(?!tasks|workers|status).*")) {
                  LongSummaryStatistics sizes =
                      sizes(
                          reader,
                          found.stream()
                              .map(each -> new TopicPartition(topic, each.partition()))
                              .toList());
                  topics.put(
                      topic.substring(cluster.prefix().length()),
                      new Share((double) sizes.getCount() / events, (int) sizes.getAverage()));
                }
              });
    }
    return new Writes(topics);
  }

  Table table() {
    Table table = new Table("topic", "recordsPerEvent", "bytesPerRecord");
    topics.forEach((topic, share) -> table.add(topic, share.records, share.bytes));
    return table;
  }

  private static LongSummaryStatistics sizes(
      Consumer<byte[], byte[]> reader, List<TopicPartition> partitions) {
    LongSummaryStatistics sizes = new LongSummaryStatistics();
    reader.assign(partitions);
    Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
    while (ends.entrySet().stream()
        .anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
      reader
          .poll(Duration.ofMillis(100))
          .forEach(
              record ->
                  sizes.accept(
                      Math.max(0, record.serializedKeySize())
                          + (long) Math.max(0, record.serializedValueSize())));
    }
    return sizes;
  }
}
