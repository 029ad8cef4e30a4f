package allocator.evaluation.figures;

import allocator.round.InvalidValueException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The part of a log that is of interest.
 *
 * @param zone the one zone, or null for all
 * @param from the first time in it
 * @param to the first time after it
 */
public record Span(@Nullable String zone, long from, long to) {
  public static final Span ALL = new Span(null, Long.MIN_VALUE, Long.MAX_VALUE);

  public Span {
    if (from >= to) {
      throw new InvalidValueException("--to", Instant.ofEpochMilli(to), "a time after --from");
    }
  }

  public boolean hasZone(String name) {
    return zone == null || zone.equals(name);
  }

  public boolean hasTime(long time) {
    return time >= from && time < to;
  }
}
