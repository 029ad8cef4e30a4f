package allocator.wire;

import allocator.round.InvalidValueException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Where the topics are, and how to reach them.
 *
 * @param bootstrapServers Kafka's address list
 * @param registryUrls the schema registry's, separated by commas
 * @param prefix what the topics' names start with
 * @param properties Kafka and registry client settings, under their usual names
 */
public record Cluster(
    String bootstrapServers, String registryUrls, String prefix, Map<String, String> properties) {

  public Cluster {
    if (!prefix.matches("[A-Za-z0-9._-]{0,150}")) {
      throw new InvalidValueException(
          "topic-prefix",
          "'" + prefix + "'",
          "up to 150 letters, digits, dots, dashes or underscores");
    }
    properties = Map.copyOf(properties);
  }

  public String name(Topic topic) {
    return prefix + topic;
  }

  public String subject(Topic topic) {
    return name(topic) + "-value";
  }

  /** Returns the settings of a Kafka client: these defaults, under the user's own. */
  public Map<String, Object> kafkaSettings(Map<String, Object> defaults) {
    Map<String, Object> settings = new HashMap<>(defaults);
    // Pushing client metrics to the broker is of no use here, and slows the close of a client.
    settings.put("enable.metrics.push", false);
    properties.forEach(
        (key, value) -> {
          if (!isRegistrySetting(key)) {
            settings.put(key, value);
          }
        });
    settings.put("bootstrap.servers", bootstrapServers);
    return settings;
  }

  /** Leaves out the settings and the registry's address, which may hold secrets. */
  @Override
  public String toString() {
    return "Kafka at " + bootstrapServers;
  }

  private static boolean isRegistrySetting(String key) {
    return Stream.of(
            "schema.registry.",
            "basic.auth.",
            "bearer.auth.",
            "auto.register.schemas",
            "use.latest.version")
        .anyMatch(key::startsWith);
  }
}
