package allocator.streams;

import allocator.dispatch.settings.Settings;
import allocator.round.InvalidValueException;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.Retention;
import allocator.wire.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How one instance of the service runs.
 *
 * @param cluster where it runs
 * @param settings the policy options
 * @param stateFolder where its RocksDB stores go
 * @param instanceId the same after a restart, so that Kafka gives it its zones back at once
 * @param partitions how many partitions new topics get; null for those that exist, or the default
 * @param standbyReplicas how many other instances keep a warm copy of each partition's state
 * @param checkpointInterval how often the journal gets a checkpoint of an active zone
 * @param address the host and port at which other instances reach its HTTP API, if it has one
 * @param resumeByTime whether lost offsets that the state does not give may be found by the time of
 *     its last write
 * @param retention how long the outcomes and the journal keep their records
 */
public record ServiceOptions(
    Cluster cluster,
    Settings settings,
    Path stateFolder,
    String instanceId,
    @Nullable Integer partitions,
    int standbyReplicas,
    Duration checkpointInterval,
    @Nullable String address,
    boolean resumeByTime,
    Retention retention) {

  public static final Duration DEFAULT_CHECKPOINT_INTERVAL = Duration.ofHours(1);

  public ServiceOptions {
    settings = settings.checked();
    if (partitions != null && (partitions < 1 || partitions > 1_000)) {
      throw new InvalidValueException("partitions", partitions, "a whole number from 1 to 1000");
    }
    if (!instanceId.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,199}")) {
      throw new InvalidValueException(
          "instance-id",
          "'" + instanceId + "'",
          "up to 200 letters, digits, dots, dashes or underscores");
    }
    if (standbyReplicas < 0) {
      throw new InvalidValueException(
          "standby-replicas", standbyReplicas, "a whole number, 0 or more");
    }
    if (checkpointInterval.toSeconds() < 1) {
      throw new InvalidValueException("checkpoint-interval", checkpointInterval, "1s or more");
    }
  }

  /** With the usual retention. */
  public ServiceOptions(
      Cluster cluster,
      Settings settings,
      Path stateFolder,
      String instanceId,
      @Nullable Integer partitions,
      int standbyReplicas,
      Duration checkpointInterval,
      @Nullable String address,
      boolean resumeByTime) {
    this(
        cluster,
        settings,
        stateFolder,
        instanceId,
        partitions,
        standbyReplicas,
        checkpointInterval,
        address,
        resumeByTime,
        Retention.DEFAULT);
  }

  /** Returns the names of its group and of its own topics. */
  public OwnTopics own() {
    return new OwnTopics(cluster);
  }
}
