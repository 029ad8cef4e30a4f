package allocator.dispatch.event;

import allocator.round.Reason;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names by which users know why a task expired. There is one more than {@link Reason} has,
 * which is API and cannot grow. The engine gives that one as no reason.
 */
public final class ExpiryCauses {
  public static final String PREDECESSOR_ENDED = "PREDECESSOR_ENDED";

  public static final List<String> ALL =
      Stream.concat(Stream.of(Reason.values()).map(Reason::name), Stream.of(PREDECESSOR_ENDED))
          .toList();

  private ExpiryCauses() {}

  public static String nameOf(@Nullable Reason reason) {
    return reason == null ? PREDECESSOR_ENDED : reason.name();
  }

  public static @Nullable Reason parse(String name) {
    return name.equals(PREDECESSOR_ENDED) ? null : Reason.valueOf(name);
  }
}
