package allocator.cli;

import allocator.cli.console.Terminal;
import allocator.cli.demo.DemoFleet;
import allocator.cli.demo.DemoStory;
import allocator.cli.launch.Embedding;
import allocator.cli.launch.Instance;
import allocator.cli.launch.Resources;
import allocator.cli.options.ClusterOptions;
import allocator.cli.options.ListenOptions;
import allocator.dispatch.settings.Settings;
import allocator.embedded.DataFolder;
import allocator.http.access.HttpOptions;
import allocator.round.Mode;
import allocator.streams.DispatchService;
import allocator.streams.Observer;
import allocator.streams.ServiceOptions;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "demo",
    header = "Watch a small campaign bring back its measurements, on an embedded Kafka.",
    description = "It keeps nothing. Without --keep-running it needs no free port in particular.",
    footer = {"", "Examples:", "  allocator demo", "  allocator demo --keep-running"})
final class DemoCommand implements Runnable {
  @ParentCommand Main main;

  @Option(
      names = "--keep-running",
      description = "Stay up afterwards, with a simulated fleet on the console, until Ctrl-C.")
  boolean keepRunning;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "Of the broker, with --keep-running. Default: 9092.")
  int kafkaPort = ClusterOptions.KAFKA_PORT;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "Of the registry, with --keep-running. Default: 8081.")
  int registryPort = ClusterOptions.REGISTRY_PORT;

  @Mixin ListenOptions listen;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    HttpOptions http = keepRunning ? listen.check() : null;
    terminal.note("Starting an embedded Kafka broker, a schema registry and the service...");
    try (Resources resources = new Resources()) {
      Path scratch = temporaryFolder();
      resources.<AutoCloseable>add(() -> () -> FileUtils.deleteQuietly(scratch.toFile()));
      DataFolder folder = resources.add(() -> new DataFolder(scratch));
      Cluster cluster =
          Embedding.start(
              resources,
              folder,
              keepRunning ? kafkaPort : 0,
              keepRunning ? registryPort : 0,
              new Cluster("", "", "sensing.", Map.of()));
      Settings settings =
          Settings.DEFAULT
              .withWindow(Duration.ofSeconds(1))
              .withMode(Mode.ROUTES)
              .withSpeedKmh(20.0);
      ServiceOptions options =
          new ServiceOptions(
              cluster,
              settings,
              folder.state(),
              folder.instanceId(),
              1,
              0,
              ServiceOptions.DEFAULT_CHECKPOINT_INTERVAL,
              null,
              false);
      DispatchService service =
          http != null
              ? Instance.start(resources, options, http)
              : resources.add(() -> new DispatchService(options, Observer.NONE));
      Publisher publisher = resources.add(() -> new Publisher(cluster));
      service.awaitReady();
      try (TopicReader assignments = new TopicReader(cluster, Topic.ASSIGNMENTS, true)) {
        try (TopicReader outcomes = new TopicReader(cluster, Topic.OUTCOMES, true)) {
          new DemoStory(terminal, publisher, assignments, outcomes, service.zones()).tell();
        }
        if (http != null) {
          terminal.lineNow(
              "\nA simulated fleet now works in zone-1 and zone-2. Watch it at http://"
                  + http
                  + "/?zone=zone-1, and stop with Ctrl-C.");
          terminal.lineNow(Instance.readyLine(cluster, http, true));
          DemoFleet.run(publisher, assignments, () -> !service.failure().isDone());
          throw service.failure().join();
        }
      }
    }
  }

  private static Path temporaryFolder() {
    try {
      return Files.createTempDirectory("allocator-demo-");
    } catch (IOException e) {
      throw new ServiceException("cannot make a temporary folder: " + e.getMessage(), e);
    }
  }
}
