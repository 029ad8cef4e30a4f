package allocator.solver.routing.model;

import allocator.schedule.Freshness;
import java.util.Arrays;
import java.util.Map;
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

  private static final int MOST_VISITS_DELAYED = 200;

  /** Whether the round is one among many. */
  public final boolean inStream;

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

  /** Null in a round with no visit. */
  private final @Nullable Staleness staleness;

  private final int[] opens;

  /**
   * A request delays a whole route of visits, and counts for as many, so that it is not crowded
   * out.
   */
  private final double requestWeight;

  Prices(RouteProblem problem, boolean inStream, Map<String, Freshness> visits) {
    this.inStream = inStream;
    opens = problem.opens;
    priority = problem.priority;
    values = problem.worth;
    meanValue = Arrays.stream(values).average().orElse(1);
    requestWeight =
        1 + Math.min(MOST_VISITS_DELAYED, (double) visits.size() / Math.max(1, problem.workers));
    staleness = visits.isEmpty() ? null : new Staleness(problem, visits, this::ofTask);
    travel = inStream ? STREAM_TRAVEL : 1;
    wait = inStream ? STREAM_WAIT : 1;
    worth = inStream ? new long[problem.tasks] : problem.worth;
    prize = inStream ? prizes(problem) : new long[problem.tasks];
    remoteness = inStream ? Remoteness.of(problem, task -> !isVisit(task)) : null;
  }

  /** Returns the cost of the task's starting then: its wait, or for a visit the staleness. */
  public long ofStart(int task, int start) {
    return staleness != null && staleness.isVisit(task)
        ? (long) staleness.cost(task, start)
        : (wait * ((long) start - opens[task])) << priority[task];
  }

  /** Returns about what each second costs by which the task starts later than that. */
  double ofDelay(int task, int start, int seconds) {
    return staleness != null && staleness.isVisit(task)
        ? (staleness.cost(task, start + seconds) - staleness.cost(task, start)) / seconds
        : wait << priority[task];
  }

  /** Whether the task is a visit of a site that is fresh, and so is planned only where it pays. */
  public boolean isOptional(int task) {
    return staleness != null && staleness.isFresh(task);
  }

  public boolean hasVisits() {
    return staleness != null;
  }

  private boolean isVisit(int task) {
    return staleness != null && staleness.isVisit(task);
  }

  private double ofTask(int task) {
    return STREAM_WAIT * SECONDS_FOR_A_TASK * (double) values[task] / meanValue;
  }

  /** Returns the cost of the task's being late for certain. */
  double ofMiss(int task) {
    return Math.min((double) prize[task], requestWeight * ofTask(task) * (1 << priority[task]));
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
          isVisit(t)
              ? (long) ofTask(t) + ofStart(t, Math.max(opens[t], lastEnd))
              : (long)
                  (STREAM_WAIT
                      * (requestWeight * SECONDS_FOR_A_TASK * (double) problem.worth[t] / meanValue
                          + Math.max(
                              0,
                              (double) (longestWait << problem.priority[t]) - SECONDS_FOR_A_TASK)));
    }
    return prizes;
  }
}
