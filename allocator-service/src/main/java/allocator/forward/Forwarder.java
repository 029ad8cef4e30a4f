package allocator.forward;

import static java.util.Objects.requireNonNull;

import allocator.round.InvalidValueException;
import allocator.streams.clients.Admins;
import allocator.streams.clients.BrokerWatch;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.avro.WireDecoder;
import allocator.wire.registry.RegistryClient;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * A member of a forwarder's consumer group. It hands each partition's records to a {@link Lane},
 * and commits only what the receiver has taken.
 */
public final class Forwarder implements AutoCloseable {
  private static final Duration POLL_WHILE_SENDING = Duration.ofMillis(20);
  private static final Duration POLL_WHILE_IDLE = Duration.ofMillis(250);
  private static final Duration LAST_ANSWERS = Duration.ofSeconds(2);

  private final Forwarding job;
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile boolean closing;

  public Forwarder(Forwarding job) {
    this.job = job;
  }

  /**
   * Forwards until it is closed, or throws.
   *
   * @param ready is run once, when every later record is sure to be sent
   */
  public void run(Runnable ready) {
    try {
      connectAndRun(ready);
    } finally {
      ended.countDown();
    }
  }

  private void connectAndRun(Runnable ready) {
    Cluster cluster = job.cluster();
    Admin admin = Admins.connect(cluster);
    try {
      // These two fail within seconds, and say what is missing.
      Admins.partitionsOf(cluster, admin, List.of(job.topicName()));
      RegistryClient registry = new RegistryClient(cluster);
      registry.requireAnswer();
      WireDecoder decoder =
          WireDecoder.of(job.topic(), registry.schemasOf(job.topicName(), () -> !closing));
      Consumer<byte[], byte[]> consumer = TopicReader.consumer(cluster, settings());
      try (BrokerWatch unused = new BrokerWatch(admin, Duration.ZERO);
          Positions positions = new Positions(job, consumer, admin)) {
        new Member(consumer, positions, decoder).run(ready);
      } finally {
        consumer.close(CloseOptions.timeout(LAST_ANSWERS));
      }
    } catch (KafkaException e) {
      // The consumer wraps what its listener throws.
      throw e.getCause() instanceof ServiceException
              || e.getCause() instanceof InvalidValueException
          ? (RuntimeException) e.getCause()
          : Admins.explain(cluster, e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Waits a little for {@link #run} to commit and to leave the group. */
  @Override
  public void close() {
    closing = true;
    try {
      if (!ended.await(15, TimeUnit.SECONDS)) {
        job.notes().accept("stopping without Kafka's answer, so a few records may be sent again");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Map<String, Object> settings() {
    int heartbeat = job.cluster().millis("heartbeat.interval.ms", 1_000);
    return Map.of(
        "group.id",
        job.group(),
        "group.protocol",
        "classic",
        // Any other choice would pass over deleted records in silence.
        "auto.offset.reset",
        "none",
        "allow.auto.create.topics",
        false,
        // A partition that is resumed waits behind the fetch for the others.
        "fetch.max.wait.ms",
        250,
        // The successor of a forwarder that was killed waits this long.
        "session.timeout.ms",
        job.cluster().millis("session.timeout.ms", Math.max(10_000, 3 * heartbeat)),
        "heartbeat.interval.ms",
        heartbeat);
  }

  /** All that only the consumer's thread touches. */
  private final class Member implements ConsumerRebalanceListener {
    private final Consumer<byte[], byte[]> consumer;
    private final Positions positions;
    private final WireDecoder decoder;
    private final Map<TopicPartition, Lane> lanes = new HashMap<>();
    private boolean joined;

    Member(Consumer<byte[], byte[]> consumer, Positions positions, WireDecoder decoder) {
      this.consumer = consumer;
      this.positions = positions;
      this.decoder = decoder;
    }

    void run(Runnable ready) {
      consumer.subscribe(List.of(job.topicName()), this);
      try {
        while (!closing && !joined) {
          step();
        }
        if (joined) {
          ready.run();
        }
        while (!closing) {
          step();
        }
      } finally {
        onPartitionsRevoked(List.copyOf(lanes.keySet()));
      }
    }

    private void step() {
      List<TopicPartition> idle = new ArrayList<>();
      lanes.forEach(
          (partition, lane) -> {
            if (lane.isIdle()) {
              idle.add(partition);
            }
          });
      consumer.resume(idle);
      positions.commit(sent(lanes));
      try {
        hand(consumer.poll(idle.size() < lanes.size() ? POLL_WHILE_SENDING : POLL_WHILE_IDLE));
      } catch (OffsetOutOfRangeException e) {
        e.offsetOutOfRangePartitions()
            .forEach(
                (partition, lost) -> consumer.seek(partition, positions.after(partition, lost)));
      }
    }

    /** A partition is paused for just as long as its lane is at work. */
    private void hand(ConsumerRecords<byte[], byte[]> records) {
      var paused = consumer.paused();
      lanes.forEach(
          (partition, lane) -> {
            var fetched = records.records(partition);
            if (!fetched.isEmpty()) {
              consumer.pause(List.of(partition));
              long afterLast = fetched.get(fetched.size() - 1).offset() + 1;
              lane.send(fetched, positionOf(partition, afterLast));
            } else if (!paused.contains(partition)) {
              lane.send(fetched, positionOf(partition, lane.next()));
            }
          });
    }

    /**
     * The position lies past markers and aborted records too. An offset left before those would
     * look like a loss once they are deleted.
     */
    private long positionOf(TopicPartition partition, long otherwise) {
      try {
        return consumer.position(partition, Duration.ZERO);
      } catch (TimeoutException | OffsetOutOfRangeException e) {
        // It is being checked against a new leader. A later poll tells what came of that.
        return otherwise;
      }
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      Map<TopicPartition, Long> starts = positions.starts();
      for (TopicPartition partition : partitions) {
        long start = requireNonNull(starts.get(partition));
        consumer.seek(partition, start);
        lanes.put(partition, new Lane(job, decoder, start));
      }
      if (lanes.size() < starts.size()) {
        job.notes()
            .accept(
                String.format(
                    "another forwarder named %s sends %s of the %s partitions; if it has another"
                        + " receiver, give each its own --name",
                    job.name(), starts.size() - lanes.size(), starts.size()));
      }
      joined = true;
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      Map<TopicPartition, Lane> stopped = stop(partitions, LAST_ANSWERS);
      if (!stopped.isEmpty()) {
        positions.commit(sent(stopped));
      }
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      stop(partitions, Duration.ZERO);
    }

    private Map<TopicPartition, Lane> stop(Collection<TopicPartition> partitions, Duration grace) {
      Map<TopicPartition, Lane> stopped = new HashMap<>(lanes);
      stopped.keySet().retainAll(partitions);
      lanes.keySet().removeAll(stopped.keySet());
      stopped.values().forEach(Lane::stop);
      Instant until = Instant.now().plus(grace);
      stopped.values().forEach(lane -> lane.awaitStop(until));
      return stopped;
    }
  }

  private static Map<TopicPartition, Long> sent(Map<TopicPartition, Lane> lanes) {
    Map<TopicPartition, Long> sent = new HashMap<>();
    lanes.forEach((partition, lane) -> sent.put(partition, lane.next()));
    return sent;
  }
}
