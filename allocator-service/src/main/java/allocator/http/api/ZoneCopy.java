package allocator.http.api;

import allocator.dispatch.Excerpt;
import allocator.dispatch.Zone;
import allocator.http.words.Sortie;
import allocator.streams.ZoneTotals;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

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
      // The words for a task that expired beyond a battery name a worker.
      List<String> named = new ArrayList<>(workerIds);
      taskIds.stream()
          .flatMap(id -> Stream.ofNullable(zone.task(id, now)))
          .flatMap(task -> Sortie.ofExpired(zone, task).stream())
          .forEach(sortie -> named.add(sortie.worker().id()));
      return new ZoneCopy(totals, zone.excerpt(taskIds, named, now), now);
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
