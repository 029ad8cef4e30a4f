package allocator.dispatch.event;

import allocator.round.Limits;

/** An input, and the zone that it is for. */
public record ZoneInput(String zone, Input input) {
  /** The zone of an event that names none. */
  public static final String DEFAULT_ZONE = "default";

  public ZoneInput {
    Limits.id("zone", zone);
  }
}
