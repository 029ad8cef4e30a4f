package allocator.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The header of an input record that names the person who sent it. A field would need a new version
 * of the input schemas, and an HTTP caller could set it.
 */
public final class ByHeader {
  public static final String KEY = "allocator-by";

  private ByHeader() {}

  public static void write(@Nullable String name, Headers headers) {
    if (name != null) {
      headers.add(KEY, name.getBytes(UTF_8));
    }
  }

  /** Returns null if there is no usable name. The event counts all the same. */
  public static @Nullable String read(Headers headers) {
    Header header = headers.lastHeader(KEY);
    if (header == null || header.value() == null) {
      return null;
    }
    try {
      return Limits.id(KEY, new String(header.value(), UTF_8));
    } catch (InvalidValueException e) {
      return null;
    }
  }
}
