package allocator.solver.search;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** A growing list of ints, reused between moves. */
public final class Ints {
  public int[] values = new int[16];
  public int size;

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  public void clear() {
    size = 0;
  }

  public boolean contains(int value) {
    return indexOf(value) >= 0;
  }

  /** Returns -1 if it is not there. */
  public int indexOf(int value) {
    for (int i = 0; i < size; i++) {
      if (values[i] == value) {
        return i;
      }
    }
    return -1;
  }

  /** Makes it a copy of another. */
  public void set(Ints other) {
    if (values.length < other.size) {
      values = new int[other.values.length];
    }
    System.arraycopy(other.values, 0, values, 0, other.size);
    size = other.size;
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }

  /** A stable insertion sort, for the short lists of one move. */
  public void sortBy(IntToLongFunction key) {
    for (int i = 1; i < size; i++) {
      int value = values[i];
      long rank = key.applyAsLong(value);
      int at = i;
      for (; at > 0 && key.applyAsLong(values[at - 1]) > rank; at--) {
        values[at] = values[at - 1];
      }
      values[at] = value;
    }
  }
}
