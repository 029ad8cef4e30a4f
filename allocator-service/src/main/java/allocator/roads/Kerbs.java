package allocator.roads;

import allocator.round.Place;
import com.graphhopper.GraphHopper;
import com.graphhopper.routing.ev.EnumEncodedValue;
import com.graphhopper.routing.ev.RoadClass;
import com.graphhopper.routing.ev.RoadEnvironment;
import com.graphhopper.routing.util.EdgeFilter;
import com.graphhopper.storage.index.LocationIndexTree;
import com.graphhopper.storage.index.Snap;
import com.graphhopper.util.EdgeIteratorState;
import org.jspecify.annotations.Nullable;

/** Finds where a place gets on and off the roads. Thread-safe. */
final class Kerbs {
  /** A place this near a motorway or a bridge is on it, as a worker under way may be... */
  private static final int ON_THE_ROAD_METERS = 15;

  /** ...unless a street is this near, which may well run below it. */
  private static final int BY_THE_STREET_METERS = 100;

  private final LocationIndexTree index;
  private final Networks networks;
  private final Bounds withinAWalk;
  private final EnumEncodedValue<RoadClass> roadClass;
  private final EnumEncodedValue<RoadEnvironment> setting;

  Kerbs(GraphHopper hopper, Networks networks, Bounds bounds) {
    this.networks = networks;
    withinAWalk = bounds.widened(Spot.MOST_WALK_METERS);
    index = (LocationIndexTree) hopper.getLocationIndex();
    // By default the search for a road may stop short of the longest walk.
    index.setMaxRegionSearch(32);
    roadClass = hopper.getEncodingManager().getEnumEncodedValue(RoadClass.KEY, RoadClass.class);
    setting =
        hopper.getEncodingManager().getEnumEncodedValue(RoadEnvironment.KEY, RoadEnvironment.class);
  }

  /** Returns where the place joins the roads, or null if none is within a walk. */
  @Nullable Snap of(Place place) {
    Snap street = onStreet(place);
    if (street != null && street.getQueryDistance() <= BY_THE_STREET_METERS) {
      return street;
    }
    Snap road = nearest(place, this::isInTheOpen);
    return street == null || (road != null && road.getQueryDistance() <= ON_THE_ROAD_METERS)
        ? road
        : street;
  }

  @Nullable Snap onStreet(Place place) {
    return nearest(place, this::isStreet);
  }

  /** Whether one can stop there and walk off. */
  boolean isStreet(EdgeIteratorState edge) {
    return edge.get(roadClass) != RoadClass.MOTORWAY
        && edge.get(setting) != RoadEnvironment.BRIDGE
        && isInTheOpen(edge);
  }

  private boolean isInTheOpen(EdgeIteratorState edge) {
    return edge.get(setting) != RoadEnvironment.TUNNEL
        && edge.get(setting) != RoadEnvironment.FERRY
        && networks.accept(edge);
  }

  private @Nullable Snap nearest(Place place, EdgeFilter filter) {
    if (!withinAWalk.contains(place)) {
      return null;
    }
    Snap snap = index.findClosest(place.lat(), place.lon(), filter);
    return snap.isValid() && snap.getQueryDistance() <= Spot.MOST_WALK_METERS ? snap : null;
  }
}
