package allocator.wire;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** What becomes of each Kafka or registry setting that a user gives. */
public final class ClientSettings {
  private static final Pattern CLIENT_PREFIX =
      Pattern.compile("^(((main|restore|global)\\.)?consumer|producer|admin)\\.");

  /** The guarantees rest on these. Each has the one value that needs no warning, if any. */
  private static final Map<String, String> FIXED =
      Map.ofEntries(
          Map.entry("application.id", ""),
          Map.entry("application.server", ""),
          Map.entry("state.dir", ""),
          Map.entry("group.id", ""),
          Map.entry("group.instance.id", ""),
          Map.entry("transactional.id", ""),
          Map.entry("key.serializer", ""),
          Map.entry("value.serializer", ""),
          Map.entry("key.deserializer", ""),
          Map.entry("value.deserializer", ""),
          Map.entry("processing.guarantee", "exactly_once_v2"),
          Map.entry("group.protocol", "classic"),
          Map.entry("auto.offset.reset", "earliest"),
          Map.entry("isolation.level", "read_committed"),
          Map.entry("enable.auto.commit", "false"),
          Map.entry("enable.idempotence", "true"),
          Map.entry("acks", "all|-1"));

  private static final Map<String, String> INSTEAD =
      Map.of(
          "application.id",
          "--topic-prefix",
          "group.id",
          "--topic-prefix",
          "state.dir",
          "--data-dir",
          "group.instance.id",
          "--instance-id");

  /** The pattern of the TLS settings that the registry's client reads. */
  public static final String REGISTRY_TLS =
      "schema.registry.ssl.(key.password|(key|trust)store.(location|password|type)|keystore.key|keystore.certificate.chain|truststore.certificates)";

  private static final Pattern FOR_REGISTRY =
      Pattern.compile(
          "(schema\\.registry|basic\\.auth|bearer\\.auth|proxy)\\..*|auto\\.register\\.schemas|use\\.latest\\.version");

  private static final Pattern READ_FOR_REGISTRY =
      Pattern.compile(
          "auto.register.schemas|use.latest.version|schema.registry.url|"
              + REGISTRY_TLS
              + "|(schema.registry.)?(basic.auth.(user.info|credentials.source)|bearer.auth.(token|credentials.source|issuer.endpoint.url|client.id|client.secret|scope|logical.cluster|identity.pool.id))");

  private ClientSettings() {}

  /**
   * Returns a line for each setting that has no effect. It shows no value, since one may be secret.
   */
  public static List<String> warnings(Map<String, String> settings) {
    List<String> warnings = new ArrayList<>();
    new TreeMap<>(settings)
        .forEach(
            (key, value) -> {
              String why = whyIgnored(key, value.strip());
              if (why != null) {
                // A line that is no setting may be the rest of a password.
                boolean named = !value.isEmpty() && key.matches("[a-z][a-z0-9._-]{0,100}");
                warnings.add(
                    named
                        ? "ignoring " + key + ": " + why
                        : "ignoring a line that is not of the form name=value");
              }
            });
    return warnings;
  }

  static boolean isForRegistry(String key) {
    return FOR_REGISTRY.matcher(key).matches();
  }

  static boolean isFixed(String key) {
    return FIXED.containsKey(bare(key)) && !isFixedInTransactions(key);
  }

  /** Whether only the producers outside the topology can follow it. */
  public static boolean isFixedInTransactions(String key) {
    return bare(key).matches("acks|enable\\.idempotence");
  }

  private static @Nullable String whyIgnored(String key, String value) {
    String bare = bare(key);
    String ours = FIXED.get(bare);
    if (ours != null) {
      return value.matches("(?i)" + ours)
          ? null
          : INSTEAD.containsKey(bare)
              ? "give " + INSTEAD.get(bare) + " instead"
              : isFixedInTransactions(key)
                  ? "transactions cannot follow it, though publishing does"
                  : "allocator sets it";
    } else if (!isForRegistry(key)) {
      return key.startsWith("topic.") || Known.NAMES.contains(bare) ? null : unknown(bare);
    } else if (!READ_FOR_REGISTRY.matcher(key).matches()) {
      return key.contains("proxy.")
          ? "set a proxy in JAVA_OPTS, with -Dhttps.proxyHost and -Dhttps.proxyPort"
          : "our registry client has no such setting";
    } else if (key.endsWith("basic.auth.credentials.source") && !value.matches("URL|USER_INFO")) {
      return "only URL and USER_INFO are supported, not SASL_INHERIT; give basic.auth.user.info";
    }
    return key.endsWith("bearer.auth.credentials.source")
            && !value.matches("STATIC_TOKEN|OAUTHBEARER")
        ? "only STATIC_TOKEN and OAUTHBEARER are supported"
        : null;
  }

  private static String unknown(String key) {
    String name = StringUtils.left(key, 100);
    return "Kafka's clients have no such setting, though a plug-in may; the nearest is "
        + Collections.min(
            Known.NAMES,
            Comparator.comparingInt(
                known -> LevenshteinDistance.getDefaultInstance().apply(name, known)));
  }

  private static String bare(String key) {
    return CLIENT_PREFIX.matcher(key).replaceFirst("");
  }

  /** Loaded only if there is a setting to check. */
  private static final class Known {
    static final Set<String> NAMES =
        Stream.of(
                ProducerConfig.configNames(),
                ConsumerConfig.configNames(),
                AdminClientConfig.configNames(),
                StreamsConfig.configDef().names())
            .flatMap(Set::stream)
            .collect(Collectors.toCollection(TreeSet::new));
  }
}
