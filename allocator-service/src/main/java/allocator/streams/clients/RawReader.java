package allocator.streams.clients;

import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads stretches of single partitions as bytes, for the rare questions that offsets alone cannot
 * answer.
 */
public final class RawReader implements AutoCloseable {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final Cluster cluster;
  private final Consumer<byte[], byte[]> consumer;

  public RawReader(Cluster cluster) {
    this.cluster = cluster;
    consumer = TopicReader.consumer(cluster);
  }

  /** Returns the first committed record from one offset up to another that passes the test. */
  public @Nullable ConsumerRecord<byte[], byte[]> find(
      TopicPartition partition,
      long from,
      long end,
      Predicate<ConsumerRecord<byte[], byte[]>> test) {
    try {
      consumer.assign(List.of(partition));
      consumer.seek(partition, from);
      for (long heard = System.nanoTime(); consumer.position(partition) < end; ) {
        if (System.nanoTime() - heard > PATIENCE_NANOS) {
          throw new ServiceException(cluster + " stopped answering in the middle of " + partition);
        }
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (record.offset() < end && test.test(record)) {
            return record;
          }
          heard = System.nanoTime();
        }
      }
      return null;
    } catch (KafkaException e) {
      throw Admins.explain(cluster, e);
    }
  }

  /** Hands over each committed record from one offset up to another. */
  public void forEach(
      TopicPartition partition,
      long from,
      long end,
      java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    find(
        partition,
        from,
        end,
        record -> {
          handler.accept(record);
          return false;
        });
  }

  /** Returns the last committed record before that offset. */
  public @Nullable ConsumerRecord<byte[], byte[]> last(TopicPartition partition, long end) {
    AtomicReference<@Nullable ConsumerRecord<byte[], byte[]>> last = new AtomicReference<>();
    for (long to = end, step = 16; to > 0 && last.get() == null; to -= step, step *= 8) {
      forEach(partition, Math.max(0, to - step), to, last::set);
    }
    return last.get();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
