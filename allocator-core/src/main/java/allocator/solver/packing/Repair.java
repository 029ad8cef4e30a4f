package allocator.solver.packing;

import static java.util.Comparator.comparingInt;

import allocator.solver.fill.Problem;
import allocator.solver.search.IntSet;
import java.util.Arrays;

/**
 * Restores rules Q2 and Q3 after a change, looking only at the workers and tasks that it touched.
 * It never empties a queue, so it keeps Q1.
 */
final class Repair {
  private final Problem problem;
  private final Draft draft;
  private final Room room;
  private final int lowestPriority;
  private final int highestPriority;
  private final IntSet workersSeen;
  private final IntSet tasksSeen;
  private int found;

  Repair(Draft draft) {
    this.draft = draft;
    problem = draft.problem;
    room = new Room(problem);
    lowestPriority = Arrays.stream(problem.priority).min().orElse(0);
    highestPriority = Arrays.stream(problem.priority).max().orElse(0);
    workersSeen = new IntSet(problem.workers);
    tasksSeen = new IntSet(problem.tasks);
  }

  boolean hasPriorities() {
    return lowestPriority < highestPriority;
  }

  /** Each insertion adds a task and drops only less urgent ones, so this ends. */
  void run() {
    while (draft.changedWorkers.size + draft.releasedTasks.size > 0) {
      if (draft.changedWorkers.size > 0) {
        int worker = draft.changedWorkers.pop();
        workersSeen.add(worker);
        admitLeftOut(worker);
      } else {
        int task = draft.releasedTasks.pop();
        if (draft.isLeftOut(task)) {
          tasksSeen.add(task);
          findRoomFor(task);
        }
      }
    }
    while (workersSeen.size > 0) {
      extend(workersSeen.pop());
    }
    while (tasksSeen.size > 0) {
      offerAsExtension(tasksSeen.pop());
    }
  }

  /** Q2 from the worker's side, at each priority at which its queue leaves different room. */
  private void admitLeftOut(int worker) {
    int[] queue = draft.queue[worker];
    for (int ceiling = highestPriority; ceiling >= lowestPriority; ) {
      int below = -1;
      for (int i = 0; hasPriorities() && i < queue.length; i++) {
        int priority = problem.priority[queue[i]];
        below = priority < ceiling ? Math.max(below, priority) : below;
      }
      int floor = below;
      int idle = room.beside(worker, queue, ceiling, problem.online[worker]).idle();
      int task =
          idle < draft.shortestTask
              ? -1
              : problem.index.find(
                  worker, draft.leftOut, idle, t -> problem.priority[t] > floor && room.fits(t));
      if (task >= 0) {
        insert(worker, task);
        return;
      }
      ceiling = below;
    }
  }

  /** Q2 from the task's side. Of the workers with time to spare, the shortest shift gains most. */
  private void findRoomFor(int task) {
    found = -1;
    for (int i = 0; i < draft.roomy.size; i++) {
      int worker = draft.roomy.values[i];
      if (draft.idleTime(worker) >= problem.duration[task]
          && (found < 0 || problem.online[worker] < problem.online[found])
          && problem.isEligible(worker, task)
          && fits(worker, task, 0)) {
        found = worker;
      }
    }
    problem.spend(3L * draft.roomy.size);
    if (found < 0 && problem.priority[task] > lowestPriority) {
      problem.spend(Math.min(problem.workers, 500) * 6L);
      problem.anyWorker(
          task,
          problem.duration[task],
          worker -> {
            found = fits(worker, task, problem.priority[task]) ? worker : -1;
            return found >= 0;
          });
    }
    if (found >= 0) {
      insert(found, task);
    }
  }

  private boolean fits(int worker, int task, int leastPriority) {
    return room.beside(worker, draft.queue[worker], leastPriority, problem.online[worker])
        .fits(task);
  }

  /** Adds the task, and keeps as many of the less urgent ones as still fit. */
  private void insert(int worker, int task) {
    draft.withdraw(task);
    int[] old = draft.queue[worker];
    int[] queue;
    if (fits(worker, task, 0)) {
      queue = room.merge(old, task);
    } else {
      int priority = problem.priority[task];
      queue =
          room.merge(
              Arrays.stream(old).filter(t -> problem.priority[t] >= priority).toArray(), task);
      int[] lesser =
          Arrays.stream(old)
              .filter(t -> problem.priority[t] < priority)
              .boxed()
              .sorted(comparingInt(t -> -problem.priority[t]))
              .mapToInt(t -> t)
              .toArray();
      problem.spend(600);
      for (int other : lesser) {
        if (room.beside(worker, queue, 0, problem.online[worker]).fits(other)) {
          queue = room.merge(queue, other);
        }
      }
    }
    draft.set(worker, queue, -1);
  }

  /** Q3 from the worker's side: the most urgent task, and of those the least overtime. */
  private void extend(int worker) {
    int missionTime = draft.missionTime[worker];
    int longest = problem.longestExtension(worker, missionTime);
    if (draft.extension[worker] >= 0 || longest < draft.shortestTask) {
      return;
    }
    found = -1;
    problem.index.find(
        worker,
        draft.pool,
        longest,
        task -> {
          if ((found < 0 || isBetterExtension(task, found))
              && problem.mayExtend(worker, missionTime, task)) {
            found = task;
          }
          return false;
        });
    if (found >= 0) {
      draft.set(worker, draft.queue[worker], found);
    }
  }

  private boolean isBetterExtension(int task, int other) {
    return problem.priority[task] != problem.priority[other]
        ? problem.priority[task] > problem.priority[other]
        : problem.duration[task] < problem.duration[other];
  }

  /** Q3 from the task's side. */
  private void offerAsExtension(int task) {
    for (int i = 0; i < draft.unfilled.size && draft.holder[task] < 0; i++) {
      int worker = draft.unfilled.values[i];
      problem.spend(2);
      if (problem.willing[worker]
          && problem.mayExtend(worker, draft.missionTime[worker], task)
          && problem.isEligible(worker, task)) {
        draft.set(worker, draft.queue[worker], task);
      }
    }
  }
}
