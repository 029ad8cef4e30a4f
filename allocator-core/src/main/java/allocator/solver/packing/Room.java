package allocator.solver.packing;

import allocator.solver.fill.Problem;

/** The time that some of a worker's tasks leave for others, with every deadline kept. */
final class Room {
  private final Problem problem;
  // For the counted tasks with a deadline: that deadline, the work before, and the least slack
  // after.
  private long[] deadline = new long[8];
  private int[] workBefore = new int[8];
  private int[] slackFrom = new int[8];
  private int dated;
  private int worker;
  private int idle;

  Room(Problem problem) {
    this.problem = problem;
  }

  /** Counts the tasks of the queue that have at least this priority, against {@code capacity}. */
  Room beside(int worker, int[] queue, int leastPriority, int capacity) {
    this.worker = worker;
    if (deadline.length <= queue.length) {
      deadline = new long[2 * queue.length];
      workBefore = new int[deadline.length];
      slackFrom = new int[deadline.length];
    }
    int end = 0;
    dated = 0;
    for (int task : queue) {
      if (problem.priority[task] >= leastPriority) {
        end += problem.duration[task];
        if (problem.deadlineMillis[task] != Problem.NO_DEADLINE) {
          deadline[dated] = problem.deadlineMillis[task];
          slackFrom[dated] = problem.dueSeconds(worker, task) - end;
          workBefore[++dated] = end;
        }
      }
    }
    idle = capacity - end;
    slackFrom[dated] = idle;
    for (int i = dated - 1; i >= 0; i--) {
      slackFrom[i] = Math.min(slackFrom[i], slackFrom[i + 1]);
    }
    problem.spend(10 + 3L * queue.length);
    return this;
  }

  int idle() {
    return idle;
  }

  /** Returns how much new work may be done up to and including this task. */
  int limit(int task) {
    long due = problem.deadlineMillis[task];
    if (due == Problem.NO_DEADLINE) {
      return idle;
    }
    int low = 0;
    int high = dated;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (deadline[middle] <= due) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Math.min(slackFrom[low], problem.dueSeconds(worker, task) - workBefore[low]);
  }

  boolean fits(int task) {
    return problem.duration[task] <= limit(task);
  }

  /** Returns one queue of both, which are each in deadline order. */
  int[] merge(int[] queue, int... added) {
    int[] merged = new int[queue.length + added.length];
    for (int at = 0, old = 0, fresh = 0; at < merged.length; at++) {
      boolean takeOld =
          fresh == added.length
              || (old < queue.length
                  && problem.deadlineMillis[queue[old]] <= problem.deadlineMillis[added[fresh]]);
      merged[at] = takeOld ? queue[old++] : added[fresh++];
    }
    return merged;
  }
}
