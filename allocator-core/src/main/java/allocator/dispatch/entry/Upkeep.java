package allocator.dispatch.entry;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Break;
import allocator.dispatch.event.ShiftSpec;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a shift remembers for its stops, through every update.
 *
 * @param battery its battery, if it has ever stated an endurance
 * @param taken the breaks that are over, the latest last
 */
public record Upkeep(@Nullable Battery battery, List<Break> taken) {
  public static final Upkeep NONE = new Upkeep(null, List.of());

  /**
   * An update may leave a break out and a later one state it again, so more are kept than one has.
   */
  private static final int MOST_TAKEN = 2 * Break.MOST;

  public Upkeep {
    taken = List.copyOf(taken);
  }

  static Upkeep begin(ShiftSpec spec, long time) {
    return spec.enduranceSeconds() == null ? NONE : new Upkeep(Battery.full(spec, time), List.of());
  }

  /** Only another end place moves the base. The update counts from {@code begins}. */
  Upkeep updated(ShiftSpec before, ShiftSpec after, long time, long begins) {
    Integer full = after.enduranceSeconds();
    if (battery == null) {
      return new Upkeep(Battery.full(after, Math.max(time, begins)), taken);
    } else if (full == null) {
      // One heartbeat that forgets the battery must not fill it, nor move the base into the field.
      return this;
    }
    Place base = requireNonNullElse(after.endPlace(), battery.base());
    boolean isFull =
        !battery.away() && Objects.equals(battery.leftSeconds(), before.enduranceSeconds());
    Battery kept =
        new Battery(
            base,
            isFull ? full : Math.min(full, battery.leftSeconds()),
            battery.at() > time ? Math.max(time, begins) : battery.at(),
            battery.away());
    return with(Trail.isAt(battery.base(), base) ? kept : kept.leavingFor(battery.base(), time));
  }

  public Upkeep with(Battery next) {
    return new Upkeep(next, taken);
  }

  public Upkeep having(Break over) {
    List<Break> all = new ArrayList<>(taken);
    all.add(over);
    return new Upkeep(battery, all.subList(Math.max(0, all.size() - MOST_TAKEN), all.size()));
  }
}
