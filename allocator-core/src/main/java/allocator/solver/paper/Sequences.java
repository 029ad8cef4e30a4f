package allocator.solver.paper;

import allocator.solver.search.Dice;

/** The paper's two modules. Each returns a changed copy of a task sequence; places count from 0. */
public final class Sequences {
  private Sequences() {}

  /** Reversal: turns {@code length} elements around, from {@code start}. */
  static int[] reverse(int[] sequence, int start, int length) {
    int[] result = sequence.clone();
    for (int i = 0; i < length; i++) {
      result[start + i] = sequence[start + length - 1 - i];
    }
    return result;
  }

  public static int[] reverse(int[] sequence, Dice dice) {
    int start = dice.below(sequence.length);
    return reverse(sequence, start, 1 + dice.below(sequence.length - start));
  }

  /** Local search: takes the element at {@code from} out, and puts it back at {@code to}. */
  static int[] relocate(int[] sequence, int from, int to) {
    int[] result = sequence.clone();
    if (from > to) {
      System.arraycopy(sequence, to, result, to + 1, from - to);
    } else {
      System.arraycopy(sequence, from + 1, result, from, to - from);
    }
    result[to] = sequence[from];
    return result;
  }

  public static int[] relocate(int[] sequence, Dice dice) {
    return relocate(sequence, dice.below(sequence.length), dice.below(sequence.length));
  }
}
