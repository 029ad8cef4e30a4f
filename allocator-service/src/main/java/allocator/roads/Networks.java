package allocator.roads;

import com.graphhopper.GraphHopper;
import com.graphhopper.routing.ev.EnumEncodedValue;
import com.graphhopper.routing.ev.RoadEnvironment;
import com.graphhopper.routing.util.EdgeFilter;
import com.graphhopper.routing.weighting.Weighting;
import com.graphhopper.storage.BaseGraph;
import com.graphhopper.util.EdgeIteratorState;
import java.util.BitSet;

/**
 * The networks that places are joined to, such as a mainland's and its islands'. As a filter, it
 * accepts their roads. The rest are scraps, such as a yard behind a bollard, and a place there is
 * better reached on foot from the street.
 */
final class Networks implements EdgeFilter {
  /** A network that no road ties to a larger one counts from this length. */
  private static final int LEAST_METERS_APART = 1_000;

  /** One that a barred or a one-way road ties to a larger one counts from this. */
  private static final int LEAST_METERS_TIED = 20_000;

  private final Weighting weighting;
  private final Components parts;
  private final BitSet counted = new BitSet();
  private final int largest;

  Networks(GraphHopper hopper, Weighting weighting) {
    this.weighting = weighting;
    BaseGraph graph = hopper.getBaseGraph();
    EnumEncodedValue<RoadEnvironment> setting =
        hopper.getEncodingManager().getEnumEncodedValue(RoadEnvironment.KEY, RoadEnvironment.class);
    parts = new Components(graph, edge -> Double.isFinite(weighting.calcEdgeWeight(edge, false)));
    Components lands = new Components(graph, edge -> edge.get(setting) != RoadEnvironment.FERRY);
    double[] longestOn = new double[lands.count()];
    for (int node = 0; node < graph.getNodes(); node++) {
      longestOn[lands.of(node)] = Math.max(longestOn[lands.of(node)], parts.meters(parts.of(node)));
    }
    int longest = Components.NONE;
    for (int node = 0; node < graph.getNodes(); node++) {
      double meters = parts.meters(parts.of(node));
      if (meters >= (meters < longestOn[lands.of(node)] ? LEAST_METERS_TIED : LEAST_METERS_APART)) {
        counted.set(parts.of(node));
      }
      longest = meters > parts.meters(longest) ? parts.of(node) : longest;
    }
    largest = longest;
    counted.set(largest, largest != Components.NONE);
  }

  boolean isEmpty() {
    return counted.isEmpty();
  }

  /** Returns the number of the network of a stretch that it accepts. */
  int of(EdgeIteratorState edge) {
    return parts.of(edge.getBaseNode());
  }

  boolean isInLargest(EdgeIteratorState edge) {
    return of(edge) == largest;
  }

  @Override
  public boolean accept(EdgeIteratorState edge) {
    return counted.get(of(edge))
        && of(edge) == parts.of(edge.getAdjNode())
        && (Double.isFinite(weighting.calcEdgeWeight(edge, false))
            || Double.isFinite(weighting.calcEdgeWeight(edge, true)));
  }
}
