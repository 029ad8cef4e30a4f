package allocator.forward;

import static java.util.Objects.requireNonNull;

import allocator.files.text.BadInputException;
import allocator.round.InvalidValueException;
import allocator.streams.clients.Admins;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;

/** Where a forwarder starts in each partition, and the record of how far it has come. */
final class Positions implements AutoCloseable {
  private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(3);
  private static final long BETWEEN_BOOKMARKS_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final String ALL_ZONES = "all zones";
  private static final String ONE_ZONE = "the zone ";

  private final Forwarding job;
  private final Consumer<byte[], byte[]> consumer;
  private final Admin admin;
  private final Bookmarks bookmarks;

  /** Goes with each offset, which lies past the records of any zone that was left out. */
  private final String scope;

  private final Map<TopicPartition, Long> committed = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> notBookmarked = new HashMap<>();
  private long lastBookmarked = System.nanoTime();

  Positions(Forwarding job, Consumer<byte[], byte[]> consumer, Admin admin) {
    this.job = job;
    this.consumer = consumer;
    this.admin = admin;
    scope = job.zone() == null ? ALL_ZONES : ONE_ZONE + job.zone();
    // Before it joins, since a newcomer takes partitions from those that run.
    requireSameScope(committed(partitions()).values());
    bookmarks = new Bookmarks(job, admin);
  }

  /**
   * Returns where to start in every partition of the topic. Whatever the group lacked is committed
   * at once and together, so that a restart does not choose a later end.
   */
  Map<TopicPartition, Long> starts() {
    List<TopicPartition> all = partitions();
    Map<TopicPartition, OffsetAndMetadata> known = committed(all);
    List<TopicPartition> lacking = all.stream().filter(each -> !known.containsKey(each)).toList();
    Map<TopicPartition, OffsetAndMetadata> found =
        lacking.isEmpty() ? Map.of() : bookmarks.read(lacking);
    known.putAll(found);
    requireSameScope(known.values());
    Map<TopicPartition, Long> starts = new HashMap<>();
    if (known.isEmpty()) {
      starts.putAll(
          job.fromBeginning() ? consumer.beginningOffsets(all) : consumer.endOffsets(all));
      job.notes()
          .accept(
              String.format(
                  "%s is a new group, so it starts %s of %s",
                  job.group(),
                  job.fromBeginning() ? "at the beginning" : "at the end",
                  job.topicName()));
    } else {
      // A partition that was added since has had nothing sent.
      all.forEach(each -> starts.put(each, known.containsKey(each) ? known.get(each).offset() : 0));
    }
    if (!found.isEmpty()) {
      job.notes()
          .accept("Kafka has dropped the offsets of " + job.group() + "; going on from their copy");
    }
    if (!lacking.isEmpty()) {
      Map<TopicPartition, OffsetAndMetadata> first = new HashMap<>();
      lacking.forEach(each -> first.put(each, stamped(requireNonNull(starts.get(each)))));
      bookmarks.write(first);
      bookmarks.flush();
      try {
        consumer.commitSync(first);
      } catch (RebalanceInProgressException | CommitFailedException e) {
        // Another forwarder has joined. Whoever gets the partitions finds the bookmarks.
        committed.clear();
        return starts;
      }
    }
    committed.putAll(starts);
    return starts;
  }

  /** Commits those that have moved. What Kafka cannot take now goes with the next call. */
  void commit(Map<TopicPartition, Long> sent) {
    Map<TopicPartition, OffsetAndMetadata> moved = new HashMap<>();
    sent.forEach(
        (partition, next) -> {
          if (!next.equals(committed.get(partition))) {
            moved.put(partition, stamped(next));
          }
        });
    notBookmarked.putAll(moved);
    if (System.nanoTime() - lastBookmarked > BETWEEN_BOOKMARKS_NANOS) {
      bookmark();
    }
    if (!moved.isEmpty()) {
      try {
        consumer.commitSync(moved, COMMIT_TIMEOUT);
        committed.putAll(sent);
      } catch (RetriableException | RebalanceInProgressException | CommitFailedException e) {
        // At worst, another member sends these records again.
      }
    }
  }

  /** Returns where to go on from an offset that the partition does not hold, if it may go on. */
  long after(TopicPartition partition, long lost) {
    long first = requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
    if (lost < first) {
      job.lose(
          String.format(
              "offsets %s to %s of %s were deleted before %s had sent them, as happens when their"
                  + " retention ends",
              lost, first - 1, partition, job.group()),
          "go on with the oldest record that is left");
    } else {
      job.lose(
          String.format(
              "%s had come to offset %s of %s, which now ends before that, as happens after a"
                  + " restore",
              job.group(), lost, partition),
          "send that partition again from its oldest record");
    }
    return first;
  }

  @Override
  public void close() {
    bookmark();
    bookmarks.close();
  }

  private void bookmark() {
    bookmarks.write(notBookmarked);
    notBookmarked.clear();
    lastBookmarked = System.nanoTime();
  }

  private List<TopicPartition> partitions() {
    return Admins.partitionsOf(job.cluster(), admin, List.of(job.topicName()));
  }

  private Map<TopicPartition, OffsetAndMetadata> committed(List<TopicPartition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> offsets =
        new HashMap<>(consumer.committed(Set.copyOf(partitions)));
    offsets.values().removeIf(Objects::isNull);
    return offsets;
  }

  private OffsetAndMetadata stamped(long offset) {
    return new OffsetAndMetadata(offset, scope);
  }

  /** An offset that an operator has set by hand has no scope. */
  private void requireSameScope(Collection<OffsetAndMetadata> offsets) {
    for (OffsetAndMetadata offset : offsets) {
      String theirs = offset.metadata();
      if ((theirs.equals(ALL_ZONES) || theirs.startsWith(ONE_ZONE)) && !theirs.equals(scope)) {
        throw new InvalidValueException(
            "--name",
            BadInputException.quote(job.name()) + ", which forwards " + theirs,
            "another name for " + scope + ", since two that share a name would skip records");
      }
    }
  }
}
