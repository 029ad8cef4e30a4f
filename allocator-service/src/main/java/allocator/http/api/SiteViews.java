package allocator.http.api;

import static allocator.http.api.ZoneViews.iso;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Series;
import allocator.dispatch.entry.TaskEntry;
import allocator.http.words.Account;
import allocator.http.words.Explanations;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** What the look-up of a site has in place of a task's standing. */
final class SiteViews {
  private SiteViews() {}

  static void add(ObjectNode json, Zone zone, TaskEntry site, long now) {
    Series series = site.progress();
    TaskEntry visit = series.liveVisit() == null ? null : zone.task(series.liveVisit(), now);
    ObjectNode next = json.objectNode();
    if (visit != null) {
      TaskViews.addWhole(next.put("taskId", visit.id()), zone, visit, now);
    }
    Explanations.ofSite(site, visit == null ? null : Account.in(next), now)
        .addTo(json.put("state", TaskViews.stateOf(site)))
        .put("fresh", site.isFresh(now));
    if (!series.latest().isEmpty()) {
      json.put("ageSeconds", (now - series.readAt()) / 1000)
          .put("freshUntil", iso(site.freshUntil()));
    }
    ArrayNode results = json.putArray("lastResults");
    for (Series.Visited each : series.latest()) {
      results
          .addObject()
          .put("taskId", each.taskId())
          .put("workerId", each.workerId())
          .put("end", iso(each.end()))
          .put("result", each.result())
          .removeNulls();
    }
    if (visit != null) {
      json.set("nextVisit", next);
    }
  }
}
