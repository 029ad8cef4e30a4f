package allocator.streams.clients;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks Kafka every second whether it is there. An idle Streams thread would not notice an outage.
 */
public final class BrokerWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(6);

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          BasicThreadFactory.builder().namingPattern("broker-watch").daemon(true).build());
  private volatile long lastHeard = System.nanoTime();
  private boolean answered = true;

  private final long longSilenceNanos;
  private long longSilences;

  /** It also counts the silences that last longer than {@code tooLong}. */
  public BrokerWatch(Admin admin, Duration tooLong) {
    longSilenceNanos = Math.max(SILENCE_NANOS, TimeUnit.MILLISECONDS.toNanos(tooLong.toMillis()));
    var unused = thread.scheduleWithFixedDelay(() -> ask(admin), 0, 1, TimeUnit.SECONDS);
  }

  private void ask(Admin admin) {
    if (answered != answers()) {
      answered = !answered;
      LOG.warn(answered ? "Kafka answers again" : "Kafka does not answer; waiting for it");
    }
    var unused =
        admin
            .describeCluster(new DescribeClusterOptions().timeoutMs(4_000))
            .clusterId()
            .toCompletionStage()
            .thenRun(this::hear);
  }

  private synchronized void hear() {
    longSilences = longSilences();
    lastHeard = System.nanoTime();
  }

  /** Counts one that still lasts too. To a process that was frozen, Kafka has been silent. */
  public synchronized long longSilences() {
    return longSilences + (System.nanoTime() - lastHeard > longSilenceNanos ? 1 : 0);
  }

  public boolean answers() {
    return System.nanoTime() - lastHeard < SILENCE_NANOS;
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
