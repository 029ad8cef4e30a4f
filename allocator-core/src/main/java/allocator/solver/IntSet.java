package allocator.solver;

/** A set of small ints that adds, removes and picks at random in constant time. */
final class IntSet {
  final int[] values;
  int size;
  private final int[] position;

  IntSet(int bound) {
    values = new int[bound];
    position = new int[bound];
  }

  boolean contains(int value) {
    return position[value] < size && values[position[value]] == value;
  }

  /** Returns whether the value is new. */
  boolean add(int value) {
    if (contains(value)) {
      return false;
    }
    position[value] = size;
    values[size++] = value;
    return true;
  }

  void put(int value, boolean present) {
    if (present) {
      add(value);
    } else if (contains(value)) {
      int last = pop();
      values[position[value]] = last;
      position[last] = position[value];
    }
  }

  int pop() {
    return values[--size];
  }

  void clear() {
    size = 0;
  }
}
