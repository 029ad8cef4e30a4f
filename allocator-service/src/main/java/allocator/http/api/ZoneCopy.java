package allocator.http.api;

import allocator.dispatch.Excerpt;
import allocator.dispatch.Zone;
import allocator.streams.ZoneTotals;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.BiFunction;

/**
 * What a look-up took from a zone while that stood still. All the work is done on this.
 *
 * @param now the time that it answers for
 */
record ZoneCopy(ZoneTotals totals, Excerpt entries, long now) {
  /** Takes all that is live. */
  static ZoneCopy ofAll(ZoneTotals totals, Zone zone) {
    return new ZoneCopy(totals, zone.excerpt(), nowIn(zone));
  }

  /** Returns a look-up that takes what these tasks and workers need. */
  static BiFunction<ZoneTotals, Zone, ZoneCopy> of(List<String> taskIds, List<String> workerIds) {
    return (totals, zone) -> {
      long now = nowIn(zone);
      return new ZoneCopy(totals, zone.excerpt(taskIds, workerIds, now), now);
    };
  }

  Zone toZone() {
    return entries.toZone(totals.zone());
  }

  ObjectNode withSetAside(ObjectNode json) {
    return ZoneViews.withSetAside(json, totals);
  }

  static long nowIn(Zone zone) {
    return Math.max(System.currentTimeMillis(), zone.head().clock());
  }
}
