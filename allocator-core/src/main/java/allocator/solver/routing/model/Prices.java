package allocator.solver.routing.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the terms of the objective count for. One round puts value first. In a stream, time that one
 * task wastes is lost to tasks that are yet to come, so value is weighed against travel and wait,
 * and against leaving a worker far from where tasks appear.
 */
public final class Prices {
  private static final int STREAM_TRAVEL = 9;
  private static final int STREAM_WAIT = 10;

  /** A task of the mean value is worth this many seconds of wait. */
  private static final double SECONDS_FOR_A_TASK = 4_800;

  /** The cost of a second of travel. */
  public final int travel;

  /** The cost of a second of wait, at priority 0. */
  public final int wait;

  /** For each task, what it adds to the term that comes before the cost. */
  public final long[] worth;

  /** For each task, what serving it takes off the cost. */
  public final long[] prize;

  private final int[] priority;
  private final long[] values;
  private final double meanValue;
  private final @Nullable Remoteness remoteness;

  Prices(RouteProblem problem, boolean inStream) {
    priority = problem.priority;
    values = problem.worth;
    meanValue = Arrays.stream(values).average().orElse(1);
    travel = inStream ? STREAM_TRAVEL : 1;
    wait = inStream ? STREAM_WAIT : 1;
    worth = inStream ? new long[problem.tasks] : problem.worth;
    prize = inStream ? prizes(problem) : new long[problem.tasks];
    remoteness = inStream ? Remoteness.of(problem) : null;
  }

  /** Returns the cost of the task's waiting so long. */
  public long ofWait(int task, long seconds) {
    return (wait * seconds) << priority[task];
  }

  /** Returns the cost of the task's being late for certain. */
  double ofMiss(int task) {
    return Math.min(
        (double) prize[task],
        (STREAM_WAIT * SECONDS_FOR_A_TASK * (double) values[task] / meanValue)
            * (1 << priority[task]));
  }

  /** Returns the cost of a route's ending at the place of this node, at this time. */
  long ofEnding(int worker, int node, int time) {
    return remoteness == null ? 0 : (long) (wait * remoteness.seconds(worker, node, time));
  }

  /** Whether the cost depends on where routes end. */
  public boolean weighsEndings() {
    return remoteness != null;
  }

  /** A task that may wait for long is worth that wait, or the search would rather leave it out. */
  private long[] prizes(RouteProblem problem) {
    int lastEnd = IntStream.range(0, problem.workers).map(problem::until).max().orElse(0);
    long[] prizes = new long[problem.tasks];
    for (int t = 0; t < prizes.length; t++) {
      long longestWait = Math.max(0, Math.min(problem.closes[t], lastEnd) - problem.opens[t]);
      prizes[t] =
          (long)
              (STREAM_WAIT
                  * (SECONDS_FOR_A_TASK * (double) problem.worth[t] / meanValue
                      + Math.max(
                          0, (double) (longestWait << problem.priority[t]) - SECONDS_FOR_A_TASK)));
    }
    return prizes;
  }
}
