package allocator.cli;

import allocator.wire.RegistryClient;
import allocator.wire.Topic;
import picocli.CommandLine.Command;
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

  @Override
  public void run() {
    main.terminal.line(RegistryClient.contract(topic));
  }
}
