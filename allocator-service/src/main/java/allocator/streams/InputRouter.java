package allocator.streams;

import allocator.streams.pacing.Pulse;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The first hop: sends each record on under its zone. Producers partition in their own ways and
 * some send no key, so only this step can bring a zone's events together.
 */
final class InputRouter implements Processor<byte[], byte[], String, byte[]> {
  private final InputCheck check;
  private final SharedParts shared;
  private ProcessorContext<String, byte[]> context;
  private Outlets outlets;
  private Pulse pulse = Pulse.ofThread();

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
  InputRouter(InputCheck check, SharedParts shared) {
    this.check = check;
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    pulse = Pulse.ofThread();
    pulse.tasks.add(context);
    outlets = new Outlets(Sink.of(context), shared.encoders(), shared.observer());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    check.pass(
        context.recordMetadata().orElseThrow(),
        record.key(),
        record.value(),
        record.headers(),
        outlets);
  }

  @Override
  public void close() {
    pulse.tasks.remove(context);
  }
}
