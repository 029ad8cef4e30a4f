package allocator.streams;

import static java.util.stream.Collectors.toMap;

import allocator.streams.pacing.Pulse;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;

/**
 * Kafka's usual clients, with consumers that keep the {@link Pulse} and guard what they resume
 * from.
 */
final class StreamsClients extends DefaultKafkaClientSupplier {
  private final BooleanSupplier maySleep;
  private final int commitMillis;
  private final Runnable beforeReading;
  private final LongSupplier longSilences;

  /**
   * Takes what the consumers ask of the service.
   *
   * @param beforeReading runs whenever partitions have been assigned, and may throw
   * @param longSilences counts the times that Kafka was away for longer than a local store stays
   *     usable
   */
  StreamsClients(
      BooleanSupplier maySleep,
      int commitMillis,
      Runnable beforeReading,
      LongSupplier longSilences) {
    this.maySleep = maySleep;
    this.commitMillis = commitMillis;
    this.beforeReading = beforeReading;
    this.longSilences = longSilences;
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
    int full = Integer.parseInt(String.valueOf(settings.get("max.poll.records")).strip());
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
      @Override
      public void subscribe(Collection<String> topics, ConsumerRebalanceListener streams) {
        super.subscribe(topics, guarded(streams));
      }

      @Override
      public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        Pulse pulse = Pulse.ofThread();
        ConsumerRecords<byte[], byte[]> records =
            super.poll(pulse.pause(timeout, maySleep.getAsBoolean()));
        pulse.polled(records.count(), full, commitMillis);
        return records;
      }
    };
  }

  /**
   * A standby that was cut off for long may have missed deletions. Streams answers this error by
   * restoring afresh.
   */
  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
      private long silencesSeen = longSilences.getAsLong();

      @Override
      public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
        long silences = longSilences.getAsLong();
        if (silences != silencesSeen) {
          silencesSeen = silences;
          throw new OffsetOutOfRangeException(
              assignment().stream().collect(toMap(each -> each, each -> -1L)));
        }
        return records;
      }
    };
  }

  private ConsumerRebalanceListener guarded(ConsumerRebalanceListener streams) {
    return new ConsumerRebalanceListener() {
      @Override
      public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        beforeReading.run();
        streams.onPartitionsAssigned(partitions);
      }

      @Override
      public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        streams.onPartitionsRevoked(partitions);
      }

      @Override
      public void onPartitionsLost(Collection<TopicPartition> partitions) {
        streams.onPartitionsLost(partitions);
      }
    };
  }
}
