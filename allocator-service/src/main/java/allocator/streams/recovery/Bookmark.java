package allocator.streams.recovery;

import allocator.avro.BookmarkState;
import allocator.avro.RoutedInput;
import allocator.avro.TopicBookmark;
import allocator.dispatch.entry.ZoneHead;
import allocator.wire.avro.Formats;
import allocator.wire.avro.States;
import allocator.wire.avro.StoredFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;

/**
 * How far one partition of zones has read, stored with its state so that it outlives the group's
 * offsets. It is the last record of each commit in the live store's changelog. So if another record
 * is last, an earlier release has run the partition since.
 *
 * <p>Earlier releases stop at an entry of a kind that they do not know. So it lies behind the head
 * of a nameless zone that holds nothing, as a tail, which they pass over.
 */
public final class Bookmark {
  public static final Bytes KEY = Bytes.wrap(new byte[] {0, 0, 'h'});

  /** The head, and the number 3 as Avro writes it. */
  private static final byte[] PREFIX =
      ArrayUtils.add(StoredFormat.HEAD.write(States.toAvro(ZoneHead.NOTHING)), (byte) 6);

  /** Kafka's id of each topic that the service reads. */
  private final Map<String, String> topicIds;

  private final Map<String, long[]> next = new TreeMap<>();
  private int openFormat = Formats.BEFORE_THE_GATE;

  public Bookmark(Map<String, String> topicIds) {
    this.topicIds = topicIds;
  }

  /** Takes in a stored one, apart from the topics that have since been made anew. */
  public void add(byte[] stored) {
    BookmarkState state =
        StoredFormat.BOOKMARK.read(Arrays.copyOfRange(stored, PREFIX.length, stored.length));
    open(state.getOpenFormat());
    for (TopicBookmark topic : state.getTopics()) {
      if (topic.getId().equals(topicIds.get(topic.getName()))) {
        for (int partition = 0; partition < topic.getNext().size(); partition++) {
          reach(topic.getName(), partition, topic.getNext().get(partition));
        }
      }
    }
  }

  /** Notes that all before this offset has been read. */
  public void reach(String topic, int partition, long offset) {
    long[] offsets = next.get(topic);
    if (offsets == null || offsets.length <= partition) {
      offsets = offsets == null ? new long[partition + 1] : Arrays.copyOf(offsets, partition + 1);
      next.put(topic, offsets);
    }
    offsets[partition] = Math.max(offsets[partition], offset);
  }

  /** Notes the record that an input first came in. */
  public void reach(RoutedInput input) {
    reach(input.getTopic(), input.getPartition(), input.getOffset() + 1);
  }

  /** Returns where reading goes on, or 0 if nothing is known. */
  public long next(TopicPartition partition) {
    long[] offsets = next.get(partition.topic());
    return offsets == null || offsets.length <= partition.partition()
        ? 0
        : offsets[partition.partition()];
  }

  /** Returns the format that the gate has opened to. */
  public int openFormat() {
    return openFormat;
  }

  public void open(int format) {
    openFormat = Math.max(openFormat, format);
  }

  public byte[] toBytes() {
    List<TopicBookmark> topics = new ArrayList<>();
    next.forEach(
        (name, offsets) ->
            topics.add(
                new TopicBookmark(
                    name,
                    topicIds.getOrDefault(name, ""),
                    Arrays.stream(offsets).boxed().toList())));
    return ArrayUtils.addAll(
        PREFIX, StoredFormat.BOOKMARK.write(new BookmarkState(openFormat, topics)));
  }
}
