package allocator.streams.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.ZoneInput;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Sends input events to their topics, keyed by task or worker id. Thread-safe. */
public final class Publisher implements AutoCloseable {
  private final Cluster cluster;
  private final Map<Topic, WireEncoder> encoders = new EnumMap<>(Topic.class);
  private final Producer<byte[], byte[]> producer;

  /** Connects, and fails within seconds if the topics or the registry are not there. */
  public Publisher(Cluster cluster) {
    this.cluster = cluster;
    RegistryClient registry = new RegistryClient(cluster);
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
  public CompletableFuture<Void> send(ZoneInput event) {
    Topic topic = Topic.of(event.input());
    byte[] value = requireNonNull(encoders.get(topic)).encode(Inputs.toEnvelope(event));
    CompletableFuture<Void> sent = new CompletableFuture<>();
    var unused =
        producer.send(
            new ProducerRecord<>(cluster.name(topic), event.input().key().getBytes(UTF_8), value),
            (metadata, error) -> {
              if (error == null) {
                sent.complete(null);
              } else {
                sent.completeExceptionally(Admins.explain(cluster, error));
              }
            });
    return sent;
  }

  /** Sends the events, up to the first failure. The result completes once Kafka has them all. */
  public CompletableFuture<Void> send(List<ZoneInput> events) {
    List<CompletableFuture<Void>> sent = new ArrayList<>(events.size());
    for (ZoneInput event : events) {
      sent.add(send(event));
      if (sent.get(sent.size() - 1).isCompletedExceptionally()) {
        break;
      }
    }
    return CompletableFuture.allOf(sent.toArray(CompletableFuture[]::new));
  }

  /** Sends the events and waits until Kafka has them all. */
  public void sendAll(List<ZoneInput> events) {
    try {
      send(events).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof ServiceException explained ? explained : e;
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(10));
  }
}
