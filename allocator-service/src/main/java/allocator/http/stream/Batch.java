package allocator.http.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.streams.clients.TopicReader;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * Every committed record between two positions in a topic. A position is the next offset of each
 * partition.
 */
final class Batch {
  /** One record, as the JSON that all its subscribers share. */
  static final class Item {
    final int partition;
    final long offset;
    final String zone;
    final List<String> workerIds;
    final byte[] json;

    private Item(TopicReader.Entry entry) {
      ObjectNode flat = FlatJson.toJson(entry.envelope());
      partition = entry.partition();
      offset = entry.offset();
      zone = flat.path("zone").asText();
      workerIds = flat.findValuesAsText("workerId");
      json = FlatJson.line(flat).getBytes(UTF_8);
    }
  }

  final long[] from;
  final long[] to;
  final List<Item> items;

  /** All of it had been written by then, by this clock and by those of its writers. */
  final long writtenBy;

  /** Reads the next one. */
  Batch(TopicReader reader, Duration timeout) {
    from = reader.positions();
    List<TopicReader.Entry> entries = reader.poll(timeout);
    items = entries.stream().map(Item::new).toList();
    to = reader.positions();
    writtenBy =
        entries.stream()
            .mapToLong(TopicReader.Entry::timestamp)
            .reduce(System.currentTimeMillis(), Math::max);
  }

  boolean isEmpty() {
    return Arrays.equals(from, to);
  }
}
