package allocator.sites;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.geometry.Shape;
import allocator.round.Place;

/**
 * A feature that makes sites.
 *
 * @param origin its place in the file
 * @param shape where they go
 * @param label what they are called
 * @param zone their zone
 * @param model the event of each, but for its id and its place
 */
record Source(
    String origin, Shape shape, SiteIds.Label label, String zone, Input.TaskPublished model) {

  /** Whether a visit to one of its sites also measures what the other asks for. */
  boolean standsInFor(Source other) {
    return zone.equals(other.zone)
        && model.spec().sensors().containsAll(other.model.spec().sensors());
  }

  ZoneInput site(String id, Place place) {
    TaskSpec spec = model.spec().with().id(id).place(place).build();
    return new ZoneInput(zone, new Input.TaskPublished(model.time(), spec));
  }
}
