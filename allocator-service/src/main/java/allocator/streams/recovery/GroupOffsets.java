package allocator.streams.recovery;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import allocator.streams.backlog.Backlog;
import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.RawReader;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.StoredFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Guards the service against the loss of its groups' offsets, which Kafka deletes a week after the
 * last instance has stopped. Left to itself, it would apply all retained input again.
 *
 * <p>Only an empty group's offsets can be set. So a start puts them back, from each partition's
 * {@link Bookmark}, and an instance that finds them gone while it runs stops.
 */
public final class GroupOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(GroupOffsets.class);

  private final OwnTopics own;
  private final Cluster cluster;
  private final Admin admin;
  private final List<TopicPartition> partitions = new ArrayList<>();
  private final Map<String, String> topicIds = new HashMap<>();
  private volatile Map<TopicPartition, Long> lastSeen = Map.of();

  /** The service's topics must be there. */
  public GroupOffsets(OwnTopics own, Admin admin, boolean readsStatus) {
    this.own = own;
    this.admin = admin;
    cluster = own.cluster();
    for (TopicDescription topic : describeOnceKnown(own.read(readsStatus))) {
      topicIds.put(topic.name(), topic.topicId().toString());
      topic
          .partitions()
          .forEach(each -> partitions.add(new TopicPartition(topic.name(), each.partition())));
    }
  }

  /**
   * Returns a bookmark that has come as far as the first hop had when partitions were last
   * assigned. That covers the input that an earlier release applied, and kept no account of.
   */
  public Bookmark bookmarkSoFar() {
    Bookmark bookmark = new Bookmark(topicIds);
    lastSeen.forEach(
        (partition, offset) -> {
          if (!own.isRouted(partition)) {
            bookmark.reach(partition.topic(), partition.partition(), offset);
          }
        });
    return bookmark;
  }

  /**
   * Puts back the offsets that are missing. Throws if the state does not say where they were.
   *
   * @param byTime whether to go by the time of the state's last write then
   * @param patience how long a stopped instance stays in its group
   */
  public void putBack(boolean byTime, Duration patience) {
    long giveUp = System.nanoTime() + patience.toNanos();
    for (Map<TopicPartition, Long> lost = lost(byTime); !lost.isEmpty(); lost = lost(byTime)) {
      try {
        commit(lost);
        LOG.warn(
            "Kafka had lost this service's offsets in {} partitions; they are put back",
            lost.size());
        return;
      } catch (ServiceException e) {
        if (!ServiceException.isDueTo(e, UnknownMemberIdException.class)
            || System.nanoTime() > giveUp) {
          throw new ServiceException(
              "Kafka has lost offsets of the group "
                  + own.applicationId()
                  + ", and they cannot be put back ("
                  + ServiceException.rootMessage(e)
                  + "); stop every instance, then start one",
              e);
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
    }
  }

  /**
   * Runs before an instance reads the partitions that it was assigned. Throws if their offsets are
   * lost.
   */
  public void requireKept(BooleanSupplier mayWait) {
    while (!check(mayWait)) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
    }
  }

  /** Returns false if Kafka could not say. */
  private boolean check(BooleanSupplier mayWait) {
    boolean lost;
    try {
      lastSeen = committed();
      List<TopicPartition> unread =
          partitions.stream()
              .filter(each -> own.isRouted(each) && !lastSeen.containsKey(each))
              .toList();
      List<LastWrite> stored = LastWrite.readAll(own, admin, unread, new Bookmark(topicIds));
      // A first commit may have come in between.
      lost =
          !stored.isEmpty()
              && !settled().keySet().containsAll(stored.stream().map(LastWrite::routed).toList());
    } catch (ServiceException e) {
      if (!mayWait.getAsBoolean() || ServiceException.isDueTo(e, AuthorizationException.class)) {
        throw e;
      }
      return false;
    }
    if (lost) {
      throw new ServiceException(
          "Kafka has lost the offsets of the group "
              + own.applicationId()
              + ", so going on would apply old input again; nothing is lost, and a restart resumes"
              + " from where the state says that it was");
    }
    return true;
  }

  /** Returns where to go on in each partition that has been read, but has no offset. */
  private Map<TopicPartition, Long> lost(boolean byTime) {
    // Committed input may lie behind a transaction that a killed instance left open.
    Map<TopicPartition, Long> ends =
        Admins.offsets(
            cluster, admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    Set<TopicPartition> missing = new HashSet<>(partitions);
    missing.removeAll(committed().keySet());
    missing.removeIf(each -> ends.getOrDefault(each, 0L) == 0);
    Bookmark bookmark = new Bookmark(topicIds);
    List<LastWrite> stored =
        LastWrite.readAll(
            own,
            admin,
            missing.isEmpty() ? List.of() : partitions.stream().filter(own::isRouted).toList(),
            bookmark);
    if (stored.isEmpty()) {
      return Map.of();
    }
    missing.removeAll(settled().keySet());
    if (stored.stream().anyMatch(each -> each.next() == 0 && missing.contains(each.routed()))) {
      return byTime(stored, missing, ends, byTime);
    }
    // What lies between the hops has been read from its input topic too.
    try (RawReader reader = new RawReader(cluster)) {
      for (TopicPartition routed : missing.stream().filter(own::isRouted).toList()) {
        reader.forEach(
            routed,
            bookmark.next(routed),
            requireNonNull(ends.get(routed)),
            record -> {
              if (!Backlog.isMarker(record.value())) {
                bookmark.reach(StoredFormat.ROUTED.read(record.value()));
              }
            });
      }
    }
    return missing.stream()
        .filter(each -> bookmark.next(each) > 0 || own.isRouted(each))
        .collect(toMap(each -> each, bookmark::next));
  }

  private Map<TopicPartition, Long> byTime(
      List<LastWrite> stored,
      Set<TopicPartition> missing,
      Map<TopicPartition, Long> ends,
      boolean allowed) {
    long lastWrite = stored.stream().mapToLong(LastWrite::writtenAt).max().orElseThrow();
    if (!allowed) {
      throw new ServiceException(
          String.format(
              "Kafka has lost the offsets of the group %s, as it does a week after a stop, and the"
                  + " state does not say how far it had read, since an earlier release wrote it or"
                  + " the topics are copies. Reading from the beginning would assign finished tasks"
                  + " again. To go on with the input that was sent after its last write, at %s,"
                  + " start once with --resume-by-time; or set the group's offsets with"
                  + " kafka-consumer-groups",
              own.applicationId(), Instant.ofEpochMilli(lastWrite)));
    }
    LOG.warn(
        "resuming with the input that was sent after {}; what was sent earlier and not yet applied"
            + " is skipped",
        Instant.ofEpochMilli(lastWrite));
    Map<TopicPartition, Long> next =
        new HashMap<>(
            Admins.offsets(
                cluster,
                admin,
                List.copyOf(missing),
                OffsetSpec.forTimestamp(lastWrite + 1),
                IsolationLevel.READ_COMMITTED));
    next.replaceAll(
        (partition, offset) -> offset < 0 ? requireNonNull(ends.get(partition)) : offset);
    return next;
  }

  /** The statuses' group goes first, so that a start that is cut short finds the loss again. */
  private void commit(Map<TopicPartition, Long> offsets) {
    for (String group : List.of(own.statusGroup(), own.applicationId())) {
      Map<TopicPartition, OffsetAndMetadata> its =
          offsets.entrySet().stream()
              .filter(at -> own.groupOf(at.getKey()).equals(group))
              .collect(toMap(Map.Entry::getKey, at -> new OffsetAndMetadata(at.getValue())));
      if (!its.isEmpty()) {
        Admins.await(cluster, admin.alterConsumerGroupOffsets(group, its).all());
      }
    }
  }

  private Map<TopicPartition, Long> committed() {
    return committed(new ListConsumerGroupOffsetsOptions());
  }

  /** The same once no transaction is about to change them. */
  private Map<TopicPartition, Long> settled() {
    return committed(new ListConsumerGroupOffsetsOptions().requireStable(true).timeoutMs(60_000));
  }

  private Map<TopicPartition, Long> committed(ListConsumerGroupOffsetsOptions how) {
    Map<TopicPartition, Long> all =
        new HashMap<>(Admins.committed(cluster, admin, own.applicationId(), how));
    try {
      if (topicIds.containsKey(cluster.name(Topic.STATUS))) {
        all.putAll(Admins.committed(cluster, admin, own.statusGroup(), how));
      }
    } catch (ServiceException e) {
      // The service then runs without statuses, and says so.
      if (!ServiceException.isDueTo(e, AuthorizationException.class)) {
        throw e;
      }
    }
    return all;
  }

  /** A broker may take a moment to hear of a topic that was just made. */
  private List<TopicDescription> describeOnceKnown(List<String> topics) {
    List<TopicDescription> found = Admins.describe(cluster, admin, topics);
    for (int tries = 0; found.size() < topics.size() && tries < 100; tries++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
      found = Admins.describe(cluster, admin, topics);
    }
    return found;
  }
}
