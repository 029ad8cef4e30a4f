package allocator.solver;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** A growing list of ints, reused between moves. */
final class Ints {
  int[] values = new int[16];
  int size;

  void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  int pop() {
    return values[--size];
  }

  void clear() {
    size = 0;
  }

  boolean contains(int value) {
    for (int i = 0; i < size; i++) {
      if (values[i] == value) {
        return true;
      }
    }
    return false;
  }

  int[] toArray() {
    return Arrays.copyOf(values, size);
  }

  /** A stable insertion sort, for the short lists of one move. */
  void sortBy(IntToLongFunction key) {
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
