package allocator.dispatch.state;

import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.round.Place;
import org.jspecify.annotations.Nullable;

/**
 * What a worker is to do at one time: a task, or a stop.
 *
 * @param slot when, and the way there
 * @param task the task, if it is one
 * @param stop the stop, if it is one
 * @param place where, unless that is wherever the worker is
 */
public record Order(
    Slot slot, @Nullable TaskEntry task, @Nullable Stop stop, @Nullable Place place) {
  public boolean isInRecharge() {
    return stop != null && stop.isInRecharge();
  }
}
