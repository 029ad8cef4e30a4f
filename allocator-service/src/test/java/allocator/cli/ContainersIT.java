package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import allocator.streams.DispatchService;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.RemoteDockerImage;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.utility.DockerImageName;

/** {@code -DbaseImage} chooses the base of our image. */
@Tag("external")
class ContainersIT {
  private static final String BASE_IMAGE =
      System.getProperty("baseImage", "eclipse-temurin:17-jre");
  private static final String EVENTS =
      """
      {"type":"WorkerOnline","workerId":"w","onlineSeconds":600}
      {"type":"TaskPublished","taskId":"t","durationSeconds":60}
      """;

  private static void assumeImages(String... images) {
    assumeTrue(DockerClientFactory.instance().isDockerAvailable(), "there is no container engine");
    for (String image : images) {
      try {
        var unused = new RemoteDockerImage(DockerImageName.parse(image)).get(3, TimeUnit.MINUTES);
      } catch (RuntimeException | TimeoutException e) {
        Assumptions.abort("the image " + image + " is not here, and cannot be pulled");
      }
    }
  }

  @Test
  void ourImageRunsAsNoRootAndDispatches() throws Exception {
    assumeImages(BASE_IMAGE);
    ImageFromDockerfile image =
        new ImageFromDockerfile()
            .withBuildArg("BASE_IMAGE", BASE_IMAGE)
            .withFileFromPath("Dockerfile", Cli.ROOT.resolve("docker/Dockerfile"));
    try (DirectoryStream<Path> archives =
        Files.newDirectoryStream(Path.of("target"), "allocator-*.tar.gz")) {
      archives.forEach(archive -> image.withFileFromPath("allocator-service/" + archive, archive));
    }
    try (GenericContainer<?> service = new GenericContainer<>(image)) {
      service
          .withEnv("ALLOCATOR_HTTP_TOKEN", "secret")
          .withExposedPorts(8080)
          .waitingFor(Wait.forHttp("/health/ready").withStartupTimeout(Duration.ofMinutes(2)))
          .start();
      assertThat(service.execInContainer("id", "-u").getStdout().strip()).isEqualTo("10001");
      List<String> healthCheck = service.getContainerInfo().getConfig().getHealthcheck().getTest();
      assertThat(
              service
                  .execInContainer(healthCheck.stream().skip(1).toArray(String[]::new))
                  .getExitCode())
          .isZero();

      String api = "http://" + service.getHost() + ":" + service.getMappedPort(8080) + "/api/";
      assertThat(
              send(
                  HttpRequest.newBuilder(URI.create(api + "events"))
                      .POST(HttpRequest.BodyPublishers.ofString(EVENTS))))
          .contains("\"accepted\":2");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  send(HttpRequest.newBuilder(URI.create(api + "zones/default/tasks/t")))
                      .contains("\"state\":\"ASSIGNED\""));
    }
  }

  @Test
  void theServiceRunsAgainstTheStockKafkaAndConfluentsRegistry() {
    assumeImages("apache/kafka:4.1.0", "confluentinc/cp-schema-registry:8.0.0");
    try (Network network = Network.newNetwork();
        KafkaContainer kafka =
            new KafkaContainer("apache/kafka:4.1.0")
                .withNetwork(network)
                .withListener("kafka:19092");
        GenericContainer<?> registry =
            new GenericContainer<>("confluentinc/cp-schema-registry:8.0.0")) {
      kafka.start();
      registry
          .withNetwork(network)
          .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
          .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:8081")
          .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://kafka:19092")
          .withExposedPorts(8081)
          .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Duration.ofMinutes(2)))
          .start();
      Cluster cluster =
          new Cluster(
              kafka.getBootstrapServers(),
              "http://" + registry.getHost() + ":" + registry.getMappedPort(8081),
              "sensing.",
              Map.of());
      try (DispatchService unused =
          TestCluster.start(TestCluster.options(cluster, TestCluster.QUICK))) {
        TestCluster.publish(cluster, EVENTS);
        assertThat(
                TestCluster.brief(
                    TestCluster.awaitRecords(cluster, Topic.ASSIGNMENTS, 1), "taskId", "workerId"))
            .containsExactly("t w");
      }
    }
  }

  private static String send(HttpRequest.Builder request) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            request.header("Authorization", "Bearer secret").build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }
}
