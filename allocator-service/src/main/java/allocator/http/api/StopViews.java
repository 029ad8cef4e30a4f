package allocator.http.api;

import static allocator.http.words.Words.iso;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.StopOutlook;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.state.Order;
import allocator.http.words.StopWords;
import allocator.round.Place;
import allocator.schedule.StopKind;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/** A worker's charge and its stops, as the look-ups answer. */
final class StopViews {
  private StopViews() {}

  /** Adds those of {@code battery}, {@code plannedStops} and {@code leaveAt} that apply. */
  static void addOutlook(ObjectNode json, Zone zone, WorkerEntry worker, long now) {
    StopOutlook outlook = zone.stopsOf(worker.id(), now);
    Battery battery = outlook.battery();
    if (battery != null) {
      ObjectNode item =
          json.putObject("battery")
              .put("enduranceSeconds", worker.lastShift().spec().enduranceSeconds())
              .put("leftSeconds", Math.max(0, battery.leftAt(now)));
      if (battery.away()) {
        item.put("flatAt", iso(battery.flatAt()));
      }
      addPlace(item, battery.base());
    }
    for (Order order : outlook.planned()) {
      ObjectNode item = json.withArrayProperty("plannedStops").addObject();
      ZoneViews.addSlot(item.put("stop", requireNonNull(order.stop()).kind().name()), order.slot());
      item.remove("phase");
      addPlace(item, order.place());
    }
    if (outlook.leaveAt() != null) {
      json.put("leaveAt", iso(outlook.leaveAt()));
    }
  }

  /** Marks the view of a published stop. It leaves that of a task as it is. */
  static void mark(ObjectNode json, TaskEntry entry) {
    StopKind kind = entry.stopKind();
    if (kind != null) {
      json.put("stop", kind.name());
    }
    if (kind == StopKind.BREAK && entry.isAssigned()) {
      ZoneViews.addSlot(json, StopWords.slotOf(entry));
    }
  }

  private static void addPlace(ObjectNode json, @Nullable Place place) {
    if (place != null) {
      json.put("lat", place.lat()).put("lon", place.lon());
    }
  }
}
