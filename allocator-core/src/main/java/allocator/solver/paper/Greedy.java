package allocator.solver.paper;

import static java.util.Comparator.comparingInt;

import allocator.solver.fill.Problem;
import allocator.solver.search.Ints;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.IntStream;

/** The greedy baseline: each worker in turn takes the longest task that still fits it. */
public final class Greedy {
  private Greedy() {}

  public static TwoStages run(Problem problem) {
    int[] byDuration =
        IntStream.range(0, problem.tasks)
            .boxed()
            .sorted(comparingInt(task -> problem.duration[task]))
            .mapToInt(task -> task)
            .toArray();
    BitSet open = new BitSet();
    open.set(0, problem.tasks);
    TwoStages stages = new TwoStages(problem);
    // A task that did not fit a worker never will, so each worker's search goes on where it ended.
    int[] cursor = new int[problem.workers];
    Arrays.fill(cursor, problem.tasks - 1);
    Deque<Integer> turns = new ArrayDeque<>(Arrays.stream(problem.shortestFirst).boxed().toList());
    while (!turns.isEmpty()) {
      int worker = turns.remove();
      int at =
          open.previousSetBit(
              Math.min(cursor[worker], lastWithin(problem, byDuration, stages.idleTime(worker))));
      while (at >= 0 && !stages.append(worker, byDuration[at])) {
        at = open.previousSetBit(at - 1);
      }
      if (at >= 0) {
        open.clear(at);
        cursor[worker] = at;
        turns.add(worker);
      }
    }
    Ints leftOver = new Ints();
    open.stream().forEach(at -> leftOver.add(byDuration[at]));
    stages.adjust(leftOver);
    return stages;
  }

  private static int lastWithin(Problem problem, int[] byDuration, int seconds) {
    int low = -1;
    int high = byDuration.length - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (problem.duration[byDuration[middle]] <= seconds) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
