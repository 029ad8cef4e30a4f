package allocator.streams;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.roads.Coverage;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.wire.BadRecordException;
import allocator.wire.ByHeader;
import allocator.wire.ServiceException;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.RouteFields;
import allocator.wire.avro.SchemaSource;
import allocator.wire.avro.WireDecoder;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes and validates an input record, then sends it on under its zone or rejects it.
 * Thread-safe.
 */
final class InputCheck {
  private static final Logger LOG = LoggerFactory.getLogger(InputCheck.class);

  private final Function<String, WireDecoder> newDecoder;
  private final Map<String, WireDecoder> decoders = new ConcurrentHashMap<>();
  private final Settings settings;
  private final IntSupplier openFormat;
  private final RouteFields routeFields;
  private final @Nullable Coverage coverage;
  private final AtomicBoolean warned = new AtomicBoolean();
  private final Set<String> foreign = ConcurrentHashMap.newKeySet();

  /** Each topic has its own schemas, since an id means something only within its context. */
  InputCheck(Function<String, SchemaSource> schemas, Settings settings, IntSupplier openFormat) {
    this.settings = settings;
    this.openFormat = openFormat;
    coverage =
        settings.travel() instanceof RoadMap map
            ? new Coverage(map, warning -> LOG.warn("{}", warning))
            : null;
    newDecoder = schemas.andThen(WireDecoder::asWritten);
    routeFields =
        settings.plansRoutes()
            ? RouteFields.STRICT
            : new RouteFields(bad -> warnOnce(RouteFields.unusedWarning(List.of(bad.field()))));
  }

  void pass(
      RecordMetadata origin,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers,
      Outlets outlets) {
    Object envelope = null;
    ZoneInput event;
    try {
      if (value != null && value.length > Inputs.MAX_EVENT_BYTES) {
        throw new BadRecordException(
            "expected an event of at most 64 KiB, but it has " + value.length + " bytes");
      }
      envelope = decoders.computeIfAbsent(origin.topic(), newDecoder).decode(value, headers);
      event = Inputs.fromEnvelope(envelope, routeFields, this::warnOfForeign);
      String tooNew = FormatGate.objection(event.input(), openFormat.getAsInt());
      if (tooNew != null) {
        throw new BadRecordException(tooNew);
      }
    } catch (BadRecordException | InvalidValueException e) {
      outlets.reject(Inputs.zoneOf(envelope), ServiceException.rootMessage(e), origin, key, value);
      return;
    }
    if (!warned.get()) {
      warnOfMode(event.input());
    }
    if (coverage != null) {
      coverage.add(event.input().place());
    }
    outlets.route(event, ByHeader.read(headers), origin, key, requireNonNull(value));
  }

  private void warnOfMode(Input input) {
    if (!settings.plansRoutes() && !RouteFields.setIn(input).isEmpty()) {
      warnOnce(RouteFields.unusedWarning(RouteFields.setIn(input)));
    } else if (settings.plansRoutes()
        && input instanceof Input.WorkerOnline online
        && online.spec().place() != null
        && !settings.travels(online.spec())) {
      warnOnce(
          "a worker has a place but no speed, so its travel counts as zero; give --speed, or its"
              + " speedKmh");
    }
  }

  private void warnOnce(String warning) {
    if (warned.compareAndSet(false, true)) {
      LOG.warn("{}", warning);
    }
  }

  private void warnOfForeign(String field) {
    if (foreign.add(field)) {
      LOG.warn(
          "ignoring a field '{}' that has another Avro type than ours; 'allocator schema' gives the"
              + " types",
          field);
    }
  }
}
