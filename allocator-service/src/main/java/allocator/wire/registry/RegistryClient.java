package allocator.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.reverseOrder;

import allocator.wire.BadRecordException;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.RegisteredSchema;
import allocator.wire.avro.SchemaSource;
import allocator.wire.avro.WireEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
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
  private final Grace grace = new Grace(() -> System.nanoTime() / 1_000_000);

  public RegistryClient(Cluster cluster) {
    this.cluster = cluster;
    http = new RegistryHttp(cluster);
  }

  /** Returns our schema as other clients see it. Java's string hint would hide it from look-ups. */
  public static String contract(Topic topic) {
    return contract(topic.schema());
  }

  private static String contract(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }

  /** Fails with a short message unless the registry answers within a few seconds. */
  public void requireAnswer() {
    patiently(() -> versions(cluster.subject(Topic.TASKS)));
  }

  /** Registers or looks up the topic's schema, as the settings say, and returns its encoder. */
  public WireEncoder encoder(Topic topic) {
    return patiently(new Subject(this, cluster, topic, topic.schema())::encoder);
  }

  /** Whether the topic's subject has a version with all of today's fields. */
  public boolean hasToday(Topic topic) {
    return new Subject(this, cluster, topic, topic.schema()).hasEveryField();
  }

  /** Registers today's schema of the topic, whatever the settings say, and returns its id. */
  public int register(Topic topic) {
    return patiently(() -> register(cluster.subject(topic), topic.schema())).id();
  }

  @Override
  public @Nullable Schema find(String reference) {
    RegistryHttp.Answer answer = http.send("/schemas/" + reference, null);
    return answer.isOk() ? parse(answer.body(), contextOf(reference, answer.body())) : null;
  }

  /**
   * Returns the source for a topic's records. It waits out any failure of the registry for as long
   * as it may, and gives an unknown id a little {@link Grace}.
   */
  public SchemaSource schemasOf(String topic, BooleanSupplier mayWait) {
    return reference -> {
      Supplier<Optional<Schema>> lookUp =
          () ->
              retry(
                  () -> Optional.ofNullable(findAllowed(reference, topic + "-value")),
                  failure -> {
                    LOG.warn("{}; waiting for it", failure.getMessage());
                    return mayWait.getAsBoolean();
                  });
      Optional<Schema> found = lookUp.get();
      if (found.isPresent()) {
        return found.get();
      }
      long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(grace.take(reference));
      while (found.isEmpty() && System.nanoTime() < end) {
        if (!mayWait.getAsBoolean()) {
          throw new RegistryException("stopped while waiting for " + name(), true);
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
        http.moveOn();
        found = lookUp.get();
      }
      if (found.isPresent()) {
        grace.giveBack(reference, TimeUnit.NANOSECONDS.toMillis(end - System.nanoTime()));
      }
      return found.orElse(null);
    };
  }

  /**
   * A 403 is the record's fault only while the topic's own subject can be read. Otherwise it is
   * ours, and is waited out.
   */
  private @Nullable Schema findAllowed(String reference, String subject) {
    try {
      return find(reference, subject);
    } catch (RegistryException e) {
      List<Integer> versions = e.isForbidden() ? versions(subject) : List.of();
      if (versions.isEmpty()) {
        throw e;
      }
      // Some access rules open a subject, and no schema by its id.
      for (int version : versions) {
        JsonNode body = http.send("/subjects/" + subject + "/versions/" + version, null).body();
        if (reference.equals("ids/" + body.path("id").asText())
            || reference.equals("guids/" + body.path("guid").asText())) {
          return parse(body, contextNamedBy(body));
        }
      }
    }
    try {
      // The right to read may have come back in between.
      return find(reference, subject);
    } catch (RegistryException e) {
      if (!e.isForbidden()) {
        throw e;
      }
      throw new BadRecordException(
          "expected a schema that this service may read, but the registry refuses it the schema id "
              + StringUtils.substringAfter(reference, '/')
              + " (HTTP 403); register that schema under "
              + subject
              + ", or let the service read it");
    }
  }

  /**
   * Returns the context of a schema that has references, as the prefix of its subjects. Older
   * registries name the subject only when asked.
   */
  private String contextOf(String reference, JsonNode schema) {
    if (schema.path("references").isEmpty()
        || schema.hasNonNull("subject")
        || !reference.contains("?")) {
      return contextNamedBy(schema);
    }
    JsonNode versions = http.send("/schemas/" + reference.replace("?", "/versions?"), null).body();
    return contextNamedBy(versions.path(0));
  }

  private static String contextNamedBy(JsonNode version) {
    return contextIn(version.path("subject").asText(), "");
  }

  /** Returns the context that a subject names, such as {@code :.north:}, or else the given one. */
  private static String contextIn(String subject, String otherwise) {
    int end = subject.startsWith(":.") ? subject.indexOf(':', 2) : -1;
    return end < 0 ? otherwise : subject.substring(0, end + 1);
  }

  /** The subject tells the registry which context to look in. A producer may have used another. */
  private @Nullable Schema find(String reference, String subject) {
    Schema found = reference.startsWith("ids/") ? find(reference + "?subject=" + subject) : null;
    return found != null ? found : find(reference);
  }

  String name() {
    return http.name();
  }

  RegisteredSchema register(String subject, Schema schema) {
    RegistryHttp.Answer answer =
        http.send(
            "/subjects/" + subject + "/versions",
            JsonNodeFactory.instance.objectNode().put("schema", contract(schema)));
    if (!answer.isOk()) {
      throw new RegistryException(
          "registering a schema under " + subject + " gave " + answer.message(), false);
    }
    return new RegisteredSchema(answer.body().path("id").asInt(), schema);
  }

  /** Returns a subject's versions, newest first. */
  public List<Integer> versions(String subject) {
    RegistryHttp.Answer answer = http.send("/subjects/" + subject + "/versions", null);
    if (!answer.isOk()) {
      return List.of();
    }
    return answer.body().valueStream().map(JsonNode::asInt).sorted(reverseOrder()).toList();
  }

  RegisteredSchema version(String subject, int version) {
    JsonNode body = http.send("/subjects/" + subject + "/versions/" + version, null).body();
    Schema schema = body.has("schema") ? parse(body, contextNamedBy(body)) : null;
    if (schema == null) {
      throw new RegistryException(
          name() + " lists version " + version + " of " + subject + ", but does not give it", true);
    }
    return new RegisteredSchema(body.path("id").asInt(), schema);
  }

  /** Returns null if the registry does not know a schema that this one refers to. */
  private @Nullable Schema parse(JsonNode schema, String context) {
    return parse(
        schema,
        context,
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false),
        new HashSet<>());
  }

  private @Nullable Schema parse(
      JsonNode schema, String context, Schema.Parser parser, Set<String> seen) {
    String type = schema.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new BadRecordException(
          "expected an Avro schema, but its schema id stands for one of type "
              + StringUtils.abbreviate(type, 30));
    }
    for (JsonNode reference : schema.path("references")) {
      // A reference that names no context lies in that of the schema that makes it.
      String subject = reference.path("subject").asText();
      String inContext = contextIn(subject, "").isEmpty() ? context + subject : subject;
      String escaped = URLEncoder.encode(inContext, UTF_8).replace("+", "%20");
      String path = "/subjects/" + escaped + "/versions/" + reference.path("version").asInt();
      if (seen.size() < MOST_REFERENCES && seen.add(path)) {
        RegistryHttp.Answer answer = http.send(path + "?deleted=true", null);
        if (!answer.isOk()
            || parse(answer.body(), contextIn(subject, context), parser, seen) == null) {
          return null;
        }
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
