package allocator.streams;

import allocator.dispatch.Zone;
import allocator.streams.clients.OwnTopics;
import allocator.wire.HostPort;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** Looks at a zone of this instance between two steps. Empty if the zone holds nothing. */
  public <T> Optional<T> inspect(String zone, Function<Zone, Optional<T>> lookUp) {
    return inspect(
        partitionOf(zone),
        zones -> Optional.ofNullable(zones.get(zone)).flatMap(live -> lookUp.apply(live.engine)));
  }

  /** Looks at every zone of this instance, and returns the answers by partition. */
  public <T> Map<Integer, List<T>> inspectAll(BiFunction<String, Zone, T> lookUp) {
    Map<Integer, List<T>> answers = new TreeMap<>();
    for (int partition : running.keySet()) {
      answers.put(
          partition,
          inspect(
              partition,
              zones ->
                  zones.values().stream()
                      .map(live -> lookUp.apply(live.name, live.engine))
                      .toList()));
    }
    return answers;
  }

  /** Sums a count over this instance's zones, caught up or not. */
  public long sum(ToIntFunction<Zone> count) {
    return running.values().stream()
        .mapToLong(
            processor ->
                Objects.requireNonNullElse(
                    processor.inspect(
                        zones ->
                            zones.values().stream()
                                .mapToLong(live -> count.applyAsInt(live.engine))
                                .sum()),
                    0L))
        .sum();
  }

  private <T> T inspect(int partition, Function<Map<String, LiveZone>, T> lookUp) {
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
