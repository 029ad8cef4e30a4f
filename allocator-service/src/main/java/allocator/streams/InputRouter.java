package allocator.streams;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.ZoneInput;
import allocator.round.InvalidValueException;
import allocator.wire.BadRecordException;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.WireDecoder;
import allocator.wire.avro.WireEncoder;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * The first hop: decodes and validates a record, then sends it on under its zone. Producers
 * partition in their own ways and some send no key, so only this step can bring a zone's events
 * together.
 */
final class InputRouter implements Processor<byte[], byte[], String, byte[]> {
  private final WireDecoder decoder;
  private final Map<Topic, WireEncoder> encoders;
  private final Observer observer;
  private ProcessorContext<String, byte[]> context;
  private Outlets outlets;

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
  InputRouter(WireDecoder decoder, Map<Topic, WireEncoder> encoders, Observer observer) {
    this.observer = observer;
    this.decoder = decoder;
    this.encoders = encoders;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    outlets = new Outlets(context, encoders, observer);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata origin = context.recordMetadata().orElseThrow();
    byte[] value = record.value();
    Object envelope = null;
    ZoneInput event;
    try {
      if (value != null && value.length > Inputs.MAX_EVENT_BYTES) {
        throw new BadRecordException(
            "expected an event of at most 64 KiB, but it has " + value.length + " bytes");
      }
      envelope = decoder.decode(value, record.headers());
      event = Inputs.fromEnvelope(envelope);
    } catch (BadRecordException | InvalidValueException e) {
      outlets.reject(
          Inputs.zoneOf(envelope), ServiceException.rootMessage(e), origin, record.key(), value);
      return;
    }
    outlets.route(event, origin, record.key(), requireNonNull(value));
  }
}
