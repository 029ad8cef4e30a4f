package allocator.roads;

import com.carrotsearch.hppc.IntArrayList;
import com.graphhopper.routing.subnetwork.TarjanSCC;
import com.graphhopper.routing.util.EdgeFilter;
import com.graphhopper.storage.BaseGraph;
import com.graphhopper.util.EdgeIterator;
import java.util.List;

/** The parts of a map within which every junction can reach every other, and their lengths. */
final class Components {
  /** Of a junction that is alone. */
  static final int NONE = 0;

  private final int[] ofNode;
  private final double[] meters;

  /** The filter says whether a stretch may be travelled the way that it faces. */
  Components(BaseGraph graph, EdgeFilter onward) {
    List<IntArrayList> parts = TarjanSCC.findComponents(graph, onward, true).getComponents();
    ofNode = new int[graph.getNodes()];
    meters = new double[parts.size() + 1];
    for (int part = 0; part < parts.size(); part++) {
      for (int node : parts.get(part).toArray()) {
        ofNode[node] = part + 1;
      }
    }
    for (EdgeIterator edge = graph.getAllEdges(); edge.next(); ) {
      int part = of(edge.getBaseNode());
      if (part != NONE
          && part == of(edge.getAdjNode())
          && (onward.accept(edge) || onward.accept(edge.detach(true)))) {
        meters[part] += edge.getDistance();
      }
    }
  }

  /** Returns one more than the highest number of a part. */
  int count() {
    return meters.length;
  }

  int of(int node) {
    return ofNode[node];
  }

  double meters(int part) {
    return meters[part];
  }
}
