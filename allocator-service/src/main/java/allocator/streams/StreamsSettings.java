package allocator.streams;

import allocator.streams.clients.TopicSetUp;
import allocator.streams.pacing.Ticks;
import allocator.streams.storage.BoundedRocksDb;
import allocator.wire.ClientSettings;
import allocator.wire.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The Kafka Streams settings: our defaults, the user's over them, and a few that may not change.
 */
public final class StreamsSettings {
  private static final int SESSION_MILLIS = 6_000;
  private static final int HEARTBEAT_MILLIS = 1_000;

  private StreamsSettings() {}

  public static Properties of(ServiceOptions options) {
    Map<String, Object> defaults = new HashMap<>();
    // This holds in a backlog, where each commit stops the work. See commitMillis.
    defaults.put("commit.interval.ms", 500);
    defaults.put("poll.ms", Ticks.USUAL_MILLIS);
    defaults.put("linger.ms", 5);
    defaults.put("batch.size", 256 * 1024);
    defaults.put("max.request.size", TopicSetUp.MAX_RECORD_BYTES);
    defaults.put("max.poll.records", 2_000);
    // Events are applied as they come, so one topic never waits for the other.
    defaults.put("max.task.idle.ms", -1);
    // A lost instance is noticed in seconds, and a restarted one needs no rebalance at all.
    defaults.put("main.consumer.session.timeout.ms", sessionMillis(options.cluster()));
    defaults.put("main.consumer.heartbeat.interval.ms", heartbeatMillis(options.cluster()));
    defaults.put("main.consumer.group.instance.id", FormatGate.memberId(options.instanceId()));
    // A broker outage is waited out, however long.
    defaults.put("task.timeout.ms", Duration.ofDays(365).toMillis());
    defaults.put("rocksdb.config.setter", BoundedRocksDb.class);
    defaults.put("num.standby.replicas", options.standbyReplicas());

    Properties settings = new Properties();
    settings.putAll(options.cluster().kafkaSettings(defaults));
    settings.keySet().removeIf(key -> ClientSettings.isFixedInTransactions(key.toString()));
    settings.put("application.id", options.own().applicationId());
    settings.put("state.dir", options.stateFolder().toString());
    settings.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    settings.put("main.consumer.auto.offset.reset", "earliest");
    // Under the newer protocol, a static member does not come back after a kill.
    settings.put("group.protocol", "classic");
    if (options.address() != null) {
      settings.put("application.server", options.address());
    }
    return settings;
  }

  /**
   * Returns the interval while it keeps up. An event waits for one commit on each of its two hops.
   */
  static int commitMillis(Cluster cluster) {
    return cluster.millis("commit.interval.ms", Ticks.USUAL_MILLIS);
  }

  /** Returns how long Kafka lets a transaction last. */
  static Duration transactionTimeout(Cluster cluster) {
    return Duration.ofMillis(
        cluster.millis(
            "producer.transaction.timeout.ms", cluster.millis("transaction.timeout.ms", 10_000)));
  }

  /** Returns the user's, or else one that suits the user's heartbeat. */
  static int sessionMillis(Cluster cluster) {
    return ofConsumer(
        cluster, "session.timeout.ms", Math.max(SESSION_MILLIS, 3 * heartbeatMillis(cluster)));
  }

  static int heartbeatMillis(Cluster cluster) {
    return ofConsumer(cluster, "heartbeat.interval.ms", HEARTBEAT_MILLIS);
  }

  private static int ofConsumer(Cluster cluster, String key, int otherwise) {
    return cluster.millis(
        "main.consumer." + key, cluster.millis("consumer." + key, cluster.millis(key, otherwise)));
  }
}
