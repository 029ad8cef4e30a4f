package allocator.streams.backlog;

import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.Publisher;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the end of the backlog across both hops. It notes the input topics' end offsets, waits
 * until the first hop has committed that far, and then writes a marker to the second hop's
 * partition. The marker lies behind everything that the first hop sent on.
 */
public final class KafkaBacklog implements Backlog, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaBacklog.class);
  private static final long PAUSE_MILLIS = 50;

  private final OwnTopics own;
  private final Cluster cluster;
  private final FirstHop firstHop;
  private final FirstHop statusHop;
  private final BooleanSupplier readsStatus;
  private final Producer<byte[], byte[]> producer;
  private final Map<Integer, Long> requests = new ConcurrentHashMap<>();
  private final AtomicLong disruptions = new AtomicLong();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          BasicThreadFactory.builder().namingPattern("backlog").daemon(true).build());

  public KafkaBacklog(OwnTopics own, Admin admin, BooleanSupplier readsStatus) {
    this.own = own;
    this.readsStatus = readsStatus;
    cluster = own.cluster();
    firstHop =
        new FirstHop(cluster, own.applicationId(), List.of(Topic.TASKS, Topic.WORKERS), admin);
    statusHop = new FirstHop(cluster, own.statusGroup(), List.of(Topic.STATUS), admin);
    producer = Publisher.producer(cluster);
  }

  @Override
  public long requestMarker(int partition) {
    long token = ThreadLocalRandom.current().nextLong() | 1;
    requests.put(partition, token);
    answerSoon();
    return token;
  }

  @Override
  public long disruptions() {
    return disruptions.get();
  }

  public void noteDisruption() {
    disruptions.incrementAndGet();
  }

  @Override
  public void close() {
    thread.shutdownNow();
    producer.close(Duration.ZERO);
  }

  /** The pause lets the partitions of one rebalance share an answer. */
  private void answerSoon() {
    try {
      var unused = thread.schedule(this::answer, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (RejectedExecutionException e) {
      LOG.debug("no marker is sent after the close");
    }
  }

  private void answer() {
    Map<Integer, Long> batch = Map.copyOf(requests);
    if (batch.isEmpty()) {
      return;
    }
    try {
      firstHop.awaitEnd(() -> true);
      if (readsStatus.getAsBoolean()) {
        statusHop.awaitEnd(readsStatus);
      }
      batch.entrySet().stream()
          .map(
              request ->
                  producer.send(
                      new ProducerRecord<>(
                          own.routed(),
                          request.getKey(),
                          null,
                          Backlog.marker(request.getValue()))))
          .toList()
          .forEach(sent -> Admins.await(cluster, sent));
      batch.forEach(requests::remove);
    } catch (RuntimeException e) {
      if (!thread.isShutdown()) {
        LOG.warn("cannot find the end of the backlog yet: {}", e.getMessage());
        answerSoon();
      }
    }
  }
}
