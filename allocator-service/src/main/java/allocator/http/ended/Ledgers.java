package allocator.http.ended;

import allocator.avro.OutcomeEvent;
import allocator.streams.UnavailableException;
import allocator.streams.ZoneDirectory;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A ledger for each zone that has been asked about lately. Each reads a day of its zone's outcomes
 * once, follows them from there, and ends when no one asks any more. Thread-safe.
 */
public final class Ledgers implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Ledgers.class);

  /** The longest day has 25 hours. */
  private static final Duration REACH = Duration.ofHours(26);

  /** A browser lets a hidden tab ask only once a minute. */
  private static final Duration IDLE_LIFE = Duration.ofSeconds(90);

  /** One that has been idle for so long gives way to another zone. */
  private static final Duration IDLE_WHEN_FULL = Duration.ofSeconds(10);

  /** It is shorter than another instance waits for this one. */
  private static final Duration PATIENCE = Duration.ofMillis(1500);

  /** Each has a thread and a consumer. */
  private static final int MOST_ZONES = 64;

  private static final long ROOM_BYTES = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  /** A ledger, and whether it has had every outcome that it should have. */
  public record Opened(Ledger ledger, boolean isWhole) {}

  private final Cluster cluster;
  private final ZoneDirectory zones;
  private final Map<String, Follower> followers = new ConcurrentHashMap<>();

  public Ledgers(Cluster cluster, ZoneDirectory zones) {
    this.cluster = cluster;
    this.zones = zones;
  }

  /** Waits a little for one that is still catching up. */
  public Opened open(String zone) {
    Follower follower = followerOf(zone);
    try {
      follower.caughtUp.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      return new Opened(follower.ledger, !follower.hasSkipped);
    } catch (TimeoutException e) {
      return new Opened(follower.ledger, false);
    } catch (ExecutionException e) {
      throw new UnavailableException(
          "the outcomes cannot be read now: " + ServiceException.rootMessage(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("this instance is stopping");
    }
  }

  @Override
  public void close() {
    followers.clear();
  }

  private synchronized Follower followerOf(String zone) {
    Follower follower = followers.get(zone);
    if (follower == null) {
      if (followers.size() >= MOST_ZONES
          && !followers.values().removeIf(each -> each.isIdleFor(IDLE_WHEN_FULL))) {
        throw new UnavailableException(
            "this instance follows what ended in " + MOST_ZONES + " zones already; try again");
      }
      follower = new Follower(zone);
      followers.put(zone, follower);
      Thread thread = new Thread(follower::run, "ended");
      thread.setDaemon(true);
      thread.start();
    }
    follower.askedAtNanos = System.nanoTime();
    return follower;
  }

  /** It runs for as long as it is listed. */
  private final class Follower {
    final String zone;
    final long startMillis = System.currentTimeMillis() - REACH.toMillis();
    final Ledger ledger = new Ledger(startMillis);
    final CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();
    volatile long askedAtNanos = System.nanoTime();
    volatile boolean hasSkipped;

    Follower(String zone) {
      this.zone = zone;
    }

    boolean isIdleFor(Duration time) {
      return System.nanoTime() - askedAtNanos > time.toNanos();
    }

    void run() {
      try (TopicReader reader = TopicReader.following(cluster, Topic.OUTCOMES)) {
        reader.keepTo(zone, count -> zones.outputPartitionOf(zone, count), startMillis);
        while (equals(followers.get(zone)) && !isIdleFor(IDLE_LIFE)) {
          if (reader.hasReadWhatWasThere()) {
            caughtUp.complete(true);
          }
          reader
              .poll(Duration.ofMillis(500))
              .forEach(entry -> ledger.add((OutcomeEvent) entry.envelope()));
          hasSkipped = reader.skipped() > 0;
          ledger.trim(
              System.currentTimeMillis() - REACH.toMillis(),
              ROOM_BYTES / Math.max(1, followers.size()));
        }
      } catch (RuntimeException e) {
        // The next request starts another.
        if (!caughtUp.completeExceptionally(e)) {
          LOG.warn("following what ended: {}", ServiceException.rootMessage(e));
        }
      } finally {
        followers.remove(zone, this);
      }
    }
  }
}
