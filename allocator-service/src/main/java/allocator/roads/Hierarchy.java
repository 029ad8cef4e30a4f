package allocator.roads;

import com.graphhopper.routing.Path;
import com.graphhopper.routing.ch.CHRoutingAlgorithmFactory;
import com.graphhopper.routing.querygraph.QueryGraph;
import com.graphhopper.storage.RoutingCHEdgeIteratorState;
import com.graphhopper.storage.RoutingCHGraph;
import com.graphhopper.storage.index.Snap;
import com.graphhopper.util.PMap;

/** A map's roads and shortcuts, and the tolls in the weight of each. Thread-safe. */
final class Hierarchy {
  final RoutingCHGraph graph;
  final Tolls tolls;
  private final byte[] tollCounts;

  Hierarchy(RoutingCHGraph graph) {
    this.graph = graph;
    tolls = (Tolls) graph.getWeighting();
    tollCounts = new byte[graph.getEdges()];
    // A shortcut comes after the two edges that it skips.
    for (int id = 0; id < tollCounts.length; id++) {
      RoutingCHEdgeIteratorState edge = graph.getEdgeIteratorState(id, Integer.MIN_VALUE);
      int count =
          edge.isShortcut()
              ? tollCounts[edge.getSkippedEdge1()] + tollCounts[edge.getSkippedEdge2()]
              : tolls.along(graph.getBaseGraph().getEdgeIteratorState(id, Integer.MIN_VALUE));
      tollCounts[id] = (byte) Math.min(Byte.MAX_VALUE, count);
    }
  }

  int tollsAlong(int edge) {
    return tollCounts[edge];
  }

  /** Returns GraphHopper's own way. The snaps are used up. */
  Path path(Snap from, Snap to) {
    QueryGraph query = QueryGraph.create(graph.getBaseGraph().getBaseGraph(), from, to);
    return new CHRoutingAlgorithmFactory(graph, query)
        .createAlgo(new PMap())
        .calcPath(from.getClosestNode(), to.getClosestNode());
  }
}
