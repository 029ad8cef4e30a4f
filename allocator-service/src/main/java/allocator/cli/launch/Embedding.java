package allocator.cli.launch;

import allocator.embedded.DataFolder;
import allocator.embedded.EmbeddedBroker;
import allocator.embedded.EmbeddedRegistry;
import allocator.embedded.Ports;
import allocator.wire.Cluster;

/** Starts the embedded broker and registry. */
public final class Embedding {
  private Embedding() {}

  /** Returns {@code wanted}, with their addresses. */
  public static Cluster start(
      Resources resources, DataFolder folder, int kafkaPort, int registryPort, Cluster wanted) {
    Ports.requireFree(Ports.LOOPBACK, kafkaPort, "--kafka-port");
    EmbeddedRegistry registry =
        resources.add(() -> new EmbeddedRegistry(folder.registry(), registryPort));
    EmbeddedBroker broker = resources.add(() -> new EmbeddedBroker(folder.kafka(), kafkaPort));
    return new Cluster(
        broker.bootstrapServers(), registry.url(), wanted.prefix(), wanted.properties());
  }
}
