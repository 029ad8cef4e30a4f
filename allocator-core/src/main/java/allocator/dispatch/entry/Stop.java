package allocator.dispatch.entry;

import allocator.dispatch.event.Break;
import allocator.schedule.StopKind;
import org.jspecify.annotations.Nullable;

/**
 * What makes an entry a stop, and no task. A stop is made by its zone when it is published, and so
 * never waits: one that is revoked has ended.
 *
 * @param kind what it is for
 * @param of the break that it is, if it is one
 * @param within for a break within a recharge, when that recharge ends; else {@code Timing.NEVER}
 * @param turn its number among the breaks within that recharge, from 1; else 0
 */
public record Stop(StopKind kind, @Nullable Break of, long within, int turn) {
  public boolean isInRecharge() {
    return turn > 0;
  }
}
