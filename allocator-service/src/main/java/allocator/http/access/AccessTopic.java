package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.Retention;
import allocator.streams.clients.TopicReader;
import allocator.streams.clients.TopicSetUp;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The topic in which instances share what they know of access. Each follows all of its first
 * partition, and any other stays empty. Thread-safe.
 *
 * <p>Kafka may refuse the topic, as under rules that were written for an earlier release. It then
 * counts as empty, and is asked for again now and then. One that is seen to hold records never
 * counts as empty.
 */
public final class AccessTopic implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AccessTopic.class);

  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);
  private static final Duration PAUSE_AFTER_REFUSAL = Duration.ofSeconds(10);
  private static final long NOT_FOLLOWING = -1;
  private static final Map<String, String> CONFIG =
      Map.of(
          "cleanup.policy",
          "compact,delete",
          "retention.ms",
          String.valueOf(Term.LONGEST_LIFE.toMillis()));

  /** Takes each record in turn, and perhaps again after a failure. */
  interface Reader {
    void take(String key, byte @Nullable [] value, long writtenAtMillis);
  }

  private final Cluster cluster;
  private final TopicPartition partition;
  private final Admin admin;
  private final List<Reader> readers = new ArrayList<>();
  private final Thread thread = new Thread(this::run, "access");
  private volatile boolean closed;
  private volatile boolean read;
  private volatile long position = NOT_FOLLOWING;
  private String lastWarning = "";

  public AccessTopic(Cluster cluster) {
    this.cluster = cluster;
    partition = new TopicPartition(new OwnTopics(cluster).access(), 0);
    admin = Admins.connect(cluster);
  }

  /** Call it before the start. */
  void addReader(Reader reader) {
    readers.add(reader);
  }

  /** Waits a little for the first reading, so that a usual start refuses no one. */
  public void start() {
    thread.setDaemon(true);
    thread.start();
    await(() -> read);
  }

  String name() {
    return partition.topic();
  }

  /** Whether all that it held at the start has been read. That stays so through an outage. */
  boolean isRead() {
    return read;
  }

  boolean isFollowed() {
    return position != NOT_FOLLOWING;
  }

  /** Waits until all that it holds now has been read. Returns false if that takes too long. */
  boolean catchUp() {
    ListOffsetsOptions soon =
        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs((int) PATIENCE.toMillis());
    try {
      long end =
          Admins.await(
                  cluster,
                  admin
                      .listOffsets(Map.of(partition, OffsetSpec.latest()), soon)
                      .partitionResult(partition))
              .offset();
      return await(() -> position >= end);
    } catch (ServiceException e) {
      return false;
    }
  }

  /** Throws unless it is there, and may be read as well as written. */
  void requireUsable() {
    try {
      TopicSetUp.make(cluster, name(), 1, CONFIG, admin);
      requireRights();
    } catch (ServiceException e) {
      if (ServiceException.isDueTo(e, RetriableException.class)) {
        throw e;
      }
      throw new HttpProblem(409, "nothing was revoked, since " + whyUnusable(e));
    }
    if (!isFollowed()) {
      LockSupport.unpark(thread);
    }
  }

  /** Throws unless it may be read as well as written. */
  void requireRights() {
    Admins.requireAllowed(cluster, admin, name(), AclOperation.READ, AclOperation.WRITE);
  }

  /** Returns once Kafka has the records. Writes are rare, so no producer is kept. */
  void write(Map<String, byte[]> valuesByKey) {
    Producer<byte[], byte[]> producer = Publisher.producer(cluster);
    try {
      List<Future<?>> sent = new ArrayList<>();
      for (Map.Entry<String, byte[]> each : valuesByKey.entrySet()) {
        Future<?> one =
            producer.send(
                new ProducerRecord<>(
                    name(), partition.partition(), each.getKey().getBytes(UTF_8), each.getValue()));
        sent.add(one);
        if (one.isDone()) {
          // With Kafka away, each further one would block as long before it fails.
          Admins.await(cluster, one);
        }
      }
      sent.forEach(one -> Admins.await(cluster, one));
    } catch (KafkaException e) {
      throw Admins.explain(cluster, e);
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  /** Returns a warning if it drops records too soon, as one that an operator made may. */
  @Nullable String shortfall() {
    long keptMillis = Retention.keptMillis(cluster, admin, name());
    return keptMillis < 0 || keptMillis >= Term.LONGEST_LIFE.toMillis()
        ? null
        : String.format(
            "%s has retention.ms=%s, so a revoked token may work again after that time; set it to"
                + " %s",
            name(), keptMillis, Term.LONGEST_LIFE.toMillis());
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    admin.close(Duration.ZERO);
  }

  private void run() {
    while (!closed) {
      Duration pause = PAUSE_AFTER_REFUSAL;
      try {
        if (findOrMake()) {
          follow();
        }
      } catch (RuntimeException e) {
        warn("reading " + name() + ": " + ServiceException.rootMessage(e) + "; trying again");
        if (!ServiceException.isDueTo(e, AuthorizationException.class)) {
          pause = PAUSE_AFTER_FAILURE;
        }
      }
      if (!closed) {
        LockSupport.parkNanos(pause.toNanos());
      }
    }
  }

  /** Returns false if the service must do without it. Throws if that is not known. */
  private boolean findOrMake() {
    boolean missing = false;
    try {
      missing = Admins.describe(cluster, admin, List.of(name())).isEmpty();
      if (missing) {
        TopicSetUp.make(cluster, name(), 1, CONFIG, admin);
      }
      return true;
    } catch (ServiceException e) {
      boolean refused =
          missing
              ? !ServiceException.isDueTo(e, RetriableException.class)
              : ServiceException.isDueTo(e, AuthorizationException.class);
      if (!refused) {
        throw e;
      }
      warn("no token can be revoked, since " + whyUnusable(e));
      read = true;
      return false;
    }
  }

  private void follow() {
    String shortfall = shortfall();
    if (shortfall != null) {
      warn(shortfall);
    }
    List<TopicPartition> only = List.of(partition);
    Consumer<byte[], byte[]> consumer =
        TopicReader.consumer(cluster, Map.of("allow.auto.create.topics", false));
    try {
      consumer.assign(only);
      consumer.seekToBeginning(only);
      long endAtStart = consumer.endOffsets(only).getOrDefault(partition, Long.MAX_VALUE);
      while (!closed) {
        position = consumer.position(partition);
        if (position >= endAtStart) {
          read = true;
        }
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
          if (record.key() != null) {
            String key = new String(record.key(), UTF_8);
            readers.forEach(reader -> reader.take(key, record.value(), record.timestamp()));
          }
        }
      }
    } finally {
      position = NOT_FOLLOWING;
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private String whyUnusable(ServiceException cause) {
    return String.format(
        "this service runs without %s (%s); let it create, describe, read and write that topic",
        name(), cause.getMessage());
  }

  private void warn(String warning) {
    if (!closed && !warning.equals(lastWarning)) {
      LOG.warn("{}", warning);
    }
    lastWarning = warning;
  }

  private static boolean await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        return false;
      }
      LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
    }
    return true;
  }
}
