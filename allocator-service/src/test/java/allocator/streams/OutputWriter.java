package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.cli.Cli;
import allocator.streams.clients.TopicSetUp;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.WireEncoder;
import allocator.wire.json.FlatJson;
import allocator.wire.registry.RegistryClient;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes an output topic as the service does: in transactions, and keyed by zone. */
public final class OutputWriter implements AutoCloseable {
  private final Topic topic;
  private final String name;
  private final WireEncoder encoder;
  private final Producer<byte[], byte[]> producer;

  public OutputWriter(Cluster cluster, Topic topic) {
    this.topic = topic;
    name = cluster.name(topic);
    encoder = new RegistryClient(cluster).encoder(topic);
    producer =
        TestCluster.rawProducer(
            cluster,
            Map.of(
                "transactional.id",
                UUID.randomUUID().toString(),
                "max.request.size",
                TopicSetUp.MAX_RECORD_BYTES));
    producer.initTransactions();
  }

  /** Commits records, given as flat JSON with single quotes. */
  public void commit(String... records) {
    send(records);
    producer.commitTransaction();
  }

  public void abort(String... records) {
    send(records);
    producer.flush();
    producer.abortTransaction();
  }

  /** Commits a record that no one can decode. */
  public void commitRubbish(String zone) {
    producer.beginTransaction();
    send(zone, "rubbish".getBytes(UTF_8));
    producer.commitTransaction();
  }

  @Override
  public void close() {
    producer.close();
  }

  private void send(String... records) {
    producer.beginTransaction();
    for (String record : records) {
      JsonNode json = Cli.parse(record.replace('\'', '"'));
      send(json.get("zone").asText(), encoder.encode(FlatJson.toEnvelope(topic.schema(), json)));
    }
  }

  private void send(String zone, byte[] value) {
    var unused = producer.send(new ProducerRecord<>(name, zone.getBytes(UTF_8), value));
  }
}
