package allocator.streams.clients;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.event.ZoneInput;
import allocator.wire.ByHeader;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends input events to their topics, keyed by task or worker id. Thread-safe. */
public final class Publisher implements AutoCloseable {
  private final Cluster cluster;
  private final RegistryClient registry;
  private final Map<Topic, WireEncoder> encoders = new ConcurrentHashMap<>();
  private final Producer<byte[], byte[]> producer;

  /** Connects, and fails within seconds if the topics or the registry are not there. */
  public Publisher(Cluster cluster) {
    this.cluster = cluster;
    registry = new RegistryClient(cluster);
    List<Topic> topics = List.of(Topic.TASKS, Topic.WORKERS);
    Admins.partitionsOf(cluster, topics.stream().map(cluster::name).toList());
    topics.forEach(topic -> encoders.put(topic, registry.encoder(topic)));
    producer = producer(cluster);
  }

  public static Producer<byte[], byte[]> producer(Cluster cluster) {
    Map<String, Object> settings =
        cluster.kafkaSettings(
            Map.of(
                "batch.size",
                128 * 1024,
                "max.block.ms",
                5_000,
                "request.timeout.ms",
                5_000,
                "delivery.timeout.ms",
                10_000));
    return Admins.open(
        cluster,
        () -> new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  /**
   * Sends one event. The result completes once Kafka has it, or with a {@link ServiceException}.
   */
  public CompletableFuture<Receipt> send(ZoneInput event) {
    return send(toRecord(event, null));
  }

  /** Throws {@link ServiceException} unless the event's topic and schema can be had. */
  public void requireWayFor(ZoneInput event) {
    toRecord(event, null);
  }

  private ProducerRecord<byte[], byte[]> toRecord(ZoneInput event, @Nullable String by) {
    Topic topic = Topic.of(event.input());
    byte[] value =
        encoders.computeIfAbsent(topic, this::openOptional).encode(Inputs.toEnvelope(event));
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(cluster.name(topic), event.input().key().getBytes(UTF_8), value);
    ByHeader.write(by, record.headers());
    return record;
  }

  private WireEncoder openOptional(Topic topic) {
    Admins.partitionsOf(cluster, List.of(cluster.name(topic)));
    return registry.encoder(topic);
  }

  private CompletableFuture<Receipt> send(ProducerRecord<byte[], byte[]> record) {
    CompletableFuture<Receipt> sent = new CompletableFuture<>();
    var unused =
        producer.send(
            record,
            (metadata, error) -> {
              if (error == null) {
                sent.complete(
                    new Receipt(metadata.topic(), metadata.partition(), metadata.offset()));
              } else {
                sent.completeExceptionally(Admins.explain(cluster, error));
              }
            });
    return sent;
  }

  /** Sends the events, up to the first failure. The result completes once Kafka has them all. */
  public CompletableFuture<List<Receipt>> send(List<ZoneInput> events) {
    return send(events, null);
  }

  /** The same in the name of this person, if there is one. */
  public CompletableFuture<List<Receipt>> send(List<ZoneInput> events, @Nullable String by) {
    List<CompletableFuture<Receipt>> sent = new ArrayList<>(events.size());
    // An event that has no topic or schema must stop the batch before any is sent.
    for (ProducerRecord<byte[], byte[]> record :
        events.stream().map(event -> toRecord(event, by)).toList()) {
      sent.add(send(record));
      if (sent.get(sent.size() - 1).isCompletedExceptionally()) {
        break;
      }
    }
    return CompletableFuture.allOf(sent.toArray(CompletableFuture[]::new))
        .thenApply(all -> sent.stream().map(CompletableFuture::join).toList());
  }

  /** Sends the events and waits until Kafka has them all. */
  public List<Receipt> sendAll(List<ZoneInput> events) {
    return sendAll(events, null);
  }

  /** The same in the name of this person, if there is one. */
  public List<Receipt> sendAll(List<ZoneInput> events, @Nullable String by) {
    try {
      return send(events, by).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof ServiceException explained ? explained : e;
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(10));
  }
}
