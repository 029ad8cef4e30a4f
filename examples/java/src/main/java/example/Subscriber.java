package example;

import allocator.avro.AssignmentEvent;
import allocator.avro.AvroClasses;
import allocator.avro.TaskAssigned;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.NullMarked;

/** Prints each assignment. Arguments, all optional: the broker, the registry, the topic. */
@NullMarked
public final class Subscriber {
  private Subscriber() {}

  public static void main(String[] args) throws IOException {
    AvroClasses.trust();
    String registry = args.length > 1 ? args[1] : "http://127.0.0.1:8081";
    Map<String, Object> settings = new HashMap<>();
    settings.put("bootstrap.servers", args.length > 0 ? args[0] : "127.0.0.1:9092");
    settings.put("group.id", "example-subscriber");
    settings.put("auto.offset.reset", "earliest");
    // Without this, a subscriber sees assignments from transactions that were aborted.
    settings.put("isolation.level", "read_committed");

    Map<Integer, DatumReader<AssignmentEvent>> readers = new HashMap<>();
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.subscribe(List.of(args.length > 2 ? args[2] : "sensing.assignments"));
      while (true) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
          // A value is a zero byte, the id of the schema that it was written with, then Avro.
          byte[] value = record.value();
          int id = ByteBuffer.wrap(value).getInt(1);
          if (!readers.containsKey(id)) {
            readers.put(id, reader(registry, id));
          }
          AssignmentEvent decision =
              readers
                  .get(id)
                  .read(null, DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, null));
          if (decision.getEvent() instanceof TaskAssigned assigned) {
            System.out.println(
                assigned.getTaskId()
                    + (assigned.getStop() == null ? "" : " (" + assigned.getStop() + ")")
                    + " is assigned to "
                    + assigned.getWorkerId()
                    + " from "
                    + assigned.getStart());
          }
        }
      }
    }
  }

  /** Reading with the writer's own schema keeps this working when a later release adds a field. */
  private static DatumReader<AssignmentEvent> reader(String registry, int id) throws IOException {
    try (InputStream answer = URI.create(registry + "/schemas/ids/" + id).toURL().openStream()) {
      Schema written =
          new Schema.Parser().parse(new ObjectMapper().readTree(answer).path("schema").asText());
      return new SpecificDatumReader<>(
          written, AssignmentEvent.getClassSchema(), new AssignmentEvent().getSpecificData());
    }
  }
}
