package allocator.dispatch.entry;

import allocator.round.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Names a worker, a task, or one reading of a task. Keys settle ties between decisions, so they
 * keep the order in which journals were written: that of a text in which a reading's id is padded,
 * to be longer than any id. No other class knows of that text.
 */
public final class EntryKey implements Comparable<EntryKey> {
  public final String id;
  private final String order;

  /** A {@code reading} of 0 stands for the whole. */
  EntryKey(String id, int reading) {
    this.id = id;
    order =
        reading == 0
            ? id
            : " ".repeat(Limits.MAX_ID_LENGTH - id.codePointCount(0, id.length()))
                + reading
                + "/"
                + id;
  }

  public static EntryKey of(String id) {
    return new EntryKey(id, 0);
  }

  @Override
  public int compareTo(EntryKey other) {
    return order.compareTo(other.order);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EntryKey key && order.equals(key.order);
  }

  @Override
  public int hashCode() {
    return order.hashCode();
  }
}
