package allocator.wire.registry;

import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.RegisteredSchema;
import allocator.wire.avro.WireEncoder;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One topic's subject in the registry, and the choice of the version to write under.
 *
 * <p>A new version of an input subject breaks producers that write under the latest one, so it is
 * registered only when an event needs it or the operator asks. An output subject gets today's
 * version if it can, and otherwise keeps an earlier release's, without the newer fields.
 */
final class Subject {
  private static final Logger LOG = LoggerFactory.getLogger(Subject.class);

  private final RegistryClient registry;
  private final Topic topic;
  private final Schema ours;
  private final String name;
  private final boolean takesLatest;
  private final boolean mayRegister;

  Subject(RegistryClient registry, Cluster cluster, Topic topic, Schema ours) {
    this.registry = registry;
    this.topic = topic;
    this.ours = ours;
    name = cluster.subject(topic);
    takesLatest = Boolean.parseBoolean(cluster.properties().get("use.latest.version"));
    mayRegister =
        Boolean.parseBoolean(
            cluster
                .properties()
                .getOrDefault("auto.register.schemas", String.valueOf(!takesLatest)));
  }

  WireEncoder encoder() {
    RegisteredSchema known = topic.isInput() ? best() : null;
    RegisteredSchema chosen = known != null ? known : registerOrFind();
    WireEncoder encoder = new WireEncoder(ours, chosen);
    Set<String> missing = Formats.missingFrom(chosen.schema(), ours);
    if (missing.isEmpty()) {
      return encoder;
    }
    if (topic.isInput()) {
      return encoder.orWhenNeeded(ours, Math.max(1, chosen.formatOf(ours)), this::wholeEncoder);
    }
    LOG.warn(
        "{} has only an earlier schema, so its records go without {}{}; {}, then restart",
        name,
        String.join(", ", missing),
        topic == Topic.JOURNAL ? ", and may not replay exactly" : "",
        advice());
    return encoder;
  }

  boolean hasEveryField() {
    RegisteredSchema best = best();
    return best != null && Formats.missingFrom(best.schema(), ours).isEmpty();
  }

  private WireEncoder wholeEncoder() {
    RegisteredSchema chosen = registerOrFind();
    Set<String> missing = Formats.missingFrom(chosen.schema(), ours);
    if (!missing.isEmpty()) {
      throw new RegistryException(
          String.format(
              "an event uses one of %s, which %s lacks; %s",
              String.join(", ", missing), name, advice()),
          false);
    }
    return new WireEncoder(ours, chosen);
  }

  private RegisteredSchema registerOrFind() {
    String refusal = "auto.register.schemas is false";
    if (mayRegister) {
      try {
        return registry.register(name, ours);
      } catch (RegistryException e) {
        if (e.isPassing()) {
          throw e;
        }
        refusal = String.valueOf(e.getMessage());
      }
    }
    RegisteredSchema best = best();
    if (best == null) {
      throw new RegistryException(
          String.format(
              "%s lacks our schema under %s, and %s; %s", registry.name(), name, refusal, advice()),
          false);
    }
    return best;
  }

  /** Registries differ on what counts as the same text, so this compares the layouts. */
  private @Nullable RegisteredSchema best() {
    RegisteredSchema best = null;
    for (int version : registry.versions(name)) {
      RegisteredSchema registered = registry.version(name, version);
      int format = registered.formatOf(ours);
      if (format == Formats.CURRENT || (takesLatest && canReadOurs(registered.schema()))) {
        return registered;
      }
      best = format > (best == null ? 0 : best.formatOf(ours)) ? registered : best;
    }
    return best;
  }

  private boolean canReadOurs(Schema reader) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, ours).getType()
        == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
  }

  private String advice() {
    return "register it with 'allocator schema " + topic + " --register', as a user who may";
  }
}
