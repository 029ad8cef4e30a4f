package allocator.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.avro.InputApplied;
import allocator.avro.JournalEvent;
import allocator.cli.Cli;
import allocator.cli.Launched;
import allocator.embedded.Ports;
import allocator.releases.Fixtures;
import allocator.streams.TestCluster;
import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.RawReader;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** A broker, a registry and the service's instances, each a process that can be harmed. */
final class Processes implements AutoCloseable {
  final Cluster cluster;
  final Path folder = TestCluster.folder("faults");
  final NavigableMap<Integer, Launched> instances = new TreeMap<>();
  Launched broker;
  Launched registry;

  private final int kafkaPort = Ports.anyFree();
  private final int registryPort = Ports.anyFree();
  private final List<Object> policy;
  private int launches;
  private List<Object> config = List.of();

  Processes(Object... policy) {
    this.policy = List.of(policy);
    cluster =
        new Cluster(
            "127.0.0.1:" + kafkaPort, "http://127.0.0.1:" + registryPort, "sensing.", Map.of());
  }

  /** Makes the changelogs compact at once, and keep a deletion only so long. */
  void dropTombstonesAfter(Duration time) throws IOException {
    config =
        List.of(
            "--config",
            Files.write(
                folder.resolve("compact.properties"),
                List.of(
                    "topic.delete.retention.ms=" + time.toMillis(),
                    "topic.segment.ms=2000",
                    "topic.min.cleanable.dirty.ratio=0.01")));
  }

  /** Waits until the live store's changelog holds no deletion from before then. */
  void awaitTombstonesGone(Instant time) {
    try (Admin admin = Admins.connect(cluster);
        RawReader reader = new RawReader(cluster)) {
      List<TopicPartition> changelog =
          Admins.partitionsOf(cluster, admin, List.of(new OwnTopics(cluster).liveChangelog()));
      await()
          .atMost(Duration.ofMinutes(2))
          .pollInSameThread()
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () ->
                  Instant.now().isAfter(time)
                      && Admins.offsets(
                              cluster,
                              admin,
                              changelog,
                              OffsetSpec.latest(),
                              IsolationLevel.READ_COMMITTED)
                          .entrySet()
                          .stream()
                          .allMatch(
                              end ->
                                  reader.find(
                                          end.getKey(),
                                          0,
                                          end.getValue(),
                                          record ->
                                              record.value() == null
                                                  && record.timestamp() < time.toEpochMilli())
                                      == null));
    }
  }

  /** Starts the broker and the registry side by side, and then the instances. */
  void startAll(int count) throws IOException {
    broker = standalone("broker", kafkaPort);
    startRegistry();
    broker.awaitReady();
    for (int i = 0; i < count; i++) {
      startInstance(launches);
    }
    instances.values().forEach(Launched::awaitReady);
  }

  void startBroker() throws IOException {
    broker = standalone("broker", kafkaPort);
    broker.awaitReady();
  }

  void startRegistry() throws IOException {
    registry = standalone("registry", registryPort);
    registry.awaitReady();
  }

  private Launched standalone(String which, int port) throws IOException {
    return Launched.main(Standalone.class, log(which), which, folder, port);
  }

  /** Starts one on its own folder, new or not. */
  Launched startInstance(int number) throws IOException {
    instances.put(number, Launched.allocator(log("instance-" + number), serve(number)));
    return instances.get(number);
  }

  /** The same, from the build of a release. */
  Launched startInstance(int number, Path release) throws IOException {
    instances.put(number, Launched.release(release, log("release-" + number), serve(number)));
    return instances.get(number);
  }

  void stopInstance(int number) throws InterruptedException {
    Launched instance = instances.remove(number);
    instance.process.destroy();
    instance.awaitExit();
  }

  private List<Object> serve(int number) {
    return List.of(
        List.of(
            "serve", TestCluster.flags(cluster), "--data-dir", dataOf(number), "--http-port", 0),
        List.of("--window", "500ms", "--checkpoint-interval", "1m", "--effort", "0.1"),
        List.of("--standby-replicas", Integer.getInteger("standbys", 0)),
        System.getProperty("verbose") == null ? List.of() : List.of("--verbose"),
        config,
        policy);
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

  /** It ends the instances. */
  void assertNoRejectionAndAnExactJournal() {
    assertThat(TestCluster.awaitRecords(cluster, Topic.REJECTED, 0)).isEmpty();
    await()
        .atMost(Duration.ofMinutes(3))
        .untilAsserted(
            () ->
                assertThat(
                        count(
                            Topic.JOURNAL,
                            entry -> ((JournalEvent) entry).getEvent() instanceof InputApplied))
                    .as("inputs applied")
                    .isEqualTo(
                        count(Topic.TASKS, any -> true) + count(Topic.WORKERS, any -> true)));
    // A zone goes on deciding until its shifts end, and each decision would cost one more replay.
    instances.values().forEach(instance -> instance.process.destroy());
    instances
        .values()
        .forEach(instance -> instance.process.onExit().orTimeout(3, TimeUnit.MINUTES).join());
    List<String> flags = TestCluster.flags(cluster);
    // The last commit may still be on its way, so the two are read until they agree.
    await()
        .atMost(Duration.ofMinutes(3))
        .untilAsserted(
            () ->
                assertThat(byZone(Cli.run("replay", "--format", "jsonl", flags)))
                    .isEqualTo(
                        byZone(
                            Cli.run(
                                "tail",
                                "--from-beginning",
                                "--until-idle",
                                "1ms",
                                "--format",
                                "jsonl",
                                flags))));
  }

  private long count(Topic topic, Predicate<Object> test) {
    AtomicLong count = new AtomicLong();
    try (TopicReader reader = new TopicReader(cluster, topic, true)) {
      reader.readWhatWasThere(entry -> count.addAndGet(test.test(entry.envelope()) ? 1 : 0));
    }
    return count.get();
  }

  /** Returns a digest of each zone's lines, since a failure should not print them all. */
  private static Map<String, UUID> byZone(Cli run) {
    return Fixtures.byZone(run.ok().lines().toList()).entrySet().stream()
        .collect(
            toMap(
                Map.Entry::getKey,
                zone -> UUID.nameUUIDFromBytes(zone.getValue().toString().getBytes(UTF_8))));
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
