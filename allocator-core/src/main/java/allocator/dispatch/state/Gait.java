package allocator.dispatch.state;

import allocator.dispatch.settings.Settings;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Travel;
import allocator.schedule.Pace;
import allocator.schedule.PacedRoads;
import allocator.schedule.RouteClock;
import org.jspecify.annotations.Nullable;

/**
 * How one worker travels, at the pace that is expected of it.
 *
 * @param travel what times its ways
 * @param speed what that is told of the worker
 * @param spread that of a way's real time
 */
public record Gait(Travel travel, @Nullable Double speed, double spread) {
  public static Gait of(Member member, Settings settings) {
    Pace pace = member.forecast().of(member.id()).way();
    Double stated = settings.travelSpeed(member.worker().speedKmh());
    if (settings.roads() != null && member.forecast().learns()) {
      return new Gait(
          new PacedRoads(settings.travel(), 1 / pace.factor()), 1 / pace.factor(), pace.spread());
    }
    return new Gait(
        settings.travel(),
        stated == null
            ? null
            : Double.valueOf(
                Math.max(Double.MIN_VALUE, Math.min(Limits.MAX_VALUE, stated / pace.factor()))),
        pace.spread());
  }

  public int leg(@Nullable Place from, @Nullable Place to) {
    return RouteClock.leg(travel, from, to, speed);
  }
}
