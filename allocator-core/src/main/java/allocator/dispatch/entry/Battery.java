package allocator.dispatch.entry;

import allocator.dispatch.event.ShiftSpec;
import allocator.round.Place;
import allocator.schedule.Timing;
import org.jspecify.annotations.Nullable;

/**
 * A worker's battery, as last known. It runs down only while the worker is away from its base.
 *
 * @param base where it is recharged
 * @param leftSeconds what it had left
 * @param at when that was so
 * @param away whether it has run down since then
 */
public record Battery(Place base, int leftSeconds, long at, boolean away) {
  /** Returns null for a shift that states no endurance, or no place. */
  static @Nullable Battery full(ShiftSpec spec, long time) {
    Place place = spec.place();
    Place base = spec.endPlace() != null ? spec.endPlace() : place;
    Integer endurance = spec.enduranceSeconds();
    return endurance == null || base == null
        ? null
        : new Battery(base, endurance, time, place != null && !Trail.isAt(place, base));
  }

  /** Returns when it is flat, or {@link Timing#NEVER} at the base. */
  public long flatAt() {
    return away ? at + 1000L * leftSeconds : Timing.NEVER;
  }

  /** Returns the whole seconds that are left then. They are negative once it is flat. */
  public int leftAt(long time) {
    return away ? Timing.seconds(Math.max(at, time), flatAt()) : leftSeconds;
  }

  /** Returns it once the worker has set off for this place, or stayed for a task with none. */
  public Battery leavingFor(@Nullable Place place, long time) {
    return away || place == null || place.equals(base)
        ? this
        : new Battery(base, leftSeconds, Math.max(at, time), true);
  }

  /** Returns it at the base, with so much left. */
  public Battery home(int seconds, long time) {
    return new Battery(base, Math.max(0, seconds), time, false);
  }
}
