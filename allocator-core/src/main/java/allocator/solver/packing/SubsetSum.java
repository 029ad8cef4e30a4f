package allocator.solver.packing;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Exact subset-sum on a bit set: bit s says that some subset of the items so far sums to s. Each
 * item has a limit on the sum at which it may end; added earliest deadline first, items with
 * deadlines are thus packed exactly too.
 */
public final class SubsetSum {
  // One layer for each item, so that a subset can be read back.
  private long[] layers = new long[256];
  private int[] sizes = new int[16];
  private int words;
  private int items;
  private int top;
  private int capacity;
  private boolean keepLayers;

  /** Starts again with no items. Without {@code keepLayers}, only the sums can be read. */
  public void reset(int capacity, boolean keepLayers) {
    this.capacity = capacity;
    this.keepLayers = keepLayers;
    words = (capacity >> 6) + 1;
    items = 0;
    top = 0;
    if (layers.length < 2 * words) {
      layers = new long[8 * words];
    }
    Arrays.fill(layers, 0, words, 0);
    layers[0] = 1;
  }

  /** Adds an item that must end at {@code limit} or before. Returns the words that it worked on. */
  public int add(int size, int limit) {
    int from = layer(items);
    int to = layer(items + 1);
    if (to + words > layers.length) {
      layers = Arrays.copyOf(layers, 2 * (to + words));
    }
    if (keepLayers) {
      if (items == sizes.length) {
        sizes = Arrays.copyOf(sizes, 2 * items);
      }
      sizes[items] = size;
    }
    items++;
    long[] bits = layers;
    System.arraycopy(bits, from, bits, to, words);
    int end = Math.min(Math.min(limit, capacity), top + size);
    if (end < size) {
      return words / 4;
    }
    top = Math.max(top, end);
    int skip = size >> 6;
    int shift = size & 63;
    int last = end >> 6;
    long carry = 0;
    for (int word = skip; word <= last; word++) {
      long source = bits[from + word - skip];
      bits[to + word] |= source << shift | carry;
      carry = source >>> 1 >>> (63 - shift);
    }
    bits[to + last] = bits[from + last] | (bits[to + last] & (-1L >>> (63 - (end & 63))));
    return last - skip + words / 4;
  }

  /** Whether the capacity itself is a sum, so that no further item can improve on it. */
  public boolean isFull() {
    return has(items, capacity);
  }

  /** Returns the largest sum that is at most {@code limit}, which must not be negative. */
  public int largest(int limit) {
    int from = layer(items);
    int end = Math.min(limit, top);
    int word = end >> 6;
    long bits = layers[from + word] & (-1L >>> (63 - (end & 63)));
    while (bits == 0) {
      bits = layers[from + --word];
    }
    return (word << 6) + 63 - Long.numberOfLeadingZeros(bits);
  }

  /** Names the items of a subset with this sum, last added first. It prefers the early items. */
  public void subset(int sum, IntConsumer item) {
    for (int i = items - 1, left = sum; left > 0; i--) {
      if (!has(i, left)) {
        item.accept(i);
        left -= sizes[i];
      }
    }
  }

  private boolean has(int layer, int sum) {
    return (layers[layer(layer) + (sum >> 6)] >>> sum & 1) != 0;
  }

  private int layer(int index) {
    return (keepLayers ? index : index & 1) * words;
  }
}
