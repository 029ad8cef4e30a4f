package allocator.wire.avro;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.wire.Fields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields of an event that only routes mode uses. Release 1 passed over them, whatever
 * they held, so outside that mode a bad one is dropped and never refused.
 *
 * @param onBadValue hears of a value that is then dropped, or throws to refuse its event
 */
public record RouteFields(Consumer<InvalidValueException> onBadValue) {
  /** Those that give a worker stops. */
  public static final List<String> OF_STOPS =
      List.of("breaks", "enduranceSeconds", "rechargeSeconds");

  public static final List<String> NAMES =
      Stream.concat(Stream.of("value", "speedKmh", "endLat", "endLon"), OF_STOPS.stream()).toList();

  public static final RouteFields STRICT =
      new RouteFields(
          bad -> {
            throw bad;
          });

  /** Returns the names of those that the input has set. A position counts as one. */
  public static List<String> setIn(Input input) {
    List<String> names = new ArrayList<>();
    if (input instanceof Input.TaskPublished event) {
      addIf(event.spec().value() != 1, names, "value");
    } else if (input instanceof Input.WorkerOnline event) {
      ShiftSpec worker = event.spec();
      addIf(worker.speedKmh() != null, names, "speedKmh");
      addIf(worker.endPlace() != null, names, "endLat", "endLon");
      addIf(!worker.breaks().isEmpty(), names, "breaks");
      addIf(worker.enduranceSeconds() != null, names, "enduranceSeconds");
      addIf(worker.rechargeSeconds() != 0, names, "rechargeSeconds");
    } else if (input instanceof Input.WorkerStatus event) {
      addIf(event.place() != null, names, "positions");
      addIf(event.enduranceSeconds() != null, names, "enduranceSeconds");
    }
    return names;
  }

  private static void addIf(boolean isSet, List<String> names, String... more) {
    if (isSet) {
      Collections.addAll(names, more);
    }
  }

  /** Returns the words that tell a user of fill mode that these are not used. */
  public static String unusedWarning(Collection<String> names) {
    return "fill mode does not use "
        + String.join(", ", names)
        + "; add --mode routes to plan with travel, windows and values"
        + (Collections.disjoint(names, OF_STOPS) ? "" : ", and with breaks and batteries");
  }

  @Nullable Double positive(Fields fields, String name) {
    return read(
        () -> {
          Double number = fields.number(name);
          return number == null ? null : Double.valueOf(Limits.positive(name, number));
        });
  }

  /** Reads whole seconds from {@code least} up to 7 days. */
  @Nullable Integer seconds(Fields fields, String name, int least) {
    return read(
        () -> {
          Integer seconds = fields.seconds(name);
          if (seconds != null && (seconds < least || seconds > Limits.MAX_SECONDS)) {
            throw new InvalidValueException(
                name, seconds, "whole seconds from " + least + " to 604800 (7 days)");
          }
          return seconds;
        });
  }

  <T> @Nullable T read(Supplier<@Nullable T> field) {
    try {
      return field.get();
    } catch (InvalidValueException e) {
      onBadValue.accept(e);
      return null;
    }
  }
}
