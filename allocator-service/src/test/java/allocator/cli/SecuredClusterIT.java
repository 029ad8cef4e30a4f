package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import allocator.embedded.EmbeddedBroker;
import allocator.streams.TestCluster;
import allocator.wire.ClientSettings;
import allocator.wire.Cluster;
import allocator.wire.registry.RegistryClient;
import allocator.wire.registry.RegistryException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** SASL and TLS to a real broker, and a registry behind TLS that wants a password or a token. */
class SecuredClusterIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"service\""
          + " password=\"kafka-s3cret\"";
  private static final String STORE_PASSWORD = "store-s3cret";
  private static final Path FOLDER = TestCluster.folder("secured");
  private static final String KEYS = FOLDER.resolve("keys.p12").toString();

  private static EmbeddedBroker broker;
  private static HttpsServer gateway;

  @BeforeAll
  static void start() throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(Launched.JAVA).resolveSibling("keytool").toString(),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=localhost",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            KEYS,
            "-storepass",
            STORE_PASSWORD);
    try (Launched keytool = new Launched(command, FOLDER.resolve("keytool"))) {
      assertThat(keytool.awaitExit()).isZero();
    }
    broker =
        new EmbeddedBroker(
            FOLDER.resolve("kafka"),
            0,
            "SASL_SSL",
            Map.of(
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                LOGIN + " user_service=\"kafka-s3cret\";",
                "ssl.keystore.location",
                KEYS,
                "ssl.keystore.password",
                STORE_PASSWORD,
                "ssl.truststore.location",
                KEYS,
                "ssl.truststore.password",
                STORE_PASSWORD));

    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(
        KeyStore.getInstance(new File(KEYS), STORE_PASSWORD.toCharArray()),
        STORE_PASSWORD.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    gateway = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    gateway.setHttpsConfigurator(new HttpsConfigurator(tls));
    HttpClient client = HttpClient.newHttpClient();
    gateway.createContext("/", exchange -> passOn(exchange, client));
    gateway.start();
  }

  private static void passOn(HttpExchange exchange, HttpClient client) throws IOException {
    byte[] body = exchange.getRequestBody().readAllBytes();
    List<String> accepted =
        Arrays.asList(
            "Bearer token-s3cret",
            "Basic "
                + Base64.getEncoder().encodeToString("service:registry-s3cret".getBytes(UTF_8)));
    if (accepted.contains(exchange.getRequestHeaders().getFirst("Authorization"))) {
      HttpRequest request =
          HttpRequest.newBuilder(
                  URI.create(TestCluster.fresh().registryUrls() + exchange.getRequestURI()))
              .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
              .build();
      HttpResponse<byte[]> answer =
          client.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()).join();
      exchange.sendResponseHeaders(answer.statusCode(), answer.body().length);
      exchange.getResponseBody().write(answer.body());
    } else {
      exchange.sendResponseHeaders(401, -1);
    }
    exchange.close();
  }

  @AfterAll
  static void stop() {
    gateway.stop(0);
    broker.close();
  }

  private static List<Object> config(UnaryOperator<String> change) throws IOException {
    String text =
        String.join(
            "\n",
            "bootstrap.servers=" + broker.bootstrapServers(),
            "security.protocol=SASL_SSL",
            "sasl.mechanism=PLAIN",
            "sasl.jaas.config=" + LOGIN + ";",
            "ssl.truststore.location=" + KEYS,
            "ssl.truststore.password=" + STORE_PASSWORD,
            "schema.registry.url=https://127.0.0.1:" + gateway.getAddress().getPort(),
            "basic.auth.credentials.source=USER_INFO",
            "basic.auth.user.info=service:registry-s3cret",
            "schema.registry.ssl.truststore.location=" + KEYS,
            "schema.registry.ssl.truststore.password=" + STORE_PASSWORD,
            "http-token=http-s3cret",
            "http-port=0",
            "partitions=1",
            "window=200ms",
            "data-dir=" + TestCluster.folder("data"));
    return List.of(
        "--config",
        Files.writeString(
            Files.createTempFile(FOLDER, "client", ".properties"), change.apply(text)));
  }

  @Test
  void itDispatchesAndNoSecretReachesALogOrTheJournal() throws Exception {
    try (Launched serve =
        Launched.allocator(FOLDER.resolve("log"), "serve", "--verbose", config(same -> same))
            .awaitReady()) {
      List<Object> byToken =
          config(
              text -> text.replaceAll("basic.auth.user.info=.*", "bearer.auth.token=token-s3cret"));
      Cli.run("publish", Cli.example("day.jsonl"), "--rebase", byToken).ok();
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  Cli.run("tail", "--from-beginning", "--until-idle", "1ms", byToken)
                      .ok()
                      .contains("TaskAssigned"));
      assertThat(
              Cli.run(
                      "tail",
                      "journal",
                      "--from-beginning",
                      "--until-idle",
                      "1ms",
                      "--format",
                      "jsonl",
                      byToken)
                  .ok())
          .contains("CheckpointStarted")
          .doesNotContain("s3cret");
      assertThat(serve.output()).contains("sasl.jaas.config").doesNotContain("s3cret");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kafka-s3cret | wrong-s3cret | refused the credentials",
        "registry-s3cret | wrong-s3cret | check basic.auth.user.info",
        "password=\"kafka-s3cret\" | kafka-s3cret | sasl.jaas.config is missing or malformed",
        "(?m)^ssl.truststore.* | # | check ssl.truststore.location",
        "schema.registry.ssl.* | # | check schema.registry.ssl.truststore.location"
      })
  void aWrongSettingIsNamedButNotShown(String right, String wrong, String words)
      throws IOException {
    Cli run = Cli.run("serve", config(text -> text.replaceAll(right, wrong)));
    run.fails(1, words);
    assertThat(run.err()).doesNotContain("s3cret");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRegistryThatAsksForACertificateGetsItFromPem(boolean inFiles) throws Exception {
    KeyStore store = KeyStore.getInstance(new File(KEYS), STORE_PASSWORD.toCharArray());
    String key =
        pem("PRIVATE KEY", store.getKey("mykey", STORE_PASSWORD.toCharArray()).getEncoded());
    String certificate = pem("CERTIFICATE", store.getCertificate("mykey").getEncoded());
    Map<String, String> settings = new HashMap<>();
    BiConsumer<String, Object> set =
        (name, value) -> settings.put("schema.registry.ssl." + name, value.toString());
    set.accept("keystore.type", "PEM");
    set.accept("truststore.type", "PEM");
    if (inFiles) {
      set.accept(
          "keystore.location", Files.writeString(FOLDER.resolve("own.pem"), key + certificate));
      set.accept(
          "truststore.location", Files.writeString(FOLDER.resolve("trusted.pem"), certificate));
    } else {
      set.accept("keystore.key", key);
      set.accept("keystore.certificate.chain", certificate);
      set.accept("truststore.certificates", certificate);
    }
    HttpsServer strict = serverThatNeedsACertificate(store);
    try {
      String url = "https://127.0.0.1:" + strict.getAddress().getPort();
      assertThat(ClientSettings.warnings(settings)).isEmpty();
      assertThat(new RegistryClient(new Cluster("", url, "", settings)).versions("any"))
          .containsExactly(1);

      settings.keySet().removeIf(name -> name.contains("keystore"));
      assertThatThrownBy(
              () -> new RegistryClient(new Cluster("", url, "", settings)).versions("any"))
          .isInstanceOf(RegistryException.class);
    } finally {
      strict.stop(0);
    }
  }

  private static HttpsServer serverThatNeedsACertificate(KeyStore store) throws Exception {
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, STORE_PASSWORD.toCharArray());
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    HttpsServer server =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(tls) {
          @Override
          public void configure(HttpsParameters parameters) {
            SSLParameters wanted = tls.getDefaultSSLParameters();
            wanted.setNeedClientAuth(true);
            parameters.setSSLParameters(wanted);
          }
        });
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 3);
          exchange.getResponseBody().write("[1]".getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    return server;
  }

  private static String pem(String kind, byte[] bytes) {
    return "-----BEGIN "
        + kind
        + "-----\n"
        + Base64.getMimeEncoder().encodeToString(bytes)
        + "\n-----END "
        + kind
        + "-----\n";
  }
}
