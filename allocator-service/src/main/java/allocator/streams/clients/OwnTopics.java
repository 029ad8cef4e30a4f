package allocator.streams.clients;

import allocator.wire.Cluster;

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

  public String routed() {
    return applicationId() + ROUTED_SUFFIX;
  }

  public String liveChangelog() {
    return changelog(LIVE_STORE);
  }

  public String changelog(String store) {
    return applicationId() + "-" + store + "-changelog";
  }
}
