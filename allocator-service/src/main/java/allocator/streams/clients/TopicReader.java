package allocator.streams.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.wire.BadRecordException;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.SchemaSource;
import allocator.wire.avro.WireDecoder;
import allocator.wire.registry.RegistryClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the committed values of one of the service's topics, in no consumer group. */
public final class TopicReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);

  /** Any other request waits behind a fetch. */
  private static final Map<String, Object> SHORT_FETCH = Map.of("fetch.max.wait.ms", 100);

  /** One decoded envelope, and where it lies. */
  public record Entry(
      int partition, long offset, long timestamp, @Nullable String zone, Object envelope) {}

  private final Cluster cluster;
  private final List<TopicPartition> partitions;
  private final Consumer<byte[], byte[]> consumer;
  private final WireDecoder decoder;
  private Map<TopicPartition, Long> endAtStart;
  private long skipped;
  private @Nullable String onlyZone;
  private volatile boolean stopped;

  /** Opens the topic at its beginning, or else at its end. Envelopes are our generated classes. */
  public TopicReader(Cluster cluster, Topic topic, boolean fromBeginning) {
    this(cluster, topic, fromBeginning, SHORT_FETCH);
  }

  /** Opens it at its end, to follow it with no seek. That lets an idle fetch wait long. */
  public static TopicReader following(Cluster cluster, Topic topic) {
    return new TopicReader(cluster, topic, false, Map.of());
  }

  private TopicReader(
      Cluster cluster, Topic topic, boolean fromBeginning, Map<String, Object> fixed) {
    this.cluster = cluster;
    RegistryClient registry = new RegistryClient(cluster);
    partitions = Admins.partitionsOf(cluster, List.of(cluster.name(topic)));
    registry.requireAnswer();
    SchemaSource schemas = registry.schemasOf(cluster.name(topic), () -> !stopped);
    decoder = WireDecoder.of(topic, schemas);
    consumer = consumer(cluster, fixed);
    consumer.assign(partitions);
    endAtStart = call(() -> consumer.endOffsets(partitions));
    if (fromBeginning) {
      consumer.seekToBeginning(partitions);
    } else {
      endAtStart.forEach(consumer::seek);
    }
  }

  public static Consumer<byte[], byte[]> consumer(Cluster cluster) {
    return consumer(cluster, SHORT_FETCH);
  }

  /** The same with these settings over all others, as to join a group. */
  public static Consumer<byte[], byte[]> consumer(Cluster cluster, Map<String, Object> fixed) {
    Map<String, Object> settings =
        cluster.kafkaSettings(Map.of("max.poll.records", 2_000, "fetch.max.wait.ms", 2_000));
    // Java's default would show assignments from transactions that were aborted.
    settings.put("isolation.level", "read_committed");
    settings.put("auto.offset.reset", "earliest");
    settings.put("enable.auto.commit", false);
    settings.remove("group.id");
    settings.putAll(fixed);
    return Admins.open(
        cluster,
        () ->
            new KafkaConsumer<>(
                settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
  }

  /**
   * Returns what has come, waiting at most so long. A record that is not ours is skipped, aloud.
   */
  public List<Entry> poll(Duration timeout) {
    List<Entry> entries = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : call(() -> consumer.poll(timeout))) {
      String zone = record.key() == null ? null : new String(record.key(), UTF_8);
      if (onlyZone != null && !onlyZone.equals(zone)) {
        continue;
      }
      try {
        entries.add(
            new Entry(
                record.partition(),
                record.offset(),
                record.timestamp(),
                zone,
                decoder.decode(record.value(), record.headers())));
      } catch (BadRecordException e) {
        skipped++;
        LOG.warn(
            "skipped offset {} of {}-{}: {}",
            record.offset(),
            record.topic(),
            record.partition(),
            e.getMessage());
      }
    }
    return entries;
  }

  /** Returns how many records it has skipped. */
  public long skipped() {
    return skipped;
  }

  /** Makes all that is committed by now count as what was there. */
  public void noteEnd() {
    endAtStart = call(() -> consumer.endOffsets(partitions));
  }

  /** Returns the next offset to read, for each partition. */
  public long[] positions() {
    return call(() -> partitions.stream().mapToLong(consumer::position).toArray());
  }

  /** Returns the first offset that retention has left, for each partition. */
  private long[] beginnings() {
    Map<TopicPartition, Long> first = call(() -> consumer.beginningOffsets(partitions));
    return partitions.stream().mapToLong(first::get).toArray();
  }

  public void seek(long[] offsets) {
    long[] now = positions();
    for (int i = 0; i < offsets.length; i++) {
      // A seek throws away what has been fetched ahead.
      if (offsets[i] != now[i]) {
        consumer.seek(partitions.get(i), offsets[i]);
      }
    }
  }

  /**
   * Makes a reader that stands at the end read only one zone, from that time on. The function gives
   * the zone's partition from their number.
   */
  public void keepTo(String zone, IntUnaryOperator partitionOf, long sinceMillis) {
    onlyZone = zone;
    TopicPartition own = partitions.get(partitionOf.applyAsInt(partitions.size()));
    consumer.pause(partitions.stream().filter(each -> !each.equals(own)).toList());
    OffsetAndTimestamp first =
        call(() -> consumer.offsetsForTimes(Map.of(own, sinceMillis))).get(own);
    if (first != null && first.offset() < consumer.position(own)) {
      consumer.seek(own, first.offset());
    }
  }

  /** Goes back so many offsets in each partition, or to its beginning. */
  public void rewind(int offsets) {
    long[] targets = positions();
    long[] first = beginnings();
    Arrays.setAll(targets, i -> Math.max(first[i], targets[i] - offsets));
    seek(targets);
  }

  /** Whether it has read all that was committed when it was opened. */
  public boolean hasReadWhatWasThere() {
    return call(
        () ->
            endAtStart.entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue()));
  }

  /** Hands over all that was committed when it was opened, and nothing later. */
  public void readWhatWasThere(java.util.function.Consumer<Entry> handler) {
    for (long lastHeard = System.nanoTime(); !hasReadWhatWasThere(); ) {
      if (System.nanoTime() - lastHeard > TimeUnit.SECONDS.toNanos(60)) {
        throw new ServiceException(cluster + " stopped answering before the end of the topic");
      }
      for (Entry entry : poll(Duration.ofMillis(100))) {
        if (entry.offset < requireNonNull(endAtStart.get(partitions.get(entry.partition)))) {
          handler.accept(entry);
        }
        lastHeard = System.nanoTime();
      }
    }
  }

  @Override
  public void close() {
    stopped = true;
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private <T> T call(Supplier<T> call) {
    try {
      return call.get();
    } catch (KafkaException e) {
      throw Admins.explain(cluster, e);
    }
  }
}
