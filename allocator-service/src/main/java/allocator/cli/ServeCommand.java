package allocator.cli;

import allocator.cli.launch.DiskGuard;
import allocator.cli.launch.Embedding;
import allocator.cli.launch.HeapGuard;
import allocator.cli.launch.Instance;
import allocator.cli.launch.Resources;
import allocator.cli.options.ClusterOptions;
import allocator.cli.options.ListenOptions;
import allocator.cli.options.PolicyOptions;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import allocator.embedded.DataFolder;
import allocator.http.access.HttpOptions;
import allocator.round.InvalidValueException;
import allocator.streams.DispatchService;
import allocator.streams.ServiceOptions;
import allocator.streams.budget.HeapBudget;
import allocator.streams.clients.Retention;
import allocator.wire.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "serve",
    header = "Run the service.",
    description =
        "With --bootstrap-server and --schema-registry it joins a cluster; without them it embeds"
            + " both. It prints a line that starts with 'ready' once it can dispatch.",
    footer = {"", "Example:", "  allocator serve --speed 20 --data-dir allocator-data"})
final class ServeCommand implements Runnable {
  @ParentCommand Main main;
  @Mixin ClusterOptions where;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where state is kept. Default: allocator-data.")
  Path dataDir = Path.of("allocator-data");

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "Of the embedded broker. Default: 9092.")
  int kafkaPort = ClusterOptions.KAFKA_PORT;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "Of the embedded registry. Default: 8081.")
  int registryPort = ClusterOptions.REGISTRY_PORT;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Of the topics that it makes: the most threads that can share the zones. It cannot change"
              + " later. Default: 4.")
  @Nullable Integer partitions;

  @Option(
      names = "--standby-replicas",
      paramLabel = "N",
      description = "Other instances that keep each partition's state warm. Default: 0.")
  int standbyReplicas;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "TIME",
      description = "How often the journal gets a checkpoint of an active zone. Default: 1h.")
  Duration checkpointInterval = ServiceOptions.DEFAULT_CHECKPOINT_INTERVAL;

  @Option(
      names = "--outcomes-retention",
      paramLabel = "TIME",
      description =
          "How long the outcomes topic keeps a record, if it makes that topic. Default: 90d.")
  Duration outcomesRetention = Retention.DEFAULT.outcomes();

  @Option(
      names = "--journal-retention",
      paramLabel = "TIME",
      description = "The same for the journal. Default: 30d.")
  Duration journalRetention = Retention.DEFAULT.journal();

  @Option(
      names = "--instance-id",
      paramLabel = "ID",
      description =
          "Names it as a static member in Kafka, unique among the instances. Default: one kept in"
              + " the data folder.")
  @Nullable String instanceId;

  @Option(
      names = "--resume-by-time",
      description =
          "If Kafka has lost the service's offsets and its state does not give them, go on with the"
              + " input that was sent after the state's last write.")
  boolean resumeByTime;

  @Mixin ListenOptions listen;

  @Mixin PolicyOptions policy;

  @Override
  public void run() {
    // Bad options are refused before anything is made.
    policy.settings();
    Retention retention = new Retention(outcomesRetention, journalRetention);
    policy.warn(main.terminal);
    boolean embedded = where.bootstrapServers == null;
    if (embedded != (where.registryUrls == null)) {
      throw new InvalidValueException(
          embedded ? "--bootstrap-server" : "--schema-registry",
          "missing",
          "both --bootstrap-server and --schema-registry to join a cluster, or neither to embed"
              + " one");
    }
    try (Resources resources = new Resources()) {
      DataFolder folder = resources.add(() -> new DataFolder(dataDir));
      HttpOptions http = listen.check();
      policy.roads().cacheIn(folder.roads(), main.terminal);
      Settings settings = policy.settings();
      if (settings.effort() > ZoneLimits.mostEffort(settings, 0)) {
        main.terminal.warn(
            "a round must end well inside a transaction, so --effort counts only up to "
                + Math.round(ZoneLimits.mostEffort(settings, 0)));
      }
      HeapGuard.start(main.terminal, HeapBudget.OF_PROCESS::lack);
      resources.add(() -> new DiskGuard(main.terminal, dataDir));
      if (embedded) {
        main.terminal.note(
            "No --bootstrap-server given: embedding Kafka and a schema registry, with their data in"
                + " "
                + dataDir);
      }
      Cluster given = where.cluster(main.configuration);
      Cluster cluster =
          embedded ? Embedding.start(resources, folder, kafkaPort, registryPort, given) : given;
      ServiceOptions options =
          new ServiceOptions(
              cluster,
              settings,
              folder.state(),
              instanceId != null ? instanceId : folder.instanceId(),
              partitions,
              standbyReplicas,
              checkpointInterval,
              listen.advertised(http),
              resumeByTime,
              retention);
      DispatchService service = Instance.start(resources, options, http);
      main.terminal.lineNow(Instance.readyLine(cluster, http, embedded));
      throw service.failure().join();
    }
  }
}
