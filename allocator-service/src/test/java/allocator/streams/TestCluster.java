package allocator.streams;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.dispatch.settings.Settings;
import allocator.embedded.EmbeddedBroker;
import allocator.embedded.EmbeddedRegistry;
import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A real broker and a registry that the tests of one JVM share. Each test has topics of its own.
 */
public final class TestCluster {
  private static final Path FOLDER = folder("cluster");
  private static final EmbeddedBroker BROKER = new EmbeddedBroker(FOLDER.resolve("kafka"), 0);
  private static final EmbeddedRegistry REGISTRY =
      new EmbeddedRegistry(FOLDER.resolve("registry.jsonl"), 0);
  private static final AtomicInteger PREFIXES = new AtomicInteger();

  public static final Settings QUICK = Settings.DEFAULT.withWindow(Duration.ofMillis(200));
  public static final Duration PATIENCE = Duration.ofSeconds(90);

  private TestCluster() {}

  public static Cluster fresh() {
    return fresh(REGISTRY.url(), Map.of());
  }

  public static Cluster fresh(String registryUrl, Map<String, String> properties) {
    return new Cluster(
        BROKER.bootstrapServers(),
        registryUrl,
        "test" + PREFIXES.incrementAndGet() + ".",
        properties);
  }

  /** The folders lie under target, because the broker still writes while the JVM ends. */
  public static Path folder(String name) {
    try {
      return Files.createTempDirectory(
              Files.createDirectories(Path.of("target", "test-data")), name)
          .toAbsolutePath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ServiceOptions options(Cluster cluster, Settings settings) {
    return new ServiceOptions(
        cluster,
        settings,
        folder("state"),
        "one",
        2,
        0,
        ServiceOptions.DEFAULT_CHECKPOINT_INTERVAL,
        null,
        false);
  }

  public static DispatchService start(ServiceOptions options) {
    DispatchService service = new DispatchService(options, Observer.NONE);
    await().atMost(PATIENCE).until(() -> service.isReady() || service.failure().isDone());
    service.awaitReady();
    return service;
  }

  public static List<String> flags(Cluster cluster) {
    return List.of(
        "--bootstrap-server",
        cluster.bootstrapServers(),
        "--schema-registry",
        cluster.registryUrls(),
        "--topic-prefix",
        cluster.prefix());
  }

  /** Publishes events, given as JSON with single quotes. */
  public static void publish(Cluster cluster, String... events) {
    Cli.piping(String.join("\n", events).replace('\'', '"'), "publish", "-", flags(cluster)).ok();
  }

  /** Waits for a topic to hold at least so many records, and returns all that it holds. */
  public static List<JsonNode> awaitRecords(Cluster cluster, Topic topic, int count) {
    List<JsonNode> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(cluster, topic, true)) {
      await()
          .atMost(PATIENCE)
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .untilAsserted(
              () -> {
                reader
                    .poll(Duration.ofMillis(50))
                    .forEach(entry -> records.add(FlatJson.toJson(entry.envelope())));
                assertThat(records).hasSizeGreaterThanOrEqualTo(count);
                assertThat(reader.hasReadWhatWasThere()).isTrue();
              });
    }
    return records;
  }

  /** Returns each record as the values of these fields, for short assertions. */
  public static List<String> brief(List<JsonNode> records, String... fields) {
    return records.stream()
        .map(
            record ->
                Arrays.stream(fields)
                    .filter(record::has)
                    .map(field -> record.get(field).asText())
                    .collect(joining(" ")))
        .toList();
  }

  public static Producer<byte[], byte[]> rawProducer(
      Cluster cluster, Map<String, Object> settings) {
    return new KafkaProducer<>(
        cluster.kafkaSettings(settings), new ByteArraySerializer(), new ByteArraySerializer());
  }

  /**
   * Returns the status with which a service answers a stream of assignments that resumes from this
   * id.
   */
  public static int streamStatus(int port, String id) throws IOException {
    HttpResponse<InputStream> answer =
        HttpClient.newHttpClient()
            .sendAsync(
                HttpRequest.newBuilder(
                        URI.create(
                            "http://127.0.0.1:" + port + "/api/assignments/stream?from=" + id))
                    .build(),
                HttpResponse.BodyHandlers.ofInputStream())
            .join();
    answer.body().close();
    return answer.statusCode();
  }

  /** Deletes the service's groups with their offsets, as Kafka does a week after a stop. */
  public static void deleteGroups(Cluster cluster) {
    OwnTopics own = new OwnTopics(cluster);
    try (Admin admin = Admins.connect(cluster)) {
      for (String group : List.of(own.statusGroup(), own.applicationId())) {
        await()
            .atMost(PATIENCE)
            .pollInterval(Duration.ofMillis(10))
            .ignoreExceptions()
            .until(
                () -> {
                  if (!admin
                      .describeConsumerGroups(List.of(group))
                      .all()
                      .get()
                      .get(group)
                      .members()
                      .isEmpty()) {
                    admin
                        .removeMembersFromConsumerGroup(
                            group, new RemoveMembersFromConsumerGroupOptions())
                        .all()
                        .get();
                  }
                  admin.deleteConsumerGroups(List.of(group)).all().get();
                  return true;
                });
      }
    }
  }
}
