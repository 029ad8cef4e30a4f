package allocator.wire.registry;

import allocator.wire.ClientSettings;
import allocator.wire.ServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * TLS to the registry, from the {@code schema.registry.ssl.*} settings. Kafka's own code reads
 * them, PEM included.
 */
final class RegistryTls {
  private static final String PREFIX = "schema.registry.";

  private RegistryTls() {}

  /** Returns null where the JVM's own trust will do. */
  static @Nullable SSLContext from(Map<String, String> properties) {
    Map<String, String> settings = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.matches(ClientSettings.REGISTRY_TLS)) {
            settings.put(key.substring(PREFIX.length()), value);
          }
        });
    prepare(settings, "ssl.truststore", "certificates");
    prepare(settings, "ssl.keystore", "key");
    if (settings.keySet().stream()
        .noneMatch(key -> key.matches(".*store.(location|certificates|key)"))) {
      return null;
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(settings));
      return factory.sslContext();
    } catch (KafkaException e) {
      throw new ServiceException(
          "cannot use the "
              + PREFIX
              + "ssl.* settings: "
              + e.getMessage()
              + (e.getCause() == null ? "" : " (" + ServiceException.rootMessage(e) + ")"),
          e);
    }
  }

  /**
   * Kafka is strict about passwords that play no part, and vague about a file that is not there.
   */
  private static void prepare(Map<String, String> settings, String store, String inline) {
    String location = settings.get(store + ".location");
    if (location != null && !Files.exists(Path.of(location))) {
      throw new ServiceException(
          "cannot open " + PREFIX + store + ".location " + location + ": no such file");
    }
    if ("PEM".equalsIgnoreCase(settings.get(store + ".type"))
        || settings.containsKey(store + "." + inline)) {
      settings.put(store + ".type", "PEM");
      settings.remove(store + ".password");
    } else if (location == null) {
      settings.remove(store + ".password");
    } else if (store.equals("ssl.keystore")) {
      settings.putIfAbsent(store + ".password", "");
    }
  }
}
