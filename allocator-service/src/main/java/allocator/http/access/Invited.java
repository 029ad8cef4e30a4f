package allocator.http.access;

import static java.util.Comparator.comparing;

import allocator.wire.ServiceException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The latest invitation of each worker and scope. Where there is an access topic, the instances
 * share them through it. One that Kafka does not take is listed here, and written later.
 * Thread-safe.
 */
public final class Invited implements AutoCloseable {
  static final int MOST = 20_000;

  private static final Logger LOG = LoggerFactory.getLogger(Invited.class);
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(10);

  private final Map<String, Invitation> byKey = new HashMap<>();
  private final Set<String> unwritten = new HashSet<>();
  private final @Nullable AccessTopic topic;
  private final BooleanSupplier reachesKafka;
  private final ScheduledExecutorService writer =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "invitations");
            thread.setDaemon(true);
            return thread;
          });
  private volatile boolean failing;

  /** The topic must not have been started. */
  public Invited(@Nullable AccessTopic topic, BooleanSupplier reachesKafka) {
    this.topic = topic;
    this.reachesKafka = reachesKafka;
    if (topic != null) {
      topic.addReader((key, value, writtenAtMillis) -> take(key, value));
      long pause = PAUSE_AFTER_FAILURE.toMillis();
      var unused =
          writer.scheduleWithFixedDelay(() -> write(topic), pause, pause, TimeUnit.MILLISECONDS);
    }
  }

  /** Waits a moment for Kafka, so that another instance can list it at once, but never fails. */
  public void add(Grantee.OfWorker worker, Scope scope, @Nullable Term term, @Nullable String by) {
    String key = InvitationRecords.keyOf(worker, scope);
    synchronized (this) {
      // It must follow the last one, though that was dated by a faster clock.
      Invitation last = byKey.get(key);
      long after = last == null ? 0 : last.madeAt().toEpochMilli() + 1;
      Instant madeAt = Instant.ofEpochMilli(Math.max(System.currentTimeMillis(), after));
      keep(key, new Invitation(worker, scope, madeAt, term, by));
      if (topic != null) {
        unwritten.add(key);
      }
    }
    AccessTopic shared = topic;
    if (shared != null && !failing && isInReach(shared)) {
      try {
        writer.submit(() -> write(shared)).get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      } catch (ExecutionException | TimeoutException e) {
        LOG.debug("an invitation is still to be written", e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Reads what other instances have written. Returns false if that cannot be done now. */
  public boolean catchUp() {
    return topic == null || (isInReach(topic) && topic.catchUp());
  }

  /** Returns those that have not expired, newest first. */
  public synchronized List<Invitation> in(String zone) {
    Instant now = Instant.now();
    return byKey.values().stream()
        .filter(each -> each.worker().zone().equals(zone) && !each.hasExpired(now))
        .sorted(comparing(Invitation::madeAt).reversed())
        .toList();
  }

  @Override
  public void close() {
    writer.shutdownNow();
  }

  synchronized void take(String key, byte @Nullable [] value) {
    if (value == null) {
      byKey.remove(key);
      return;
    }
    Invitation read = InvitationRecords.read(key, value);
    Invitation known = byKey.get(key);
    if (read != null && (known == null || !read.madeAt().isBefore(known.madeAt()))) {
      keep(key, read);
    }
  }

  /** When it is full, a tenth goes: the expired first, and then the oldest. */
  private void keep(String key, Invitation invitation) {
    byKey.put(key, invitation);
    if (byKey.size() > MOST) {
      Instant now = Instant.now();
      Comparator<Invitation> byWorth =
          Comparator.<Invitation, Boolean>comparing(each -> !each.hasExpired(now))
              .thenComparing(Invitation::madeAt);
      byKey.entrySet().stream()
          .sorted(Map.Entry.comparingByValue(byWorth))
          .limit(MOST / 10)
          .map(Map.Entry::getKey)
          .toList()
          .forEach(byKey::remove);
      unwritten.retainAll(byKey.keySet());
    }
  }

  private void write(AccessTopic shared) {
    try {
      // What another instance has written since must not be overwritten by an older one.
      if (unwrittenNow().isEmpty() || !catchUp()) {
        return;
      }
      // A record in a topic that it may not read would lock every token out after a restart.
      shared.requireRights();
      Map<String, Invitation> batch = unwrittenNow();
      Map<String, byte[]> records = new HashMap<>();
      batch.forEach((key, each) -> records.put(key, InvitationRecords.valueOf(each)));
      shared.write(records);
      synchronized (this) {
        unwritten.removeIf(key -> Objects.equals(batch.get(key), byKey.get(key)));
      }
      failing = false;
    } catch (RuntimeException e) {
      if (!failing && !writer.isShutdown()) {
        LOG.warn(
            "only this instance lists its invitations until they can be written to {}: {}",
            shared.name(),
            ServiceException.rootMessage(e));
      }
      failing = true;
    }
  }

  private synchronized Map<String, Invitation> unwrittenNow() {
    Map<String, Invitation> batch = new HashMap<>();
    for (String key : unwritten) {
      Optional.ofNullable(byKey.get(key)).ifPresent(each -> batch.put(key, each));
    }
    return batch;
  }

  private boolean isInReach(AccessTopic shared) {
    return reachesKafka.getAsBoolean() && shared.isFollowed();
  }
}
