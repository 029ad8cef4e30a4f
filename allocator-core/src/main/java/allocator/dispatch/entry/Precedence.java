package allocator.dispatch.entry;

import allocator.schedule.Timing;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * How a task stands to its predecessor, and to its <i>followers</i>, the tasks that come after it.
 * The followers that expired with a task form a chain, so that a late completion finds them all
 * with no list in one entry.
 *
 * @param metAt its predecessor's end, once that is completed; else {@link Timing#NEVER}
 * @param endedWith the task in whose chain it is
 * @param nextFollower the next in that chain
 * @param lastFollower the head of its own chain
 */
@RecordBuilder
public record Precedence(
    long metAt,
    @Nullable String endedWith,
    @Nullable String nextFollower,
    @Nullable String lastFollower)
    implements PrecedenceBuilder.With {
  public static final Precedence NONE = new Precedence(Timing.NEVER, null, null, null);

  public Precedence linked(@Nullable String predecessor, @Nullable String next) {
    return new Precedence(metAt, predecessor, next, lastFollower);
  }
}
