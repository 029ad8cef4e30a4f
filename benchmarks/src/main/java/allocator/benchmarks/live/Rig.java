package allocator.benchmarks.live;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.embedded.EmbeddedBroker;
import allocator.embedded.EmbeddedRegistry;
import allocator.embedded.Ports;
import allocator.http.access.HttpOptions;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.DispatchService;
import allocator.streams.Observer;
import allocator.streams.ServiceOptions;
import allocator.wire.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.commons.io.FileUtils;

/** A broker and a registry in this process, on which each run gets topics of its own. */
final class Rig implements AutoCloseable {
  final Path folder;
  private final EmbeddedBroker broker;
  private final EmbeddedRegistry registry;
  private int runs;

  Rig() throws IOException {
    folder = Files.createTempDirectory("allocator-benchmark-");
    broker = new EmbeddedBroker(folder.resolve("kafka"), 0);
    registry = new EmbeddedRegistry(folder.resolve("registry.jsonl"), 0);
  }

  ServiceOptions options(Duration window) {
    return options(Settings.DEFAULT.withWindow(window));
  }

  ServiceOptions options(Settings settings) {
    return options(settings, Map.of());
  }

  ServiceOptions options(Settings settings, Map<String, String> config) {
    runs++;
    return new ServiceOptions(
        new Cluster(broker.bootstrapServers(), registry.url(), "run" + runs + ".", config),
        settings,
        folder.resolve("state" + runs),
        "one",
        null,
        0,
        ServiceOptions.DEFAULT_CHECKPOINT_INTERVAL,
        null,
        false);
  }

  static HttpOptions http(int port, int maxStreams) {
    return new HttpOptions(
        Ports.LOOPBACK,
        port,
        null,
        null,
        maxStreams,
        HttpOptions.DEFAULT_MAX_BACKLOG,
        Set.of(),
        null,
        null);
  }

  static DispatchService start(ServiceOptions options, Observer observer) {
    DispatchService service = new DispatchService(options, observer);
    service.awaitReady();
    return service;
  }

  static void waitUntil(BooleanSupplier done) {
    waitUntil(done, Duration.ofMillis(10));
  }

  static void waitUntil(BooleanSupplier done, Duration pause) {
    long giveUp = System.nanoTime() + TimeUnit.MINUTES.toNanos(10);
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > giveUp) {
        throw new IllegalStateException("the run did not end within ten minutes");
      }
      LockSupport.parkNanos(pause.toNanos());
    }
  }

  static ZoneInput online(String zone, String id, int seconds) {
    return new ZoneInput(
        zone, new Input.WorkerOnline(System.currentTimeMillis(), Worker.of(id, seconds)));
  }

  static ZoneInput publish(String zone, Task task) {
    return new ZoneInput(zone, new Input.TaskPublished(System.currentTimeMillis(), task, null));
  }

  static double percentile(Collection<Long> values, double share) {
    return (double)
        values.stream()
            .sorted()
            .skip((long) Math.ceil(share * values.size()) - 1)
            .findFirst()
            .orElseThrow();
  }

  @Override
  public void close() {
    broker.close();
    registry.close();
    FileUtils.deleteQuietly(folder.toFile());
  }

  /** Counts the events that have reached their zones. */
  static class Applied implements Observer {
    final AtomicLong count = new AtomicLong();

    @Override
    public void applied(Input input) {
      count.incrementAndGet();
    }
  }
}
