package allocator.streams.backlog;

import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.TopicReader;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures the input that waits in Kafka, from the topics' ends and the groups' commits. A
 * consumer's own figure covers only what it last fetched, and stands still while it is busy.
 */
public final class Lag implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Lag.class);
  private static final long CALM_MILLIS = 1_000;
  private static final long BUSY_MILLIS = 250;

  private static final long BUSY_RECORDS = 10_000;

  private static final int SAMPLES_PER_LISTING = 30;

  /** What waits in one partition: from this offset, so many records, the first of this time. */
  private record Waiting(long offset, long records, long sentAt, long seenSince) {}

  private final OwnTopics own;
  private final Admin admin;
  private final BooleanSupplier readsStatus;
  private final Runnable onStall;
  private final Consumer<byte[], byte[]> reader;
  private final Thread thread = new Thread(this::run, "lag");
  private final Map<TopicPartition, Long> readUpTo = new HashMap<>();
  private final AtomicLong sentSinceSample = new AtomicLong();
  private List<TopicPartition> partitions = List.of();
  private volatile Map<TopicPartition, Waiting> waiting = Map.of();
  private volatile boolean closed;

  /** {@code onStall} hears of a first hop that stands still, as on a registry that is away. */
  public Lag(OwnTopics own, Admin admin, BooleanSupplier readsStatus, Runnable onStall) {
    this.own = own;
    this.admin = admin;
    this.readsStatus = readsStatus;
    this.onStall = onStall;
    reader =
        TopicReader.consumer(
            own.cluster(),
            Map.of(
                "max.poll.records",
                1,
                "max.partition.fetch.bytes",
                1_024,
                "fetch.max.wait.ms",
                10));
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns how many records wait in these partitions. */
  public long records(Predicate<TopicPartition> counted) {
    return in(counted).mapToLong(Waiting::records).sum();
  }

  /** Returns how long ago the oldest of them was sent, by its timestamp in Kafka. */
  public double ageSeconds(Predicate<TopicPartition> counted) {
    long now = System.currentTimeMillis();
    return (double) (now - Math.min(now, in(counted).mapToLong(Waiting::sentAt).min().orElse(now)))
        / 1000;
  }

  /** Returns the whole service's backlog, with what this instance has sent since it last looked. */
  public long total() {
    return records(each -> true) + sentSinceSample.get();
  }

  public void noteSent(int records) {
    sentSinceSample.addAndGet(records);
  }

  @Override
  public void close() {
    closed = true;
    reader.wakeup();
    LockSupport.unpark(thread);
  }

  private Stream<Waiting> in(Predicate<TopicPartition> counted) {
    return waiting.entrySet().stream()
        .filter(at -> counted.test(at.getKey()))
        .map(Map.Entry::getValue);
  }

  private void run() {
    for (long samples = 0; !closed; samples++) {
      long sent = sentSinceSample.get();
      try {
        if (samples % SAMPLES_PER_LISTING == 0 || partitions.isEmpty()) {
          listPartitions();
        }
        waiting = sample();
      } catch (RuntimeException e) {
        partitions = List.of();
        LOG.debug("cannot measure the backlog: {}", e.getMessage());
      }
      sentSinceSample.addAndGet(-sent);
      LockSupport.parkNanos(
          TimeUnit.MILLISECONDS.toNanos(sent + total() > BUSY_RECORDS ? BUSY_MILLIS : CALM_MILLIS));
    }
    reader.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void listPartitions() {
    partitions = Admins.partitionsOf(own.cluster(), admin, own.read(readsStatus.getAsBoolean()));
    reader.assign(partitions);
    reader.pause(partitions);
  }

  private Map<TopicPartition, Waiting> sample() {
    Map<TopicPartition, Long> ends =
        new HashMap<>(reader.endOffsets(partitions, Duration.ofSeconds(5)));
    ends.entrySet().removeIf(end -> end.getValue() <= readUpTo.getOrDefault(end.getKey(), 0L));
    if (ends.isEmpty()) {
      return Map.of();
    }
    ends.keySet().stream()
        .map(own::groupOf)
        .distinct()
        .forEach(
            group ->
                Admins.committed(own.cluster(), admin, group)
                    .forEach((partition, offset) -> readUpTo.merge(partition, offset, Math::max)));
    Map<TopicPartition, Waiting> found = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          Waiting rest = rest(partition, end);
          if (rest != null) {
            found.put(partition, rest);
          }
        });
    return found;
  }

  private @Nullable Waiting rest(TopicPartition partition, long end) {
    long now = System.currentTimeMillis();
    long from = readUpTo.getOrDefault(partition, 0L);
    Waiting before = waiting.get(partition);
    if (from >= end) {
      return null;
    } else if (before != null && before.offset >= from) {
      boolean stalled =
          now - before.seenSince >= Backlog.STALL_MILLIS
              && !own.isRouted(partition)
              && !own.isStatus(partition);
      if (stalled) {
        onStall.run();
      }
      return new Waiting(
          before.offset, end - before.offset, before.sentAt, stalled ? now : before.seenSince);
    }
    ConsumerRecord<byte[], byte[]> first = first(partition, from, end);
    if (first == null) {
      readUpTo.put(partition, end);
      return null;
    }
    return new Waiting(
        first.offset(), end - first.offset(), first.timestamp() < 0 ? now : first.timestamp(), now);
  }

  /** Markers, aborted records and deleted ones take offsets that are never committed. */
  private @Nullable ConsumerRecord<byte[], byte[]> first(
      TopicPartition partition, long from, long end) {
    reader.seek(partition, from);
    reader.resume(List.of(partition));
    try {
      for (int polls = 0; reader.position(partition) < end; polls++) {
        if (polls == 250) {
          throw new ServiceException(own.cluster() + " does not answer");
        }
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(20))) {
          // A marker of the backlog has no key, and is no input.
          if (record.key() != null || !own.isRouted(partition)) {
            return record.offset() < end ? record : null;
          }
        }
      }
      return null;
    } finally {
      reader.pause(List.of(partition));
    }
  }
}
