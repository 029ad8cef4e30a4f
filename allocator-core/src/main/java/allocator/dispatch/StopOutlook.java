package allocator.dispatch;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Gait;
import allocator.dispatch.state.Itinerary;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Order;
import allocator.dispatch.state.Reserves;
import allocator.round.Place;
import allocator.round.Travel;
import allocator.schedule.Margins;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What lies ahead of an online worker beside its tasks.
 *
 * @param battery its battery now, if it has one. {@link Battery#leftAt} gives the charge.
 * @param planned the stops that are not yet published, in order
 * @param leaveAt if it has an end place and no battery, when it must set off for that from its last
 *     published task, or from where it is
 */
public record StopOutlook(@Nullable Battery battery, List<Order> planned, @Nullable Long leaveAt) {
  static final StopOutlook NONE = new StopOutlook(null, List.of(), null);

  static StopOutlook of(Member member, Settings settings, long now) {
    return new StopOutlook(
        Reserves.at(member, now),
        member.hasStops() ? new Itinerary(member, settings, now).expectedStops() : List.of(),
        leaveAt(member, settings));
  }

  private static @Nullable Long leaveAt(Member member, Settings settings) {
    Place end = member.spec().endPlace();
    Gait gait = Gait.of(member, settings);
    int way = end == null || member.battery() != null ? 0 : gait.leg(member.origin(), end);
    int margin = member.forecast().margins.seconds(Margins.variance(way, gait.spread()));
    return way == 0 || way >= Travel.NO_WAY ? null : member.until() - 1000L * (way + margin);
  }
}
