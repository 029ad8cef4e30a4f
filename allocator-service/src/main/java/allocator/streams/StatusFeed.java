package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.streams.clients.Admins;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.streams.clients.TopicSetUp;
import allocator.streams.pacing.Gathering;
import allocator.streams.recovery.Bookmark;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import allocator.wire.registry.RegistryException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings the status topic to the zones. It stands outside the topology, which must keep release 1's
 * sources if both are to share a group during an upgrade. So it delivers at least once, and a zone
 * ignores the repeats.
 */
final class StatusFeed implements Sink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StatusFeed.class);

  private record Origin(String topic, int partition, long offset) implements RecordMetadata {}

  private final ServiceOptions options;
  private final Cluster cluster;
  private final int partitions;
  private final InputCheck check;
  private final Outlets outlets;
  private final Producer<byte[], byte[]> producer;
  private final List<Future<?>> sent = new ArrayList<>();
  private final Map<TopicPartition, OffsetAndMetadata> committed = new HashMap<>();
  private final Gathering gathering = new Gathering();
  private volatile boolean closed;
  private volatile Set<TopicPartition> assigned = Set.of();
  private volatile @Nullable String whyOff;

  StatusFeed(
      ServiceOptions options,
      int partitions,
      InputCheck check,
      Map<Topic, WireEncoder> encoders,
      Observer observer) {
    this.options = options;
    this.partitions = partitions;
    this.check = check;
    cluster = options.cluster();
    outlets = new Outlets(this, encoders, observer);
    producer = Publisher.producer(cluster);
  }

  /** Makes its topic and schema if they are missing. Where it may not, it says so and stays off. */
  void prepare(Admin admin, RegistryClient registry) {
    try {
      TopicSetUp.make(options.own(), Topic.STATUS, partitions, options.retention(), admin);
    } catch (ServiceException e) {
      turnOff(e);
      return;
    }
    try {
      registry.encoder(Topic.STATUS);
    } catch (RegistryException e) {
      LOG.warn("{}; until then no status can be sent over HTTP", e.getMessage());
    }
  }

  /**
   * {@code seen} gives what is known of its group's offsets, should Kafka lose them while it runs.
   */
  void start(Supplier<Bookmark> seen) {
    Thread thread = new Thread(() -> run(seen), "status");
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns those that this instance reads. */
  Set<TopicPartition> partitions() {
    return assigned;
  }

  /** Returns why no status is read, or null if they are. */
  @Nullable String whyOff() {
    return whyOff;
  }

  @Override
  public void forward(String sink, @Nullable String zone, byte[] value) {
    boolean routed = sink.equals(Outlets.ROUTED);
    sent.add(
        producer.send(
            new ProducerRecord<>(
                routed ? options.own().routed() : cluster.name(Topic.REJECTED),
                routed ? DispatchTopology.partitionOf(requireNonNull(zone), partitions) : null,
                zone == null ? null : zone.getBytes(UTF_8),
                value)));
  }

  @Override
  public long now() {
    return System.currentTimeMillis();
  }

  @Override
  public void close() {
    closed = true;
    producer.close(Duration.ZERO);
  }

  /** After any failure it begins again from what was committed. */
  private void run(Supplier<Bookmark> seen) {
    while (!closed && whyOff == null) {
      try {
        follow(seen);
      } catch (RuntimeException e) {
        if (ServiceException.isDueTo(e, AuthorizationException.class)) {
          turnOff(Admins.explain(cluster, e));
        } else if (!closed) {
          LOG.warn(
              "reading {}: {}; trying again",
              cluster.name(Topic.STATUS),
              ServiceException.rootMessage(e));
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
        }
      }
    }
  }

  private void follow(Supplier<Bookmark> seen) {
    Consumer<byte[], byte[]> consumer = consumer();
    try {
      consumer.subscribe(
          List.of(cluster.name(Topic.STATUS)),
          new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> taken) {
              putBackLostOffsets(consumer, Set.copyOf(taken), seen.get());
            }

            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> given) {}
          });
      while (!closed) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofSeconds(1));
        assigned = consumer.assignment();
        sent.clear();
        for (ConsumerRecord<byte[], byte[]> record : records) {
          check.pass(
              new Origin(record.topic(), record.partition(), record.offset()),
              record.key(),
              record.value(),
              record.headers(),
              outlets);
        }
        sent.forEach(each -> Admins.await(cluster, each));
        if (!records.nextOffsets().isEmpty()) {
          committed.putAll(records.nextOffsets());
          consumer.commitSync(records.nextOffsets());
        }
        LockSupport.parkNanos(
            TimeUnit.MILLISECONDS.toNanos(gathering.pauseMillis(records.count(), now())));
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void putBackLostOffsets(
      Consumer<byte[], byte[]> consumer, Set<TopicPartition> taken, Bookmark seen) {
    Map<TopicPartition, OffsetAndMetadata> kept = consumer.committed(taken);
    for (TopicPartition partition : taken) {
      OffsetAndMetadata own = committed.get(partition);
      long known = Math.max(seen.next(partition), own == null ? 0 : own.offset());
      if (kept.get(partition) == null && known > 0) {
        consumer.commitSync(Map.of(partition, new OffsetAndMetadata(known)));
      }
    }
  }

  private Consumer<byte[], byte[]> consumer() {
    Map<String, Object> group = new HashMap<>(Map.of("group.protocol", "classic"));
    group.put("group.id", options.own().statusGroup());
    group.put("group.instance.id", options.instanceId());
    group.put("session.timeout.ms", StreamsSettings.sessionMillis(cluster));
    group.put("heartbeat.interval.ms", StreamsSettings.heartbeatMillis(cluster));
    return TopicReader.consumer(cluster, group);
  }

  private void turnOff(ServiceException cause) {
    whyOff =
        String.format(
            "this service runs without %s, so it takes no WorkerStatus (%s); let it create, read"
                + " and write that topic and join the group %s, then restart it",
            cluster.name(Topic.STATUS), cause.getMessage(), options.own().statusGroup());
    LOG.warn("{}", whyOff);
  }
}
