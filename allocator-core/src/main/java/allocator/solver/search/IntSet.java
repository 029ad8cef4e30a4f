package allocator.solver.search;

/** A set of small ints that adds, removes and picks at random in constant time. */
public final class IntSet {
  public final int[] values;
  public int size;
  private final int[] position;

  public IntSet(int bound) {
    values = new int[bound];
    position = new int[bound];
  }

  public boolean contains(int value) {
    return position[value] < size && values[position[value]] == value;
  }

  /** Returns whether the value is new. */
  public boolean add(int value) {
    if (contains(value)) {
      return false;
    }
    position[value] = size;
    values[size++] = value;
    return true;
  }

  public void put(int value, boolean present) {
    if (present) {
      add(value);
    } else if (contains(value)) {
      int last = pop();
      values[position[value]] = last;
      position[last] = position[value];
    }
  }

  public int pop() {
    return values[--size];
  }

  public void clear() {
    size = 0;
  }
}
