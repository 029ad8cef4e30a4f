package allocator.schedule;

import org.jspecify.annotations.Nullable;

/**
 * One way to get through a route up to the end of a task, with the stops that it makes.
 *
 * @param before the same up to the task before; null at the route's beginning
 * @param task the task
 * @param at the node at whose place the worker then is
 * @param atBase whether that is its base
 * @param way the last way to the task, which may be from the base
 * @param start when the work starts
 * @param free when it ends
 * @param charge the seconds that the battery then has left
 * @param taken how many breaks have been taken
 * @param homeAfter how many had been taken when it went to recharge for this task, or {@link
 *     #DIRECT}
 * @param variance that of the task's way and work
 * @param travel the seconds of all its ways so far
 * @param waited the weighted seconds that its tasks have waited
 */
public record Passage(
    @Nullable Passage before,
    int task,
    int at,
    boolean atBase,
    int way,
    int start,
    int free,
    int charge,
    int taken,
    int homeAfter,
    double variance,
    long travel,
    long waited) {
  public static final int DIRECT = -1;

  /**
   * Whether all that follows is the same after this and another. A front is thinned by cost, so
   * each must also cost as much more than the first of its own front.
   */
  public boolean standsLike(Passage first, Passage other, Passage otherFirst) {
    return free == other.free
        && travel - first.travel == other.travel - otherFirst.travel
        && waited - first.waited == other.waited - otherFirst.waited
        && charge == other.charge
        && taken == other.taken
        && at == other.at
        && atBase == other.atBase
        && variance == other.variance;
  }

  /** Weighs travel against wait about as a stream's prices do. */
  long cost(int moreTravel) {
    return 9 * (travel + moreTravel) + 10 * waited;
  }
}
