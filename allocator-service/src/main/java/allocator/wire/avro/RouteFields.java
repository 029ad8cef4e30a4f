package allocator.wire.avro;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.wire.Fields;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields of an event that only routes mode uses. Release 1 passed over them, whatever
 * they held, so outside that mode a bad one is dropped and never refused.
 *
 * @param onBadValue hears of a value that is then dropped, or throws to refuse its event
 */
public record RouteFields(Consumer<InvalidValueException> onBadValue) {
  public static final List<String> NAMES = List.of("value", "speedKmh", "endLat", "endLon");

  public static final RouteFields STRICT =
      new RouteFields(
          bad -> {
            throw bad;
          });

  /** Returns the names of those that the input has set. A position counts as one. */
  public static List<String> setIn(Input input) {
    if (input instanceof Input.TaskPublished event) {
      return event.spec().value() == 1 ? List.of() : List.of("value");
    } else if (input instanceof Input.WorkerOnline event) {
      ShiftSpec worker = event.spec();
      return NAMES.subList(worker.speedKmh() == null ? 2 : 1, worker.endPlace() == null ? 2 : 4);
    }
    return input instanceof Input.WorkerStatus event && event.place() != null
        ? List.of("positions")
        : List.of();
  }

  /** Returns the words that tell a user of fill mode that these are not used. */
  public static String unusedWarning(Collection<String> names) {
    return "fill mode does not use "
        + String.join(", ", names)
        + "; add --mode routes to plan with travel, windows and values";
  }

  @Nullable Double positive(Fields fields, String name) {
    return read(
        () -> {
          Double number = fields.number(name);
          return number == null ? null : Double.valueOf(Limits.positive(name, number));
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
