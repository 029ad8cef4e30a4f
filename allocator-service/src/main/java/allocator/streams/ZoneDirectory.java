package allocator.streams;

import allocator.dispatch.Zone;
import allocator.streams.clients.OwnTopics;
import allocator.wire.HostPort;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/** Finds a zone: which instance has it, and its state if that is this one. Thread-safe. */
public final class ZoneDirectory {
  private final KafkaStreams streams;
  private final Map<Integer, ZoneProcessor> running;
  private final @Nullable String address;
  private final int partitions;

  ZoneDirectory(
      KafkaStreams streams,
      Map<Integer, ZoneProcessor> running,
      @Nullable String address,
      int partitions) {
    this.streams = streams;
    this.running = running;
    this.address = address;
    this.partitions = partitions;
  }

  public int partitions() {
    return partitions;
  }

  /** Returns where a zone's records go in an output topic of so many partitions. */
  public int outputPartitionOf(String zone, int count) {
    return DispatchTopology.partitionOf(zone, Math.min(count, partitions));
  }

  /** Returns the host and port of the instance that has the zone, or null if this one has. */
  public @Nullable String ownerOf(String zone) {
    requireRunning();
    int partition = partitionOf(zone);
    if (running.containsKey(partition)) {
      return null;
    }
    return others()
        .filter(
            other ->
                other.topicPartitions().stream()
                    .anyMatch(each -> isRouted(each) && each.partition() == partition))
        .map(ZoneDirectory::addressOf)
        .findFirst()
        .orElseThrow(ZoneDirectory::moving);
  }

  /** Returns the host and port of each other instance that has zones. */
  public List<String> otherOwners() {
    requireRunning();
    return others()
        .filter(other -> other.topicPartitions().stream().anyMatch(ZoneDirectory::isRouted))
        .map(ZoneDirectory::addressOf)
        .toList();
  }

  /**
   * Looks at a zone of this instance between two steps. Its partition stands still meanwhile, so a
   * look-up only copies what it needs. Empty if the zone holds nothing.
   */
  public <T> Optional<T> inspect(String zone, BiFunction<ZoneTotals, Zone, T> lookUp) {
    return inspect(
        partitionOf(zone),
        zones ->
            Optional.ofNullable(zones.get(zone))
                .map(found -> lookUp.apply(found.totals(), found.engine())));
  }

  /** Returns the totals of every zone of this instance, by partition. */
  public Map<Integer, List<ZoneTotals>> totals() {
    Map<Integer, List<ZoneTotals>> answers = new TreeMap<>();
    for (int partition : running.keySet()) {
      answers.put(partition, inspect(partition, ZoneDirectory::totalsOf));
    }
    return answers;
  }

  /** Sums a count over this instance's zones, caught up or not. */
  public long sum(ToIntFunction<ZoneTotals> count) {
    return running.values().stream()
        .flatMap(processor -> Stream.ofNullable(processor.inspect(ZoneDirectory::totalsOf)))
        .flatMap(List::stream)
        .mapToLong(count::applyAsInt)
        .sum();
  }

  /**
   * Lets a zone of this instance that is set aside try again. Returns false if it is not set aside.
   */
  public boolean release(String zone) {
    ZoneProcessor processor = running.get(partitionOf(zone));
    if (processor == null) {
      throw moving();
    }
    return processor.release(zone);
  }

  private static List<ZoneTotals> totalsOf(Map<String, SupervisedZone> zones) {
    return zones.values().stream().map(SupervisedZone::totals).toList();
  }

  private <T> T inspect(int partition, Function<Map<String, SupervisedZone>, T> lookUp) {
    requireRunning();
    ZoneProcessor processor = running.get(partition);
    T answer;
    try {
      // A zone that is catching up may not have met the task yet, which would read as "not found".
      answer = processor == null || !processor.isCurrent() ? null : processor.inspect(lookUp);
    } catch (InvalidStateStoreException e) {
      throw moving();
    }
    if (answer == null) {
      throw moving();
    }
    return answer;
  }

  private Stream<StreamsMetadata> others() {
    try {
      return streams.metadataForAllStreamsClients().stream()
          .filter(other -> !addressOf(other).equals(address));
    } catch (IllegalStateException | InvalidStateStoreException e) {
      throw moving();
    }
  }

  private void requireRunning() {
    if (streams.state() != KafkaStreams.State.RUNNING) {
      throw moving();
    }
  }

  private int partitionOf(String zone) {
    return DispatchTopology.partitionOf(zone, partitions);
  }

  private static boolean isRouted(TopicPartition partition) {
    return partition.topic().endsWith(OwnTopics.ROUTED_SUFFIX);
  }

  private static String addressOf(StreamsMetadata instance) {
    return new HostPort(instance.host(), instance.port()).toString();
  }

  private static UnavailableException moving() {
    return new UnavailableException(
        "zones are moving between instances, or catching up; try again in a moment");
  }
}
