package allocator.roads;

import com.graphhopper.GraphHopper;
import com.graphhopper.routing.WeightingFactory;
import org.jspecify.annotations.Nullable;

/** GraphHopper with our {@link Tolls}, for its one profile. */
class Hopper extends GraphHopper {
  private @Nullable Tolls tolls;

  @Override
  protected WeightingFactory createWeightingFactory() {
    WeightingFactory times = super.createWeightingFactory();
    return (profile, hints, withoutTurns) -> {
      // A profile is also checked before the roads are there.
      if (getBaseGraph().getEdges() == 0) {
        return times.createWeighting(profile, hints, withoutTurns);
      }
      if (tolls == null) {
        tolls =
            new Tolls(
                getBaseGraph(),
                times.createWeighting(profile, hints, withoutTurns),
                getEncodingManager().getBooleanEncodedValue(AccessOnly.KEY));
      }
      return tolls;
    };
  }
}
