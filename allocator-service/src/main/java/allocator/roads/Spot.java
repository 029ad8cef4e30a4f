package allocator.roads;

import allocator.round.Place;
import allocator.round.Travel;
import com.carrotsearch.hppc.IntIntHashMap;
import com.graphhopper.storage.index.Snap;
import com.graphhopper.util.DistanceCalc;
import com.graphhopper.util.DistanceCalcEarth;
import com.graphhopper.util.EdgeIteratorState;
import com.graphhopper.util.FetchMode;
import com.graphhopper.util.PointList;

/**
 * A place, joined to a road.
 *
 * @param place the place itself
 * @param walkMillis its way to that road, on foot
 * @param network the one of the {@link Networks} that the road is in
 * @param edge the stretch of road
 * @param share how far along the stretch it lies, from 0 to 1
 * @param forwardMillis the time of the whole stretch, or {@link Label#FAR} against a one-way street
 * @param backwardMillis the same the other way
 * @param from the search from it
 * @param to the search to it
 */
record Spot(
    Place place,
    int walkMillis,
    int network,
    int edge,
    double share,
    int forwardMillis,
    int backwardMillis,
    Label from,
    Label to) {
  static final int MOST_WALK_METERS = 1_000;

  /** At 5 km/h. */
  private static final double MILLIS_FOR_A_METER = 720;

  static Spot of(Place place, Snap snap, int network, Hierarchy roads) {
    // A snap may face either way along its edge.
    EdgeIteratorState seen = snap.getClosestEdge();
    boolean turned = seen.get(EdgeIteratorState.REVERSE_STATE);
    double share = turned ? 1 - shareOf(snap) : shareOf(snap);
    EdgeIteratorState edge = seen.detach(turned);
    int forward = Label.millis(roads.tolls.seconds(edge, false));
    int backward = Label.millis(roads.tolls.seconds(edge, true));
    return new Spot(
        place,
        (int) (snap.getQueryDistance() * MILLIS_FOR_A_METER),
        network,
        edge.getEdge(),
        share,
        forward,
        backward,
        search(roads, edge, share, part(backward, share), part(forward, 1 - share), false),
        search(roads, edge, share, part(forward, share), part(backward, 1 - share), true));
  }

  /** Returns the time on the roads, given the least through the two labels. */
  int roadMillis(Spot other, int throughNodes) {
    return edge != other.edge || isAtAJunction(share) || isAtAJunction(other.share)
        ? throughNodes
        : Math.min(
            throughNodes,
            part(
                other.share > share ? forwardMillis : backwardMillis,
                Math.abs(other.share - share)));
  }

  /** Returns the whole way. Between neighbours off one stretch of road, no one walks back to it. */
  int seconds(Spot other, int throughNodes) {
    long millis = roadMillis(other, throughNodes);
    if (millis >= Label.FAR || network != other.network) {
      return Travel.NO_WAY;
    }
    millis += walkMillis + other.walkMillis;
    if (edge == other.edge) {
      millis = Math.min(millis, (long) (place.metersTo(other.place) * MILLIS_FOR_A_METER));
    }
    return (int) ((millis + 999) / 1000);
  }

  /** Returns about how much heap it takes. */
  int bytes() {
    return 360 + 9 * (from.nodes.length + to.nodes.length);
  }

  /** At a junction, even a one-way street is no way at all. */
  private static int part(int millis, double share) {
    return share == 0 ? 0 : millis >= Label.FAR ? Label.FAR : (int) Math.round(millis * share);
  }

  private static boolean isAtAJunction(double share) {
    return share == 0 || share == 1;
  }

  /** Searches from the stretch's two ends, given the milliseconds between the spot and each. */
  private static Label search(
      Hierarchy roads,
      EdgeIteratorState edge,
      double share,
      int base,
      int adjacent,
      boolean backward) {
    IntIntHashMap reached = new IntIntHashMap(64);
    IntIntHashMap paid = new IntIntHashMap(64);
    if (isAtAJunction(share)) {
      reached.put(share == 0 ? edge.getBaseNode() : edge.getAdjNode(), 0);
    } else {
      int[] nodes = {edge.getBaseNode(), edge.getAdjNode()};
      int[] millis = {base, adjacent};
      for (int end = 0; end < nodes.length; end++) {
        if (millis[end] < Label.FAR) {
          int tolls = roads.tolls.at(edge, nodes[end]);
          reached.put(nodes[end], millis[end] + tolls * Tolls.MILLIS);
          paid.put(nodes[end], tolls);
        }
      }
    }
    return Label.search(roads, reached, paid, backward);
  }

  private static double shareOf(Snap snap) {
    EdgeIteratorState edge = snap.getClosestEdge();
    if (snap.getSnappedPosition() == Snap.Position.TOWER) {
      return snap.getClosestNode() == edge.getBaseNode() ? 0 : 1;
    }
    PointList line = edge.fetchWayGeometry(FetchMode.ALL);
    DistanceCalc earth = DistanceCalcEarth.DIST_EARTH;
    int last = snap.getWayIndex();
    double before =
        earth.calcDistance(line.copy(0, last + 1))
            + earth.calcDist(
                line.getLat(last),
                line.getLon(last),
                snap.getSnappedPoint().lat,
                snap.getSnappedPoint().lon);
    return Math.min(1, before / Math.max(1e-3, earth.calcDistance(line)));
  }
}
