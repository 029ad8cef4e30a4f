package allocator.cli;

import static java.util.Objects.requireNonNullElse;

import allocator.embedded.Ports;
import allocator.wire.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the topics are. */
final class ClusterOptions {
  static final int KAFKA_PORT = 9092;
  static final int REGISTRY_PORT = 8081;

  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "Kafka's address. Default: the embedded broker.")
  @Nullable String bootstrapServers;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "The registry's address. Default: the embedded registry.")
  @Nullable String registryUrls;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "What the topics' names start with. Default: sensing.")
  String prefix = "sensing.";

  Cluster cluster(Main main) {
    return new Cluster(
        requireNonNullElse(bootstrapServers, Ports.LOOPBACK + ":" + KAFKA_PORT),
        requireNonNullElse(registryUrls, "http://" + Ports.LOOPBACK + ":" + REGISTRY_PORT),
        prefix,
        main.configuration.clientSettings());
  }
}
