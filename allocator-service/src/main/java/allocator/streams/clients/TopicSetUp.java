package allocator.streams.clients;

import static java.util.Objects.requireNonNullElse;

import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;

/**
 * Makes the topics that are missing, and refuses a layout that would split a zone from its state.
 */
public final class TopicSetUp {
  /** Room for the largest entry or outcome of a zone, and for a share of a large plan. */
  public static final int MAX_RECORD_BYTES = 8 << 20;

  private static final int DEFAULT_PARTITIONS = 4;

  private TopicSetUp() {}

  /** Returns the number of partitions that the zones are spread over. */
  public static int run(OwnTopics own, @Nullable Integer wanted, Retention retention, Admin admin) {
    Cluster cluster = own.cluster();
    List<String> topics = new ArrayList<>(List.of(own.routed()));
    Arrays.stream(Topic.values())
        .filter(topic -> !topic.isOptional())
        .map(cluster::name)
        .forEach(topics::add);
    String state = own.liveChangelog();
    Map<String, Integer> existing =
        Admins.partitionCounts(
            cluster, admin, Stream.concat(topics.stream(), Stream.of(state)).toList());
    Integer routed = existing.get(own.routed());
    int partitions =
        existing.getOrDefault(
            state,
            existing.getOrDefault(own.routed(), requireNonNullElse(wanted, DEFAULT_PARTITIONS)));
    if (routed != null && routed != partitions) {
      throw new ServiceException(
          String.format(
              "%s has %s partitions, but the zones' state lies in %s, so zones would lose their"
                  + " state. Stop every instance, delete that topic and start again, which makes it"
                  + " anew; to get more partitions, see 'More partitions' in"
                  + " docs/reference/operations.md",
              own.routed(), routed, partitions));
    }
    if (wanted != null && wanted != partitions) {
      throw new ServiceException(
          String.format(
              "--partitions is %s, but the zones' state lies in %s partitions, and a change would"
                  + " split zones from their state. Leave the option out, or start a new service"
                  + " under another --topic-prefix and move the producers to it",
              wanted, partitions));
    }
    String journal = cluster.name(Topic.JOURNAL);
    List<NewTopic> missing =
        topics.stream()
            .filter(name -> !existing.containsKey(name))
            .map(
                name ->
                    newTopic(
                        cluster,
                        name,
                        partitions,
                        name.equals(journal) ? retention.configOf(Topic.JOURNAL) : Map.of()))
            .toList();
    create(cluster, missing, admin);
    return partitions;
  }

  /** Makes one of the optional topics, unless it is there. */
  public static void make(
      OwnTopics own, Topic topic, int partitions, Retention retention, Admin admin) {
    make(own.cluster(), own.cluster().name(topic), partitions, retention.configOf(topic), admin);
  }

  /** Makes a topic with these settings, unless it is there. */
  public static void make(
      Cluster cluster, String name, int partitions, Map<String, String> config, Admin admin) {
    if (Admins.partitionCounts(cluster, admin, List.of(name)).isEmpty()) {
      create(cluster, List.of(newTopic(cluster, name, partitions, config)), admin);
    }
  }

  private static void create(Cluster cluster, List<NewTopic> topics, Admin admin) {
    admin
        .createTopics(topics)
        .values()
        .forEach(
            (name, created) -> {
              try {
                Admins.await(cluster, created);
              } catch (ServiceException e) {
                // Another instance may be starting at the same moment.
                if (!ServiceException.isDueTo(e, TopicExistsException.class)) {
                  throw new ServiceException(
                      "cannot make the topic " + name + ": " + e.getMessage(), e);
                }
              }
            });
  }

  private static NewTopic newTopic(
      Cluster cluster, String name, int partitions, Map<String, String> config) {
    Optional<Short> replicas =
        Optional.ofNullable(cluster.properties().get("replication.factor"))
            .map(Short::valueOf)
            .filter(factor -> factor > 0);
    return new NewTopic(name, Optional.of(partitions), replicas).configs(config);
  }
}
