package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.streams.clients.TopicSetUp;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * The topology.
 *
 * <pre>
 * tasks, workers -&gt; InputRouter -&gt; by zone -&gt; ZoneProcessor -&gt; assignments, rounds, journal, outcomes
 *                        \-&gt; rejected &lt;-----------/
 * </pre>
 *
 * <p>Statuses join at "by zone", from {@link StatusFeed}.
 */
final class DispatchTopology {
  private DispatchTopology() {}

  static Topology build(SharedParts shared, int partitions, InputCheck check) {
    ServiceOptions options = shared.options();
    Cluster cluster = options.cluster();

    Topology topology = new Topology();
    source(
        topology,
        "input",
        new ByteArrayDeserializer(),
        cluster.name(Topic.TASKS),
        cluster.name(Topic.WORKERS));
    topology.addProcessor("router", () -> new InputRouter(check, shared), "input");
    source(topology, "by-zone", new StringDeserializer(), options.own().routed());
    topology
        .addProcessor("zones", () -> new ZoneProcessor(shared), "by-zone")
        .addStateStore(WriteBehindStore.over(store(ZoneStores.LIVE)), "zones")
        .addStateStore(store(ZoneStores.ENDED), "zones");
    // Partitions added to a topic later stay unused, so that no zone moves and loses its order.
    @SuppressWarnings("removal") // It is still the one method that a partitioner must have.
    StreamPartitioner<String, byte[]> byZone =
        (topic, zone, value, count) ->
            zone == null
                ? Optional.empty()
                : Optional.of(Set.of(partitionOf(zone, Math.min(count, partitions))));
    sink(topology, Outlets.ROUTED, options.own().routed(), byZone, "router");
    // One sink for both hops would join them into a single sub-topology.
    sink(topology, Outlets.UNREADABLE, cluster.name(Topic.REJECTED), byZone, "router");
    for (Topic topic : List.of(Topic.ASSIGNMENTS, Topic.ROUNDS, Topic.JOURNAL, Topic.REJECTED)) {
      sink(topology, topic.toString(), cluster.name(topic), byZone, "zones");
    }
    if (shared.encoders().containsKey(Topic.OUTCOMES)) {
      sink(topology, Topic.OUTCOMES.toString(), cluster.name(Topic.OUTCOMES), byZone, "zones");
    }
    return topology;
  }

  /** Kafka's own rule for a record with a key. */
  static int partitionOf(String zone, int partitions) {
    return Utils.toPositive(Utils.murmur2(zone.getBytes(UTF_8))) % partitions;
  }

  private static void source(
      Topology topology, String name, Deserializer<?> keys, String... topics) {
    // Streams stops on a negative timestamp, and a broker refuses one far in the future.
    TimestampExtractor sane =
        (record, previous) -> Math.max(0, Math.min(record.timestamp(), System.currentTimeMillis()));
    topology.addSource(
        (AutoOffsetReset) null, name, sane, keys, new ByteArrayDeserializer(), topics);
  }

  private static void sink(
      Topology topology,
      String name,
      String topic,
      StreamPartitioner<String, byte[]> partitioner,
      String parent) {
    topology.addSink(
        name, topic, new StringSerializer(), new ByteArraySerializer(), partitioner, parent);
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        .withLoggingEnabled(
            Map.of("max.message.bytes", String.valueOf(TopicSetUp.MAX_RECORD_BYTES)));
  }
}
