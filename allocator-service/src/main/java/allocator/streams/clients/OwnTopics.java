package allocator.streams.clients;

import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.TopicPartition;

/** The names of a service's consumer group, and of the topics that only it uses. */
public record OwnTopics(Cluster cluster) {
  public static final String ROUTED_SUFFIX = "-by-zone";

  /** The store whose changelog says how many partitions the zones lie in. */
  public static final String LIVE_STORE = "live";

  public static final String ENDED_STORE = "ended";

  /** It follows the prefix, so that services with different topics never share state. */
  public String applicationId() {
    return cluster.prefix() + "allocator";
  }

  public String statusGroup() {
    return applicationId() + "-status";
  }

  /** Returns the group of the forwarders of this name. */
  public String forwardGroup(String name) {
    return applicationId() + "-forward-" + name;
  }

  /** Returns the topic in which forwarders keep a copy of their offsets. */
  public String forwardBookmarks() {
    return applicationId() + "-forward-bookmarks";
  }

  /** Returns the topic that says which tokens are revoked. */
  public String access() {
    return applicationId() + "-access";
  }

  public String routed() {
    return applicationId() + ROUTED_SUFFIX;
  }

  /** Returns the topics that the two hops read. */
  public List<String> read(boolean withStatus) {
    List<String> topics =
        new ArrayList<>(List.of(cluster.name(Topic.TASKS), cluster.name(Topic.WORKERS), routed()));
    if (withStatus) {
      topics.add(cluster.name(Topic.STATUS));
    }
    return topics;
  }

  /** Returns the group that reads a partition of one of those. */
  public String groupOf(TopicPartition partition) {
    return isStatus(partition) ? statusGroup() : applicationId();
  }

  public boolean isStatus(TopicPartition partition) {
    return partition.topic().equals(cluster.name(Topic.STATUS));
  }

  public boolean isRouted(TopicPartition partition) {
    return partition.topic().equals(routed());
  }

  public String liveChangelog() {
    return changelog(LIVE_STORE);
  }

  public String changelog(String store) {
    return applicationId() + "-" + store + "-changelog";
  }
}
