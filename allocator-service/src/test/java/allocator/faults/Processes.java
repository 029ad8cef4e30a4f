package allocator.faults;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Launched;
import allocator.embedded.Ports;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A broker, a registry and the service's instances, each a process that can be harmed. */
final class Processes implements AutoCloseable {
  final Cluster cluster;
  final Path folder = TestCluster.folder("faults");
  final NavigableMap<Integer, Launched> instances = new TreeMap<>();
  Launched broker;
  Launched registry;

  private final int kafkaPort = Ports.anyFree();
  private final int registryPort = Ports.anyFree();
  private int launches;

  Processes() {
    cluster =
        new Cluster(
            "127.0.0.1:" + kafkaPort, "http://127.0.0.1:" + registryPort, "sensing.", Map.of());
  }

  void startBroker() throws IOException {
    broker =
        Launched.main(Standalone.class, log("broker"), "broker", folder, kafkaPort).awaitReady();
  }

  void startRegistry() throws IOException {
    registry =
        Launched.main(Standalone.class, log("registry"), "registry", folder, registryPort)
            .awaitReady();
  }

  /** Starts one on its own folder, new or not. */
  Launched startInstance(int number) throws IOException {
    instances.put(
        number,
        Launched.allocator(
            log("instance-" + number),
            "serve",
            TestCluster.flags(cluster),
            "--data-dir",
            dataOf(number),
            "--http-port",
            0,
            "--window",
            "500ms",
            "--checkpoint-interval",
            "1m",
            "--effort",
            "0.1",
            "--standby-replicas",
            Integer.getInteger("standbys", 0),
            System.getProperty("verbose") == null ? List.of() : List.of("--verbose")));
    return instances.get(number);
  }

  int addInstance() throws IOException {
    int number = launches;
    startInstance(number).awaitReady();
    return number;
  }

  Path dataOf(int number) {
    return folder.resolve("data-" + number);
  }

  void signal(int number, String signal) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder(
                    "sh", "-c", "kill -" + signal + " " + instances.get(number).process.pid())
                .start()
                .waitFor())
        .isZero();
  }

  void assertAllAlive() {
    instances
        .values()
        .forEach(instance -> assertThat(instance.process.isAlive()).as(instance::output).isTrue());
  }

  @Override
  public void close() {
    Stream.concat(instances.values().stream(), Stream.of(broker, registry))
        .filter(Objects::nonNull)
        .forEach(Launched::close);
  }

  private Path log(String name) {
    return folder.resolve(launches++ + "-" + name + ".log");
  }
}
