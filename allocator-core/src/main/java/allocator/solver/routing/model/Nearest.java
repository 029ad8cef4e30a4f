package allocator.solver.routing.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A search that keeps the few nodes with the least keys, and gives up once it has tried enough. */
abstract class Nearest implements NodeTree.Search {
  private final int mostVisits;

  /** A heap with the worst on top. An entry is a key's bits as a float, and then its node. */
  private final long[] heap;

  private int size;
  private int visits;

  Nearest(int wanted, int mostVisits) {
    heap = new long[wanted];
    this.mostVisits = mostVisits;
  }

  /** Returns the node's key, 0 or more, or {@link NodeTree#NONE}. */
  abstract double keyOf(int node);

  /** Returns the nodes found, best first. There are none only if no node is of use. */
  final int[] in(NodeTree tree, int salt) {
    size = 0;
    visits = 0;
    tree.search(this, salt);
    return found();
  }

  /** The same among these nodes alone. */
  final int[] among(IntStream nodes) {
    size = 0;
    nodes.forEach(this::visit);
    return found();
  }

  private int[] found() {
    Arrays.sort(heap, 0, size);
    int[] found = new int[size];
    for (int i = 0; i < size; i++) {
      found[i] = (int) heap[i];
    }
    return found;
  }

  @Override
  public final double limit() {
    return size > 0 && visits >= mostVisits
        ? -1
        : size < heap.length ? NodeTree.NONE : Float.intBitsToFloat((int) (heap[0] >>> 32));
  }

  @Override
  public final void visit(int node) {
    visits++;
    double key = keyOf(node);
    if (key == NodeTree.NONE) {
      return;
    }
    long entry = ((long) Float.floatToRawIntBits((float) key) << 32) | node;
    if (size < heap.length) {
      int at = size++;
      for (; at > 0 && heap[(at - 1) / 2] < entry; at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
      }
      heap[at] = entry;
    } else if (entry < heap[0]) {
      int at = 0;
      for (int child = 1; child < size; child = 2 * at + 1) {
        child += child + 1 < size && heap[child + 1] > heap[child] ? 1 : 0;
        if (heap[child] <= entry) {
          break;
        }
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = entry;
    }
  }
}
