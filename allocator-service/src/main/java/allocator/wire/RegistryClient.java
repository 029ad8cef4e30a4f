package allocator.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls that we need of a Confluent-compatible schema registry. Thread-safe. */
public final class RegistryClient implements SchemaSource {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryClient.class);
  private static final Duration PATIENCE_AT_START = Duration.ofSeconds(6);
  private static final int MOST_REFERENCES = 100;

  private final Cluster cluster;
  private final RegistryHttp http;

  public RegistryClient(Cluster cluster) {
    this.cluster = cluster;
    http = new RegistryHttp(cluster);
  }

  /** Returns our schema as other clients see it. Java's string hint would hide it from look-ups. */
  public static String contract(Topic topic) {
    return topic
        .schema()
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }

  /** Fails with a short message unless the registry answers within a few seconds. */
  public void requireAnswer() {
    patiently(() -> http.send("/subjects/" + cluster.subject(Topic.TASKS) + "/versions", null));
  }

  /** Registers or looks up the topic's schema, as the settings say, and returns its encoder. */
  public WireEncoder encoder(Topic topic) {
    return new WireEncoder(topic, patiently(() -> resolve(topic)));
  }

  @Override
  public @Nullable Schema find(String reference) {
    RegistryHttp.Answer answer = http.send("/schemas/" + reference, null);
    return answer.isOk() ? parse(answer.body()) : null;
  }

  /** Returns a source that waits out any failure of the registry, for as long as it may. */
  public SchemaSource waitingWhile(BooleanSupplier mayWait) {
    return reference ->
        retry(
                () -> Optional.ofNullable(find(reference)),
                failure -> {
                  LOG.warn("{}; waiting for it", failure.getMessage());
                  return mayWait.getAsBoolean();
                })
            .orElse(null);
  }

  private RegisteredSchema resolve(Topic topic) {
    String subject = "/subjects/" + cluster.subject(topic);
    ObjectNode request = JsonNodeFactory.instance.objectNode().put("schema", contract(topic));
    boolean latest = Boolean.parseBoolean(cluster.properties().get("use.latest.version"));
    String refusal = "auto.register.schemas is false";
    if (Boolean.parseBoolean(
        cluster.properties().getOrDefault("auto.register.schemas", String.valueOf(!latest)))) {
      RegistryHttp.Answer answer = http.send(subject + "/versions", request);
      if (answer.isOk()) {
        return new RegisteredSchema(answer.body().path("id").asInt(), topic.schema());
      }
      refusal = "registering it gave " + answer.message();
    }
    // Registries differ on what counts as the same text, so compare the layouts here.
    RegistryHttp.Answer versions = http.send(subject + "/versions", null);
    for (int i = versions.isOk() ? versions.body().size() - 1 : -1; i >= 0; i--) {
      JsonNode version =
          http.send(subject + "/versions/" + versions.body().get(i).asInt(), null).body();
      RegisteredSchema registered =
          new RegisteredSchema(version.path("id").asInt(), parse(version));
      if (registered.hasLayoutOf(topic.schema())
          || (latest && canRead(registered.schema(), topic.schema()))) {
        return registered;
      }
    }
    throw new RegistryException(
        http.name()
            + " lacks our schema under "
            + cluster.subject(topic)
            + ", and "
            + refusal
            + "; register the output of 'allocator schema "
            + topic
            + "' there",
        false);
  }

  private static boolean canRead(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer).getType()
        == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
  }

  private Schema parse(JsonNode schema) {
    return parse(
        schema,
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false),
        new HashSet<>());
  }

  private Schema parse(JsonNode schema, Schema.Parser parser, Set<String> seen) {
    String type = schema.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new BadRecordException(
          "expected an Avro schema, but its schema id stands for one of type "
              + StringUtils.abbreviate(type, 30));
    }
    for (JsonNode reference : schema.path("references")) {
      String path =
          "/subjects/"
              + URLEncoder.encode(reference.path("subject").asText(), UTF_8).replace("+", "%20")
              + "/versions/"
              + reference.path("version").asInt();
      if (seen.size() < MOST_REFERENCES && seen.add(path)) {
        parse(http.send(path + "?deleted=true", null).body(), parser, seen);
      }
    }
    try {
      return parser.parse(schema.path("schema").asText());
    } catch (RuntimeException | StackOverflowError e) {
      throw new BadRecordException(
          "expected a valid Avro schema, but the registered one is not: "
              + StringUtils.abbreviate(ServiceException.rootMessage(e), 300));
    }
  }

  private static <T> T patiently(Supplier<T> call) {
    long end = System.nanoTime() + PATIENCE_AT_START.toNanos();
    return retry(call, failure -> failure.isPassing() && System.nanoTime() < end);
  }

  /** Backs off from 100 ms to 2 s, with jitter so that instances do not come back in step. */
  private static <T> T retry(Supplier<T> call, Predicate<RegistryException> again) {
    for (long pause = 100; ; pause = Math.min(2_000, 2 * pause)) {
      try {
        return call.get();
      } catch (RegistryException failure) {
        if (Thread.currentThread().isInterrupted() || !again.test(failure)) {
          throw failure;
        }
        LockSupport.parkNanos(
            TimeUnit.MILLISECONDS.toNanos(ThreadLocalRandom.current().nextLong(pause / 2, pause)));
      }
    }
  }
}
