package allocator.solver.routing.model;

import allocator.round.Travel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A k-d tree of nodes over place and time. Each <i>box</i> knows the extremes of the nodes that are
 * still in it, so a search can pass over all that are too far, too long, or open at the wrong time.
 */
public final class NodeTree {
  /** A search for the nodes with the least keys. */
  public interface Search {
    /** Returns a key that no node of the box is below, or {@link #NONE} if none is of use. */
    double floor(Box box);

    /** Returns the key from which nodes are no longer wanted. */
    double limit();

    void visit(int node);
  }

  public static final double NONE = Double.POSITIVE_INFINITY;
  private static final int LEAF = 8;

  /** The extremes of some nodes. */
  public final class Box {
    int firstOpens;
    int lastCloses;
    int shortest;
    public int leastRank;
    public long mostWorth;
    private final double[] corners = new double[6];
    private boolean hasPlaceless;
    private final int from;
    private int to;
    private @Nullable Box left;
    private @Nullable Box right;

    private Box(int from, int to) {
      this.from = from;
      this.to = to;
    }

    /** Returns a length, in radians, that no way between the node and the box is below. */
    public double distanceFrom(int node) {
      if (hasPlaceless || !problem.legs.isPlaced(node)) {
        return 0;
      }
      double squared = 0;
      for (int axis = 0; axis < 3; axis++) {
        double at = problem.legs.points[3 * node + axis];
        double outside =
            at < corners[axis]
                ? corners[axis] - at
                : at > corners[3 + axis] ? at - corners[3 + axis] : 0;
        squared += outside * outside;
      }
      return Math.sqrt(squared);
    }

    /** Returns seconds that no leg between the node and the box is below, at this pace. */
    public int secondsFrom(int node, double pace) {
      return pace == 0 ? 0 : (int) Math.min(Travel.NO_WAY, distanceFrom(node) * pace);
    }

    /** False only if all its tasks lie outside the worker's radius. */
    public boolean mayBeReachedBy(int worker) {
      double reach = problem.reach[worker];
      return reach > 2 || distanceFrom(problem.startOf(worker)) <= reach;
    }

    private boolean isEmpty() {
      return leastRank == Integer.MAX_VALUE;
    }

    private void measure() {
      firstOpens = Integer.MAX_VALUE;
      lastCloses = Integer.MIN_VALUE;
      shortest = Integer.MAX_VALUE;
      leastRank = Integer.MAX_VALUE;
      mostWorth = 0;
      hasPlaceless = false;
      Arrays.fill(corners, 0, 3, 2);
      Arrays.fill(corners, 3, 6, -2);
      if (left != null && right != null) {
        include(left);
        include(right);
      } else {
        for (int i = from; i < to; i++) {
          include(nodes[i]);
        }
      }
    }

    private void include(Box part) {
      firstOpens = Math.min(firstOpens, part.firstOpens);
      lastCloses = Math.max(lastCloses, part.lastCloses);
      shortest = Math.min(shortest, part.shortest);
      leastRank = Math.min(leastRank, part.leastRank);
      mostWorth = Math.max(mostWorth, part.mostWorth);
      hasPlaceless |= part.hasPlaceless;
      for (int axis = 0; axis < 3; axis++) {
        stretch(axis, part.corners[axis], part.corners[3 + axis]);
      }
    }

    private void include(int node) {
      firstOpens = Math.min(firstOpens, problem.opens[node]);
      lastCloses = Math.max(lastCloses, problem.closes[node]);
      shortest = Math.min(shortest, problem.duration[node]);
      leastRank = Math.min(leastRank, problem.rank[node]);
      mostWorth = Math.max(mostWorth, node < problem.tasks ? problem.worth[node] : 0);
      hasPlaceless |= !problem.legs.isPlaced(node);
      for (int axis = 0; axis < 3; axis++) {
        stretch(axis, coordinate(node, axis), coordinate(node, axis));
      }
    }

    private void stretch(int axis, double low, double high) {
      corners[axis] = Math.min(corners[axis], low);
      corners[3 + axis] = Math.max(corners[3 + axis], high);
    }
  }

  private final RouteProblem problem;
  private final int[] nodes;
  private final Box root;

  /** The places in {@code nodes} at which the nodes were put, each under its node, in order. */
  private final long[] slots;

  public NodeTree(RouteProblem problem, int[] members) {
    this.problem = problem;
    nodes = members.clone();
    slots = new long[nodes.length];
    root = build(0, nodes.length);
    Arrays.setAll(slots, i -> ((long) nodes[i] << 32) | i);
    Arrays.sort(slots);
  }

  /**
   * Visits the boxes whose floors are below the limit, the lower first. {@code salt} settles ties.
   */
  public void search(Search search, int salt) {
    if (!root.isEmpty() && search.floor(root) < search.limit()) {
      search(root, search, salt * 0x9E3779B9);
    }
  }

  public void remove(int node) {
    int found = Arrays.binarySearch(slots, (long) node << 32);
    remove(root, node, (int) slots[found < 0 ? -found - 1 : found]);
  }

  private void search(Box box, Search search, int salt) {
    Box left = box.left;
    Box right = box.right;
    if (left == null || right == null) {
      for (int i = box.from; i < box.to; i++) {
        search.visit(nodes[i]);
      }
      return;
    }
    double leftFloor = left.isEmpty() ? NONE : search.floor(left);
    double rightFloor = right.isEmpty() ? NONE : search.floor(right);
    boolean leftFirst = leftFloor == rightFloor ? salt < 0 : leftFloor < rightFloor;
    if ((leftFirst ? leftFloor : rightFloor) < search.limit()) {
      search(leftFirst ? left : right, search, salt << 1);
    }
    if ((leftFirst ? rightFloor : leftFloor) < search.limit()) {
      search(leftFirst ? right : left, search, salt << 1);
    }
  }

  private void remove(Box box, int node, int slot) {
    if (box.left != null && box.right != null) {
      remove(slot < box.right.from ? box.left : box.right, node, slot);
    } else {
      int at = box.from;
      while (nodes[at] != node) {
        at++;
      }
      nodes[at] = nodes[--box.to];
    }
    box.measure();
  }

  private Box build(int from, int to) {
    Box box = new Box(from, to);
    if (to - from > LEAF) {
      sortAlong(widestAxis(from, to), from, to);
      box.left = build(from, (from + to) >>> 1);
      box.right = build((from + to) >>> 1, to);
    }
    box.measure();
    return box;
  }

  /**
   * Measures each axis in seconds, on a sample. A second of waiting parts nodes less than one of
   * travel.
   */
  private int widestAxis(int from, int to) {
    int widest = 3;
    double most = 0;
    for (int axis = 0; axis <= 3; axis++) {
      double low = Double.MAX_VALUE;
      double high = -Double.MAX_VALUE;
      for (int i = from; i < to; i += 1 + (to - from) / 32) {
        low = Math.min(low, coordinate(nodes[i], axis));
        high = Math.max(high, coordinate(nodes[i], axis));
      }
      double width = (high - low) * (axis == 3 ? 0.1 : Math.max(1e4, problem.legs.typicalPace));
      if (width > most) {
        most = width;
        widest = axis;
      }
    }
    return widest;
  }

  private void sortAlong(int axis, int from, int to) {
    for (int i = from; i < to; i++) {
      slots[i] = ((long) (coordinate(nodes[i], axis) * (axis == 3 ? 1 : 1e9)) << 32) | nodes[i];
    }
    Arrays.sort(slots, from, to);
    for (int i = from; i < to; i++) {
      nodes[i] = (int) slots[i];
    }
  }

  /** Axis 3 is time. */
  private double coordinate(int node, int axis) {
    return axis == 3 ? problem.opens[node] : problem.legs.points[3 * node + axis];
  }
}
