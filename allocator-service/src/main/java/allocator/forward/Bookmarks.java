package allocator.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.RawReader;
import allocator.streams.clients.TopicSetUp;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a group's offsets, in a compacted topic. Kafka drops the offsets themselves a week
 * after the group stops, and the group would then pass for a new one and start at the end. A
 * bookmark may lag behind its offset, which only repeats records.
 */
final class Bookmarks implements AutoCloseable {
  private final Forwarding job;
  private final Cluster cluster;
  private final Admin admin;
  private final TopicPartition shelf;

  /** An offset says nothing of another topic of the same name. */
  private final String topicId;

  private final @Nullable Producer<String, String> producer;
  private final AtomicBoolean warned = new AtomicBoolean();

  Bookmarks(Forwarding job, Admin admin) {
    this.job = job;
    this.admin = admin;
    cluster = job.cluster();
    shelf = new TopicPartition(new OwnTopics(cluster).forwardBookmarks(), 0);
    topicId = Admins.describe(cluster, admin, List.of(job.topicName())).get(0).topicId().toString();
    producer = open();
  }

  /** Returns those of these partitions that have one. */
  Map<TopicPartition, OffsetAndMetadata> read(List<TopicPartition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> found = new HashMap<>();
    if (producer == null) {
      return found;
    }
    Map<String, TopicPartition> byKey = new HashMap<>();
    partitions.forEach(partition -> byKey.put(keyOf(partition), partition));
    long end =
        Admins.offsets(
                cluster, admin, List.of(shelf), OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
            .getOrDefault(shelf, 0L);
    try (RawReader reader = new RawReader(cluster)) {
      reader.forEach(
          shelf,
          0,
          end,
          record -> {
            TopicPartition partition = byKey.get(new String(record.key(), UTF_8));
            if (partition != null && record.value() != null) {
              String[] parts = new String(record.value(), UTF_8).split(" ", 3);
              long offset = parts[0].equals(topicId) ? Long.parseLong(parts[1]) : 0;
              found.put(partition, new OffsetAndMetadata(offset, parts[2]));
            }
          });
    } catch (ServiceException e) {
      doWithout(e);
    }
    return found;
  }

  /** Sends them in the background. */
  void write(Map<TopicPartition, OffsetAndMetadata> offsets) {
    if (producer == null) {
      return;
    }
    try {
      for (Map.Entry<TopicPartition, OffsetAndMetadata> each : offsets.entrySet()) {
        String value = topicId + " " + each.getValue().offset() + " " + each.getValue().metadata();
        var unused =
            producer.send(
                new ProducerRecord<>(shelf.topic(), 0, keyOf(each.getKey()), value),
                (written, failure) -> {
                  if (failure != null) {
                    warn(failure);
                  }
                });
      }
    } catch (KafkaException e) {
      warn(e);
    }
  }

  void flush() {
    if (producer != null) {
      producer.flush();
    }
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(Duration.ofSeconds(2));
    }
  }

  private @Nullable Producer<String, String> open() {
    try {
      TopicSetUp.make(cluster, shelf.topic(), 1, Map.of("cleanup.policy", "compact"), admin);
      Admins.requireAllowed(cluster, admin, shelf.topic(), AclOperation.WRITE);
    } catch (ServiceException e) {
      doWithout(e);
      return null;
    }
    Map<String, Object> settings = cluster.kafkaSettings(Map.of("max.block.ms", 5_000));
    return Admins.open(
        cluster,
        () -> new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer()));
  }

  /** Only a refusal is lived with. After any other failure, a bookmark might be there unread. */
  private void doWithout(ServiceException failure) {
    boolean refused =
        ServiceException.isDueTo(failure, AuthorizationException.class)
            || ServiceException.isDueTo(failure, PolicyViolationException.class)
            || ServiceException.isDueTo(failure, InvalidConfigurationException.class);
    if (!refused) {
      throw failure;
    }
    warn(failure);
  }

  private void warn(Exception failure) {
    if (!warned.getAndSet(true)) {
      job.notes()
          .accept(
              String.format(
                  "warning: cannot keep a copy of the position in %s (%s). Without one, a stop for"
                      + " so long that Kafka drops the group's offsets needs --from-beginning",
                  shelf.topic(), ServiceException.rootMessage(failure)));
    }
  }

  private String keyOf(TopicPartition partition) {
    return job.name() + " " + partition;
  }
}
