package allocator.streams.clients;

import allocator.files.text.Durations;
import allocator.round.InvalidValueException;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How long the two topics of record are to keep what they hold. A topic that exists is its
 * operator's, and is never changed.
 *
 * @param outcomes of the outcomes
 * @param journal of the journal
 */
public record Retention(Duration outcomes, Duration journal) {
  public static final Retention DEFAULT = new Retention(Duration.ofDays(90), Duration.ofDays(30));

  private static final Logger LOG = LoggerFactory.getLogger(Retention.class);
  private static final String MILLIS = "retention.ms";

  public Retention {
    requireUseful("outcomes-retention", outcomes);
    requireUseful("journal-retention", journal);
  }

  /** Returns the settings of a topic that is to be made. */
  Map<String, String> configOf(Topic topic) {
    return topic == Topic.OUTCOMES || topic == Topic.JOURNAL
        ? Map.of(
            MILLIS,
            String.valueOf(of(topic).toMillis()),
            "max.message.bytes",
            String.valueOf(TopicSetUp.MAX_RECORD_BYTES))
        : Map.of();
  }

  /** Returns a line for each topic that keeps less, as far as this user may see. */
  public List<String> shortfalls(Cluster cluster, Admin admin) {
    List<String> lines = new ArrayList<>();
    for (Topic topic : List.of(Topic.OUTCOMES, Topic.JOURNAL)) {
      long kept = keptMillis(cluster, admin, cluster.name(topic));
      if (kept >= 0 && kept < of(topic).toMillis()) {
        lines.add(
            String.format(
                "%1$s keeps its records for %2$s, but --%3$s-retention is %4$s, which applies only"
                    + " to a new topic. Raise it with: kafka-configs --bootstrap-server %5$s"
                    + " --alter --topic %1$s --add-config retention.ms=%6$s",
                cluster.name(topic),
                show(Duration.ofMillis(kept)),
                topic,
                show(of(topic)),
                cluster.bootstrapServers(),
                of(topic).toMillis()));
      }
    }
    return lines;
  }

  private Duration of(Topic topic) {
    return topic == Topic.OUTCOMES ? outcomes : journal;
  }

  /** Returns -1 if it keeps them for ever, or Kafka does not say. */
  public static long keptMillis(Cluster cluster, Admin admin, String topic) {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try {
      Config config =
          Admins.await(cluster, admin.describeConfigs(List.of(resource)).all()).get(resource);
      ConfigEntry entry = config == null ? null : config.get(MILLIS);
      ConfigEntry policy = config == null ? null : config.get("cleanup.policy");
      boolean onlyCompacts = policy != null && "compact".equals(policy.value());
      return entry == null || onlyCompacts ? -1 : NumberUtils.toLong(entry.value(), -1);
    } catch (ServiceException e) {
      LOG.debug("cannot read the settings of {}: {}", resource.name(), e.getMessage());
      return -1;
    }
  }

  private static void requireUseful(String option, Duration time) {
    if (time.toMinutes() < 1) {
      throw new InvalidValueException(option, Durations.format(time), "1m or more, such as 90d");
    }
  }

  private static String show(Duration time) {
    boolean wholeDays = time.toDays() > 0 && time.equals(Duration.ofDays(time.toDays()));
    return wholeDays ? time.toDays() + "d" : Durations.format(time);
  }
}
