package allocator.cli;

import allocator.dispatch.Settings;
import allocator.embedded.DataFolder;
import allocator.streams.DispatchService;
import allocator.streams.Publisher;
import allocator.streams.ServiceOptions;
import allocator.streams.TopicReader;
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
import picocli.CommandLine.ParentCommand;

@Command(
    name = "demo",
    header = "Watch a small fleet get its work, on an embedded Kafka.",
    description = "It keeps nothing, and needs no free port in particular.",
    footer = {"", "Example:", "  allocator demo"})
final class DemoCommand implements Runnable {
  @ParentCommand Main main;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    terminal.note("Starting an embedded Kafka broker, a schema registry and the service...");
    try (Resources resources = new Resources()) {
      Path scratch = temporaryFolder();
      resources.<AutoCloseable>add(() -> () -> FileUtils.deleteQuietly(scratch.toFile()));
      DataFolder folder = resources.add(() -> new DataFolder(scratch));
      Cluster cluster =
          Embedding.start(resources, folder, 0, 0, new Cluster("", "", "sensing.", Map.of()));
      Settings settings = Settings.DEFAULT.withWindow(Duration.ofSeconds(1));
      DispatchService service =
          resources.add(
              () ->
                  new DispatchService(
                      new ServiceOptions(
                          cluster,
                          settings,
                          folder.state(),
                          folder.instanceId(),
                          1,
                          0,
                          ServiceOptions.DEFAULT_CHECKPOINT_INTERVAL,
                          null)));
      Publisher publisher = resources.add(() -> new Publisher(cluster));
      service.awaitReady();
      try (TopicReader assignments = new TopicReader(cluster, Topic.ASSIGNMENTS, true)) {
        new DemoStory(terminal, publisher, assignments).tell();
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
