package allocator.dispatch.planning;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.View;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A waiting task could extend a worker, were that willing.
 *
 * @param seconds the least overtime that was found; null if too many tasks wait to try them all
 */
public record OpenQuestion(@Nullable Integer seconds) {
  /** A look-up holds its zone still, and a leg on roads is slow to measure. */
  private static final int MOST_SEEN = 2_000;

  private static final int MOST_TRIED = 20;

  /**
   * Returns null if none of the tasks could extend the worker.
   *
   * @param isHopeful a cheap test that a task must pass
   * @param secondsOf the overtime that a task would take, or 0 if it is no extension
   */
  public static @Nullable OpenQuestion among(
      View<TaskEntry> tasks, Predicate<TaskEntry> isHopeful, ToIntFunction<TaskEntry> secondsOf) {
    List<TaskEntry> hopeful =
        tasks.stream().limit(MOST_SEEN).filter(isHopeful).limit(MOST_TRIED).toList();
    OptionalInt least = hopeful.stream().mapToInt(secondsOf).filter(seconds -> seconds > 0).min();
    if (least.isPresent()) {
      return new OpenQuestion(least.getAsInt());
    }
    return tasks.size() > MOST_SEEN || hopeful.size() == MOST_TRIED ? new OpenQuestion(null) : null;
  }
}
