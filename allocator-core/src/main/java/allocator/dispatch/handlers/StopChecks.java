package allocator.dispatch.handlers;

import allocator.dispatch.entry.Breaks;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Travel;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a worker could keep the breaks and the battery that it states. */
final class StopChecks {

  private StopChecks() {}

  /**
   * Returns the refusal of a shift, or null.
   *
   * @param before the shift that it updates, if any
   */
  static @Nullable Rejection of(
      Input.WorkerOnline event, long time, @Nullable Shift before, Settings settings) {
    Shift shift = before == null ? Shift.begin(event, time) : before.updatedBy(event, time);
    Rejection objection = ofBattery(shift, settings);
    objection = objection == null && before == null ? ofFirstWay(shift, settings) : objection;
    return objection != null ? objection : ofBreaks(shift, before, settings);
  }

  private static @Nullable Rejection ofBattery(Shift shift, Settings settings) {
    ShiftSpec spec = shift.spec();
    if (spec.enduranceSeconds() == null) {
      return null;
    } else if (shift.upkeep().battery() == null) {
      return new Rejection(
          String.format(
              "expected a base with enduranceSeconds, but worker '%s' has no place; give it lat and"
                  + " lon, or endLat and endLon",
              spec.workerId()));
    }
    return settings.travels(spec)
        ? null
        : new Rejection(
            String.format(
                "expected a speed with enduranceSeconds, but worker '%s' has none, so its way home"
                    + " cannot be timed; give it speedKmh, or run with --speed or --roads",
                spec.workerId()));
  }

  private static @Nullable Rejection ofFirstWay(Shift shift, Settings settings) {
    ShiftSpec spec = shift.spec();
    Integer endurance = spec.enduranceSeconds();
    if (endurance == null || spec.place() == null) {
      return null;
    }
    int way = settings.leg(spec, spec.place(), spec.endPlace());
    return way <= endurance
        ? null
        : new Rejection(
            String.format(
                "expected a base within enduranceSeconds, which is %s, but worker '%s' %s its end"
                    + " place; check lat, lon, endLat and endLon",
                endurance,
                spec.workerId(),
                way < Travel.NO_WAY ? "needs " + way + " s to" : "has no way to"));
  }

  private static @Nullable Rejection ofBreaks(
      Shift shift, @Nullable Shift before, Settings settings) {
    ShiftSpec spec = shift.spec();
    List<Break> owed = before == null ? spec.breaks() : Breaks.owed(shift, List.of());
    // A worker that is only late must not lose its heartbeat for that.
    boolean areNew = before == null || !before.spec().breaks().containsAll(owed);
    long from = areNew ? Math.max(shift.updatedAt(), shift.begins()) : shift.begins();
    long until = shift.until() + (before == null ? 0 : Breaks.SLACK_MILLIS);
    for (Break each : spec.breaks()) {
      // A shift may be cut short before a break that it had.
      boolean isNews =
          before == null
              || (each.lastStart() >= shift.updatedAt() && !before.spec().breaks().contains(each));
      if (isNews && Breaks.inOrder(List.of(each), from, until) == null) {
        return new Rejection(
            String.format(
                "expected each break within its shift, but worker '%s' is online from %s to %s and"
                    + " has one of %s; move the break, or leave it out",
                spec.workerId(),
                Instant.ofEpochMilli(from),
                Instant.ofEpochMilli(shift.until()),
                each));
      }
    }
    if (Breaks.inOrder(owed, from, until) == null) {
      return new Rejection(
          String.format(
              "expected breaks that can all be taken, but those of worker '%s' cannot: %s; widen"
                  + " their windows, or shorten or drop one",
              spec.workerId(), owed));
    }
    boolean travelsHome = before == null && spec.enduranceSeconds() == null && !owed.isEmpty();
    long way = travelsHome ? 1000L * settings.leg(spec, spec.place(), spec.endPlace()) : 0;
    return way > until - from || Breaks.inOrder(owed, from, until - way) != null
        ? null
        : new Rejection(
            String.format(
                "expected breaks that leave time for the way to the end place, but worker '%s'"
                    + " needs %s s for it after %s; move the last break earlier, or lengthen the"
                    + " shift",
                spec.workerId(), way / 1000, owed));
  }
}
