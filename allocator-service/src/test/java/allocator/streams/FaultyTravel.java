package allocator.streams;

import allocator.dispatch.settings.Roads;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Travel;

/** Straight lines at 36 km/h, until a test makes the ways north of {@link #BORDER} fail. */
public final class FaultyTravel implements Travel {
  public static final double BORDER = 10;

  /** Runs for each way to a place in the north. */
  public volatile Runnable fault = () -> {};

  public void fail() {
    fault =
        () -> {
          throw new IllegalStateException("the map is torn");
        };
  }

  public void mend() {
    fault = () -> {};
  }

  /** Returns these settings in routes mode, on this map. */
  public Settings in(Settings settings) {
    return settings.withMode(Mode.ROUTES).withRoads(new Roads("faulty", "car", this));
  }

  @Override
  public int seconds(Place from, Place to, Double speedKmh) {
    if (to.lat() > BORDER) {
      fault.run();
    }
    return STRAIGHT_LINES.seconds(from, to, 36.0);
  }
}
