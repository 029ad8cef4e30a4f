package allocator.roads;

import com.graphhopper.routing.ev.BooleanEncodedValue;
import com.graphhopper.routing.weighting.AbstractAdjustedWeighting;
import com.graphhopper.routing.weighting.Weighting;
import com.graphhopper.storage.BaseGraph;
import com.graphhopper.util.EdgeIteratorState;
import java.util.BitSet;

/**
 * Weighs a way by its time, and by a toll for each step between the public roads and those that are
 * for {@link AccessOnly access only}. A way to a place on such roads pays the same by any entrance,
 * so it stays the quickest, while a short cut pays twice. A toll is no part of a leg's time.
 */
final class Tolls extends AbstractAdjustedWeighting {
  /** More than any short cut saves. */
  static final int MILLIS = 3 * 3_600_000;

  /** Less open road than this, such as a driveway off a private road, is part of the grounds. */
  private static final int LEAST_PUBLIC_METERS = 1_000;

  private final BooleanEncodedValue accessOnly;
  private final BitSet publicNodes = new BitSet();

  Tolls(BaseGraph graph, Weighting times, BooleanEncodedValue accessOnly) {
    super(times);
    this.accessOnly = accessOnly;
    Components open =
        new Components(
            graph,
            edge ->
                !edge.get(accessOnly)
                    && (Double.isFinite(times.calcEdgeWeight(edge, false))
                        || Double.isFinite(times.calcEdgeWeight(edge, true))));
    for (int node = 0; node < graph.getNodes(); node++) {
      publicNodes.set(node, open.meters(open.of(node)) >= LEAST_PUBLIC_METERS);
    }
  }

  /** Returns the time of a whole stretch, which is infinite where it is barred. */
  double seconds(EdgeIteratorState edge, boolean reverse) {
    return superWeighting.calcEdgeWeight(edge, reverse);
  }

  /** Returns how many tolls are due at one end of a stretch. */
  int at(EdgeIteratorState edge, int node) {
    return edge.get(accessOnly) && publicNodes.get(node) ? 1 : 0;
  }

  int along(EdgeIteratorState edge) {
    return at(edge, edge.getBaseNode()) + at(edge, edge.getAdjNode());
  }

  @Override
  public double calcEdgeWeight(EdgeIteratorState edge, boolean reverse) {
    return seconds(edge, reverse) + along(edge) * (MILLIS / 1000.0);
  }

  @Override
  public String getName() {
    return superWeighting.getName();
  }
}
