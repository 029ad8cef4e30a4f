package allocator.streams;

import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the end of the backlog across both hops. It notes the input topics' end offsets, waits
 * until the first hop has committed that far, and then writes a marker to the second hop's
 * partition. The marker lies behind everything that the first hop sent on.
 */
final class KafkaBacklog implements Backlog, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaBacklog.class);
  private static final long PAUSE_MILLIS = 50;

  private final ServiceOptions options;
  private final Cluster cluster;
  private final Admin admin;
  private final Producer<byte[], byte[]> producer;
  private final Map<Integer, Long> requests = new ConcurrentHashMap<>();
  private final AtomicLong rebalances = new AtomicLong();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          BasicThreadFactory.builder().namingPattern("backlog").daemon(true).build());

  KafkaBacklog(ServiceOptions options, Admin admin) {
    this.options = options;
    this.admin = admin;
    cluster = options.cluster();
    producer = Publisher.producer(cluster);
    var unused =
        thread.scheduleWithFixedDelay(this::answer, 0, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public long requestMarker(int partition) {
    long token = ThreadLocalRandom.current().nextLong() | 1;
    requests.put(partition, token);
    return token;
  }

  @Override
  public long rebalances() {
    return rebalances.get();
  }

  void noteRebalance() {
    rebalances.incrementAndGet();
  }

  @Override
  public void close() {
    thread.shutdownNow();
    producer.close(Duration.ZERO);
  }

  private void answer() {
    Map<Integer, Long> batch = Map.copyOf(requests);
    if (batch.isEmpty()) {
      return;
    }
    try {
      awaitFirstHop();
      batch.entrySet().stream()
          .map(
              request ->
                  producer.send(
                      new ProducerRecord<>(
                          options.routedTopic(),
                          request.getKey(),
                          null,
                          Backlog.marker(request.getValue()))))
          .toList()
          .forEach(sent -> Admins.await(cluster, sent));
      batch.forEach(requests::remove);
    } catch (RuntimeException e) {
      if (!thread.isShutdown()) {
        LOG.warn("cannot find the end of the backlog yet: {}", e.getMessage());
      }
    }
  }

  private void awaitFirstHop() {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    Admins.partitionsOf(
            cluster, admin, List.of(cluster.name(Topic.TASKS), cluster.name(Topic.WORKERS)))
        .forEach(partition -> latest.put(partition, OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    Admins.await(
            cluster,
            admin.listOffsets(latest, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED)).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    for (int tries = 1; ; tries++) {
      Map<TopicPartition, OffsetAndMetadata> committed =
          Admins.await(
              cluster,
              admin
                  .listConsumerGroupOffsets(options.applicationId())
                  .partitionsToOffsetAndMetadata());
      ToLongFunction<TopicPartition> done =
          partition -> committed.get(partition) == null ? 0 : committed.get(partition).offset();
      ends.entrySet().removeIf(end -> done.applyAsLong(end.getKey()) >= end.getValue());
      if (tries % 10 == 0) {
        ends.entrySet()
            .removeIf(
                end -> holdsNoInput(end.getKey(), done.applyAsLong(end.getKey()), end.getValue()));
      }
      if (ends.isEmpty()) {
        return;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
    }
  }

  /**
   * Transaction markers, aborted records and deleted ones take offsets that are never committed.
   */
  private boolean holdsNoInput(TopicPartition partition, long from, long end) {
    try (Consumer<byte[], byte[]> reader = TopicReader.consumer(cluster)) {
      reader.assign(List.of(partition));
      reader.seek(partition, from);
      for (int polls = 0; polls < 20 && reader.position(partition) < end; polls++) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(100))) {
          return record.offset() >= end;
        }
      }
      return reader.position(partition) >= end;
    }
  }
}
