package allocator.streams;

import static java.util.Objects.requireNonNull;

import allocator.avro.InputRejected;
import allocator.avro.RejectedEvent;
import allocator.avro.RoutedInput;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.ZoneInput;
import allocator.wire.Topic;
import allocator.wire.avro.FrozenUnions;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.WireEncoder;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.StringUtils;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** The topology's sinks: what a processor may forward, each in its own wire form. */
record Outlets(Sink out, Map<Topic, WireEncoder> encoders, Observer observer) {
  static final String ROUTED = "to-zone";
  static final String UNREADABLE = "unreadable";

  /** Twice the largest event, and well inside any usual limit on a topic's records. */
  private static final int MAX_VALUE_BYTES = 128 * 1024;

  private static final int MAX_REASON_CHARS = 2_000;

  private static final int MAX_KEY_BYTES = 4 * 1024;

  /** Whether the service has this topic, which it may lack if that is optional. */
  boolean has(Topic topic) {
    return encoders.containsKey(topic);
  }

  void send(Topic topic, @Nullable String zone, SpecificRecord envelope) {
    out.forward(topic.toString(), zone, encode(topic, envelope));
  }

  void route(
      ZoneInput event,
      @Nullable String by,
      RecordMetadata origin,
      byte @Nullable [] key,
      byte[] value) {
    RoutedInput routed = FrozenUnions.toRouted(event);
    routed.setBy(by);
    routed.setTopic(origin.topic());
    routed.setPartition(origin.partition());
    routed.setOffset(origin.offset());
    routed.setKey(cut(key, MAX_KEY_BYTES));
    routed.setValue(ByteBuffer.wrap(value));
    routed.setTruncated(key != null && key.length > MAX_KEY_BYTES);
    out.forward(ROUTED, event.zone(), StoredFormat.ROUTED.write(routed));
  }

  /** Reports a record that could not be read. */
  void reject(
      @Nullable String zone,
      String reason,
      RecordMetadata origin,
      byte @Nullable [] key,
      byte @Nullable [] value) {
    boolean truncated =
        (key != null && key.length > MAX_KEY_BYTES)
            || (value != null && value.length > MAX_VALUE_BYTES);
    reject(
        UNREADABLE,
        zone,
        new InputRejected(
            reason,
            origin.topic(),
            origin.partition(),
            origin.offset(),
            cut(key, MAX_KEY_BYTES),
            cut(value, MAX_VALUE_BYTES),
            truncated));
  }

  /** Tells what became of an input that reached its zone. */
  void resulted(RoutedInput input, Outcome outcome) {
    observer.resulted(input, outcome);
    if (outcome instanceof Rejection rejection) {
      reject(input, rejection);
    }
  }

  private void reject(RoutedInput input, Rejection rejection) {
    reject(
        Topic.REJECTED.toString(),
        input.getZone(),
        new InputRejected(
            rejection.reason(),
            input.getTopic(),
            input.getPartition(),
            input.getOffset(),
            input.getKey(),
            input.getValue(),
            input.getTruncated()));
  }

  private void reject(String sink, @Nullable String zone, InputRejected rejected) {
    observer.rejected(sink.equals(UNREADABLE));
    // A reason may quote the input or its schema.
    rejected.setReason(StringUtils.abbreviate(rejected.getReason(), MAX_REASON_CHARS));
    out.forward(
        sink,
        zone,
        encode(Topic.REJECTED, new RejectedEvent(zone, Instant.ofEpochMilli(out.now()), rejected)));
  }

  private byte[] encode(Topic topic, SpecificRecord envelope) {
    return requireNonNull(encoders.get(topic)).encode(envelope);
  }

  private static @Nullable ByteBuffer cut(byte @Nullable [] bytes, int most) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
  }
}
