package allocator.cli;

import allocator.cli.options.ClusterOptions;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.registry.RegistryClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "schema",
    header = "Print a topic's whole Avro schema, as it is registered.",
    description = "Name the topic without its prefix.",
    footer = {"", "Example:", "  allocator schema assignments"})
final class SchemaCommand implements Runnable {
  @ParentCommand Main main;

  @Parameters(paramLabel = "TOPIC", description = "${COMPLETION-CANDIDATES}.")
  Topic topic;

  @Option(
      names = "--register",
      description = "Also register it, as the subject's next version if it is new.")
  boolean register;

  @Mixin ClusterOptions where;

  @Override
  public void run() {
    if (register) {
      Cluster cluster = where.cluster(main.configuration);
      int id = new RegistryClient(cluster).register(topic);
      main.terminal.note("Registered under " + cluster.subject(topic) + " with the id " + id + ".");
    }
    main.terminal.line(RegistryClient.contract(topic));
  }
}
