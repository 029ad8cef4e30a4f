package allocator.streams.recovery;

import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an instance from building on local stores that are too old. Catching up reads the changelog
 * from where a store ends, and Kafka drops the records of deletions after a while, so such a store
 * would keep tasks that have ended.
 *
 * <p>A clean stop notes which stores were current, and a start deletes all others, to be restored
 * from Kafka. The files' own times will not do, since a copy or a short start makes them new.
 */
public final class LocalState {
  private static final Logger LOG = LoggerFactory.getLogger(LocalState.class);
  private static final String RETENTION = "delete.retention.ms";
  private static final long USUAL_RETENTION_MILLIS = 86_400_000;

  /** The tasks of the second hop. The first has no stores. */
  private static final String WITH_STORES = "1_*";

  private final Path tasks;
  private final Path notes;
  private final Duration mostAge;

  public LocalState(Path stateFolder, OwnTopics own, Duration tombstonesLast) {
    tasks = stateFolder.resolve(own.applicationId());
    notes = stateFolder.resolve(own.applicationId() + ".current");
    // The other half is for catching up, and for clocks that differ.
    mostAge = tombstonesLast.dividedBy(2);
  }

  /**
   * Returns how long the changelogs keep a deletion: by their own settings, or else by the user's.
   */
  public static Duration tombstonesLast(OwnTopics own, Admin admin) {
    Cluster cluster = own.cluster();
    long stated =
        NumberUtils.toLong(
            cluster.properties().getOrDefault("topic." + RETENTION, "").strip(),
            USUAL_RETENTION_MILLIS);
    List<ConfigResource> changelogs =
        Stream.of(OwnTopics.LIVE_STORE, OwnTopics.ENDED_STORE)
            .map(store -> new ConfigResource(ConfigResource.Type.TOPIC, own.changelog(store)))
            .toList();
    try {
      return Duration.ofMillis(
          Admins.await(cluster, admin.describeConfigs(changelogs).all()).values().stream()
              .flatMap(config -> Stream.ofNullable(config.get(RETENTION)))
              .mapToLong(entry -> NumberUtils.toLong(entry.value(), stated))
              .reduce(stated, Math::min));
    } catch (ServiceException e) {
      LOG.debug("the changelogs are new, or their settings may not be read: {}", e.getMessage());
      return Duration.ofMillis(stated);
    }
  }

  /** Returns how long a store may go without hearing from its changelog. */
  public Duration mostAge() {
    return mostAge;
  }

  /**
   * Deletes the stores that are not known to have been current of late. Streams must not have
   * started.
   */
  public void dropOld(long now) {
    if (!Files.isDirectory(tasks)) {
      return;
    }
    Properties current = read();
    int dropped = 0;
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(tasks, WITH_STORES)) {
      for (Path folder : folders) {
        long age =
            now - NumberUtils.toLong(current.getProperty(folder.getFileName().toString()), 0);
        if (age < 0 || age >= mostAge.toMillis()) {
          PathUtils.deleteDirectory(folder);
          dropped++;
        }
      }
    } catch (IOException e) {
      throw new ServiceException(
          "cannot delete the old state in "
              + tasks
              + " ("
              + ServiceException.rootMessage(e)
              + "); delete that folder, which Kafka restores",
          e);
    }
    if (dropped > 0) {
      LOG.info(
          "restoring the state of {} partitions from Kafka, since no recent clean stop vouches for"
              + " their local copies",
          dropped);
    }
  }

  /** Notes that the stores of these Streams tasks were current then. */
  public void noteCurrent(Collection<String> taskIds, long time) {
    Properties current = read();
    taskIds.forEach(task -> current.setProperty(task, String.valueOf(time)));
    try (Writer out = Files.newBufferedWriter(notes)) {
      current.store(out, "When each local store was last known to be current");
    } catch (IOException e) {
      LOG.warn(
          "cannot write {} ({}), so the next start restores its state from Kafka",
          notes,
          e.getMessage());
    }
  }

  /** Notes that are missing or damaged vouch for nothing. */
  private Properties read() {
    Properties current = new Properties();
    try (Reader in = Files.newBufferedReader(notes)) {
      current.load(in);
    } catch (IOException | IllegalArgumentException e) {
      current.clear();
    }
    return current;
  }
}
