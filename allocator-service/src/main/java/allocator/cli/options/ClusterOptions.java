package allocator.cli.options;

import static java.util.Objects.requireNonNullElse;

import allocator.embedded.Ports;
import allocator.wire.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the topics are. */
public final class ClusterOptions {
  public static final int KAFKA_PORT = 9092;
  public static final int REGISTRY_PORT = 8081;

  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "Kafka's address. Default: the embedded broker.")
  public @Nullable String bootstrapServers;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "The registry's address. Default: the embedded registry.")
  public @Nullable String registryUrls;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "What the topics' names start with. Default: sensing.")
  String prefix = "sensing.";

  public Cluster cluster(Configuration configuration) {
    return new Cluster(
        requireNonNullElse(bootstrapServers, Ports.LOOPBACK + ":" + KAFKA_PORT),
        requireNonNullElse(registryUrls, "http://" + Ports.LOOPBACK + ":" + REGISTRY_PORT),
        prefix,
        configuration.clientSettings());
  }
}
