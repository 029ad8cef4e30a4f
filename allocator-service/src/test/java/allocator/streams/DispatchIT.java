package allocator.streams;

import static allocator.streams.TestCluster.QUICK;
import static allocator.streams.TestCluster.awaitRecords;
import static allocator.streams.TestCluster.brief;
import static allocator.streams.TestCluster.publish;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import allocator.cli.Launched;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.ZoneInput;
import allocator.embedded.EmbeddedRegistry;
import allocator.embedded.Ports;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.backlog.Lag;
import allocator.streams.clients.Admins;
import allocator.streams.clients.Publisher;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.Javalin;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The service on a real broker. */
class DispatchIT {
  private final Cluster cluster = TestCluster.fresh();
  private final ServiceOptions options = TestCluster.options(cluster, QUICK);
  private DispatchService service;

  @AfterEach
  void stop() {
    service.close();
  }

  private static String task(String zone, String id, int seconds) {
    return "{'type':'TaskPublished','zone':'"
        + zone
        + "','taskId':'"
        + id
        + "','durationSeconds':"
        + seconds
        + "}";
  }

  private static String online(String zone) {
    return "{'type':'WorkerOnline','zone':'" + zone + "','workerId':'w','onlineSeconds':5400}";
  }

  private List<JsonNode> outputs(int count) {
    return awaitRecords(cluster, Topic.ASSIGNMENTS, count);
  }

  @Test
  void aRoundClosesByItselfAndOnlyAWillingReportBringsAnExtension() {
    service = TestCluster.start(options);

    publish(
        cluster, online("a"), task("a", "t1", 2200), task("a", "t2", 2200), task("a", "t3", 2200));
    assertThat(brief(outputs(3), "type", "phase"))
        .containsExactly("TaskAssigned INITIAL", "TaskAssigned INITIAL", "PossibilityRequested");

    // The rejection of the completion shows that the report before it has been applied.
    publish(
        cluster,
        "{'type':'PossibilityReported','zone':'a','workerId':'w','possibility':0.9}",
        "{'type':'TaskCompleted','zone':'a','workerId':'w','taskId':'none'}");
    awaitRecords(cluster, Topic.REJECTED, 1);
    assertThat(outputs(3)).hasSize(3);

    publish(cluster, "{'type':'PossibilityReported','zone':'a','workerId':'w','possibility':0.1}");
    List<JsonNode> outputs = outputs(4);
    assertThat(brief(outputs, "type", "phase")).hasSize(4).endsWith("TaskAssigned ELASTIC");
    assertThat(outputs.get(3).get("round"))
        .as("no new round was needed")
        .isEqualTo(outputs.get(2).get("round"));
    List<JsonNode> rounds = awaitRecords(cluster, Topic.ROUNDS, 1);
    assertThat(rounds.get(rounds.size() - 1).get("waiting").toString())
        .isEqualTo("{\"NO_CAPACITY\":1}");
  }

  @Test
  void aTransactionInAnInvalidStateIsDoneAgainOnceByANewThread() {
    AtomicInteger decisions = new AtomicInteger();
    service =
        new DispatchService(
            options,
            new Observer() {
              @Override
              public void decided(Output output) {
                if (decisions.incrementAndGet() == 2) {
                  throw new InvalidTxnStateException("the broker has aborted it");
                }
              }
            });

    publish(cluster, online("a"), task("a", "t1", 600), task("a", "t2", 600), task("a", "t3", 600));

    assertThat(brief(outputs(3), "taskId")).containsExactlyInAnyOrder("t1", "t2", "t3");
    assertThat(decisions).hasValueGreaterThan(3);
    assertThat(service.failure()).isNotDone();
  }

  @Test
  void aBacklogWithATaskAndItsCancelGivesNoAssignment() {
    service = TestCluster.start(options);
    service.close();
    Stream<String> filler =
        IntStream.range(0, 30_000)
            .mapToObj(i -> "{'type':'TaskCancelled','zone':'filler','taskId':'f" + i + "'}");
    publish(
        cluster,
        Stream.of(
                Stream.of(online("a"), task("a", "dropped", 60), task("a", "kept", 60)),
                filler,
                Stream.of("{'type':'TaskCancelled','zone':'a','taskId':'dropped'}"))
            .flatMap(part -> part)
            .toArray(String[]::new));

    service = TestCluster.start(options);

    assertThat(brief(outputs(1), "type", "taskId")).containsExactly("TaskAssigned kept");
  }

  @Test
  void anAbortedTransactionInTheInputIsNeitherAppliedNorWaitedFor() {
    service = TestCluster.start(options);
    service.close();
    try (Producer<byte[], byte[]> producer =
        TestCluster.rawProducer(cluster, Map.of("transactional.id", cluster.prefix()))) {
      producer.initTransactions();
      producer.beginTransaction();
      var unused = producer.send(new ProducerRecord<>(cluster.name(Topic.TASKS), new byte[] {1}));
      producer.flush();
      producer.abortTransaction();
    }

    service = TestCluster.start(options);

    assertThat(awaitRecords(cluster, Topic.REJECTED, 0)).isEmpty();
  }

  @Test
  void aZonesEventsMeetWhateverTheirKeysAndPartitions() {
    service = TestCluster.start(options);
    WireEncoder encoder = new RegistryClient(cluster).encoder(Topic.TASKS);
    try (Producer<byte[], byte[]> producer = TestCluster.rawProducer(cluster, Map.of())) {
      for (int i = 0; i < 8; i++) {
        byte[] value =
            encoder.encode(
                Inputs.toEnvelope(
                    new ZoneInput("a", new Input.TaskPublished(0, Task.of("t" + i, 60), null))));
        var unused =
            producer.send(
                new ProducerRecord<>(
                    cluster.name(Topic.TASKS),
                    i % 2,
                    i < 4 ? null : new byte[] {(byte) (0xf0 + i)},
                    value));
      }
    }
    publish(cluster, online("a"));

    assertThat(brief(outputs(8), "workerId")).hasSize(8).containsOnly("w");
  }

  @Test
  void aRejectedRecordAsLargeAsTheBrokerAllowsIsStillReported() {
    service = TestCluster.start(options);
    byte[] huge = new byte[1_048_000];
    new Random(1).nextBytes(huge);
    try (Producer<byte[], byte[]> producer = TestCluster.rawProducer(cluster, Map.of())) {
      var unused = producer.send(new ProducerRecord<>(cluster.name(Topic.TASKS), huge));
      unused = producer.send(new ProducerRecord<>(cluster.name(Topic.TASKS), huge, null));
    }

    assertThat(brief(awaitRecords(cluster, Topic.REJECTED, 2), "truncated"))
        .containsExactly("true", "true");
  }

  @Test
  void aRegistryOutageIsWaitedOutAndRejectsNothing() throws Exception {
    Path file = TestCluster.folder("registry").resolve("registry.jsonl");
    int port = Ports.anyFree();
    Cluster flaky = TestCluster.fresh("http://127.0.0.1:" + port, Map.of());
    Publisher publisher;
    try (EmbeddedRegistry unused = new EmbeddedRegistry(file, port)) {
      service = TestCluster.start(TestCluster.options(flaky, QUICK));
      publisher = new Publisher(flaky);
    }
    AtomicInteger refusals = new AtomicInteger();
    Javalin broken =
        Javalin.create(
                config ->
                    config.routes.before(
                        request ->
                            request
                                .status(
                                    List.of(500, 503, 404, 429).get(refusals.getAndIncrement() % 4))
                                .skipRemainingHandlers()))
            .start(Ports.LOOPBACK, port);
    try (publisher) {
      publisher.sendAll(
          List.of(
              new ZoneInput(
                  "a", new Input.WorkerOnline(System.currentTimeMillis(), Worker.of("w", 600))),
              new ZoneInput("a", new Input.TaskPublished(0, Task.of("t", 60), null))));
      await().atMost(TestCluster.PATIENCE).until(() -> refusals.get() >= 5);
    } finally {
      broken.stop();
    }

    try (EmbeddedRegistry unused = new EmbeddedRegistry(file, port)) {
      assertThat(brief(awaitRecords(flaky, Topic.ASSIGNMENTS, 1), "taskId")).containsExactly("t");
      assertThat(awaitRecords(flaky, Topic.REJECTED, 0)).isEmpty();
    }
  }

  @Test
  void aFirstHopThatStandsStillElsewhereCountsAsADisruption() {
    service = TestCluster.start(options);
    service.close();
    AtomicInteger stalls = new AtomicInteger();
    try (Admin admin = Admins.connect(cluster);
        Lag unused = new Lag(options.own(), admin, () -> false, stalls::incrementAndGet)) {
      publish(cluster, online("a"));
      await().atMost(TestCluster.PATIENCE).until(() -> stalls.get() > 0);
    }
  }

  @Test
  void anInstanceThatKafkaFencesJoinsAgain() {
    service = TestCluster.start(options);
    // A second instance under the same id takes the first one's place in the group.
    try (DispatchService unused = TestCluster.start(TestCluster.options(cluster, QUICK))) {
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  service.failure().isDone()
                      || service.streams().metadataForLocalThreads().stream()
                          .anyMatch(thread -> !thread.threadName().endsWith("-1")));
    }
    publish(cluster, online("a"), task("a", "t", 60));

    assertThat(brief(outputs(1), "taskId")).containsExactly("t");
    assertThat(service.failure()).isNotDone();
  }

  @Test
  void aChangeOfPartitionCountIsRefusedWithTheWayOut() throws Exception {
    service = TestCluster.start(options);
    service.close();

    assertThatThrownBy(
            () ->
                new DispatchService(
                    new ServiceOptions(
                        cluster,
                        QUICK,
                        options.stateFolder(),
                        "one",
                        5,
                        0,
                        Duration.ofHours(1),
                        null,
                        false),
                    Observer.NONE))
        .hasMessageContainingAll("--partitions is 5", "2 partitions", "--topic-prefix");
    try (Admin admin = Admins.connect(cluster)) {
      admin
          .createPartitions(Map.of(options.own().routed(), NewPartitions.increaseTo(3)))
          .all()
          .get();
      await()
          .until(
              () ->
                  Admins.partitionsOf(cluster, admin, List.of(options.own().routed())).size() == 3);
    }
    assertThatThrownBy(() -> new DispatchService(options, Observer.NONE))
        .hasMessageContainingAll("has 3 partitions", "delete that topic");
  }

  @Test
  void aFatalErrorEndsTheProcessWithStatusOne() throws Exception {
    service = TestCluster.start(options);
    service.close();
    try (Producer<byte[], byte[]> producer = TestCluster.rawProducer(cluster, Map.of())) {
      var unused = producer.send(new ProducerRecord<>(options.own().routed(), new byte[] {99}));
    }
    Path folder = TestCluster.folder("fatal");

    try (Launched serve =
        Launched.allocator(
            folder.resolve("log"),
            "serve",
            "--data-dir",
            folder,
            "--http-port",
            0,
            TestCluster.flags(cluster))) {
      assertThat(serve.awaitExit()).isEqualTo(1);
      assertThat(serve.output()).contains("a stored value has format 99").doesNotContain("\tat ");
    }
  }
}
