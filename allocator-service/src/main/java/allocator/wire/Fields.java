package allocator.wire;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Place;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The named values of one event or row, whatever form it came in. Null means absent. */
public interface Fields {
  @Nullable String text(String name);

  @Nullable Integer whole(String name);

  /** Returns a duration in whole seconds. */
  @Nullable Integer seconds(String name);

  @Nullable Double number(String name);

  /** Returns milliseconds since the epoch. */
  @Nullable Long time(String name);

  Set<String> names(String name);

  /** Returns the records of a list, such as a shift's breaks. */
  List<Fields> parts(String name);

  default String id(String name) {
    return required(name, text(name));
  }

  default @Nullable Place place(String lat, String lon) {
    return Limits.place(lat, number(lat), lon, number(lon));
  }

  /** Returns the value, or says that the field is required. */
  static <T> T required(String name, @Nullable T value) {
    if (value == null) {
      throw new InvalidValueException(name, "missing", "a value");
    }
    return value;
  }
}
