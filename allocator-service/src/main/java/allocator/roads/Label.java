package allocator.roads;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.LongArrayList;
import com.graphhopper.storage.RoutingCHEdgeExplorer;
import com.graphhopper.storage.RoutingCHEdgeIterator;
import com.graphhopper.storage.RoutingCHGraph;
import java.util.Arrays;
import java.util.PriorityQueue;

/**
 * What a search upward in the hierarchy found: some nodes, and the weight between a place and each.
 * The quickest way between two places passes a node that is in both the label from the one and the
 * label to the other.
 */
final class Label {
  /** Longer than any way, and safe to add to another. */
  static final int FAR = Integer.MAX_VALUE / 2;

  /** Ascending. */
  final int[] nodes;

  /** In milliseconds, with the tolls. */
  private final int[] weights;

  private final byte[] tolls;

  private Label(int[] nodes, int[] weights, byte[] tolls) {
    this.nodes = nodes;
    this.weights = weights;
    this.tolls = tolls;
  }

  /** Searches from these nodes, each with its weight and the tolls in that. Both are used up. */
  static Label search(
      Hierarchy roads, IntIntHashMap reached, IntIntHashMap paid, boolean backward) {
    RoutingCHGraph graph = roads.graph;
    RoutingCHEdgeExplorer onward =
        backward ? graph.createInEdgeExplorer() : graph.createOutEdgeExplorer();
    RoutingCHEdgeExplorer back =
        backward ? graph.createOutEdgeExplorer() : graph.createInEdgeExplorer();
    PriorityQueue<Long> queue = new PriorityQueue<>();
    for (int node : reached.keys().toArray()) {
      queue.add(pair(reached.get(node), node));
    }
    LongArrayList found = new LongArrayList();
    while (!queue.isEmpty()) {
      long next = queue.remove();
      int node = (int) next;
      int time = (int) (next >>> 32);
      if (time > reached.get(node) || isStalled(back.setBaseNode(node), reached, time, !backward)) {
        continue;
      }
      found.add(pair(node, time));
      for (RoutingCHEdgeIterator edge = onward.setBaseNode(node); edge.next(); ) {
        int other = edge.getAdjNode();
        if (graph.getLevel(other) > graph.getLevel(node)) {
          int then = time + millis(edge.getWeight(backward));
          if (then < reached.getOrDefault(other, FAR)) {
            reached.put(other, then);
            paid.put(other, paid.get(node) + roads.tollsAlong(edge.getEdge()));
            queue.add(pair(then, other));
          }
        }
      }
    }
    long[] pairs = found.toArray();
    Arrays.sort(pairs);
    int[] nodes = Arrays.stream(pairs).mapToInt(pair -> (int) (pair >>> 32)).toArray();
    byte[] tolls = new byte[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      tolls[i] = (byte) paid.get(nodes[i]);
    }
    return new Label(nodes, Arrays.stream(pairs).mapToInt(pair -> (int) pair).toArray(), tolls);
  }

  static int millis(double seconds) {
    return (int) Math.min(FAR, Math.round(1000 * seconds));
  }

  /** Returns the time of the lightest way through a node that both have, or {@link #FAR}. */
  int meet(Label other) {
    int least = FAR;
    int paid = 0;
    for (int i = 0, j = 0; i < nodes.length && j < other.nodes.length; ) {
      int mine = nodes[i];
      int theirs = other.nodes[j];
      if (mine == theirs && weights[i] + other.weights[j] < least) {
        least = weights[i] + other.weights[j];
        paid = tolls[i] + other.tolls[j];
      }
      i += mine <= theirs ? 1 : 0;
      j += theirs <= mine ? 1 : 0;
    }
    return least - paid * Tolls.MILLIS;
  }

  /** A node that is reached sooner from above lies on no quickest way. */
  private static boolean isStalled(
      RoutingCHEdgeIterator edge, IntIntHashMap reached, int time, boolean reverse) {
    while (edge.next()) {
      int other = reached.getOrDefault(edge.getAdjNode(), FAR);
      if (other < time && other + millis(edge.getWeight(reverse)) < time) {
        return true;
      }
    }
    return false;
  }

  private static long pair(int high, int low) {
    return ((long) high << 32) | low;
  }
}
