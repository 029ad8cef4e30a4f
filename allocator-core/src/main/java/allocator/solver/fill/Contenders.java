package allocator.solver.fill;

import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * Where rule Q1 gives each of n tasks a free worker of its own, each is best served by one of the n
 * shortest shifts that can take it. No other worker need be looked at.
 */
public final class Contenders {
  private Contenders() {}

  /**
   * Marks one task's contenders.
   *
   * @return the position in {@code shortestFirst} of the last one, or -1 if there are fewer than n
   */
  public static int mark(int n, int[] shortestFirst, IntPredicate canTake, IntConsumer mark) {
    for (int i = 0, missing = n; i < shortestFirst.length; i++) {
      if (canTake.test(shortestFirst[i])) {
        mark.accept(shortestFirst[i]);
        if (--missing == 0) {
          return i;
        }
      }
    }
    return -1;
  }
}
