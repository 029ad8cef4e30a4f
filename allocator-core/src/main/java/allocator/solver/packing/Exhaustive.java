package allocator.solver.packing;

import allocator.solver.fill.Problem;
import allocator.solver.search.Ints;
import java.util.Arrays;

/** Branch and bound for tiny rounds, where trying everything is quicker than searching. */
final class Exhaustive {

  private final Problem problem;
  private final Draft draft;
  private final Repair repair;
  private final int mustServe;
  // Earliest deadline first, so that a task can always be appended.
  private final int[] tasks;
  private final long[] mostGainFrom;
  private final int[] missionTime;
  private final int[] extension;
  private final int[] workerOf;
  private final int mostNodes;
  private int nodes;

  private Exhaustive(Draft draft, Repair repair, int mustServe) {
    this.draft = draft;
    this.repair = repair;
    this.mustServe = mustServe;
    problem = draft.problem;
    // With many workers the bound prunes well or not at all, so little is spent on finding out.
    mostNodes = problem.workers <= 6 || problem.placeable.length <= 3 ? 300_000 : 4_000;
    Ints order = new Ints();
    for (int i = problem.placeable.length - 1; i >= 0; i--) {
      order.add(problem.placeable[i]);
    }
    order.sortBy(task -> problem.deadlineMillis[task]);
    tasks = order.toArray();
    mostGainFrom = new long[tasks.length + 1];
    for (int i = tasks.length - 1; i >= 0; i--) {
      long most = 0;
      for (int worker = 0; worker < problem.workers; worker++) {
        if (problem.isEligible(worker, tasks[i])
            && (problem.fitsAlone(worker, tasks[i]) || problem.mayExtend(worker, 0, tasks[i]))) {
          most = Math.max(most, gain(worker, problem.duration[tasks[i]]));
        }
      }
      mostGainFrom[i] = mostGainFrom[i + 1] + most;
    }
    missionTime = new int[problem.workers];
    extension = new int[problem.workers];
    Arrays.fill(extension, -1);
    workerOf = new int[tasks.length];
  }

  /** Improves the draft if the round is tiny. Returns whether it is now proven to be the best. */
  static boolean solve(Draft draft, Repair repair, int mustServe) {
    Problem problem = draft.problem;
    if (problem.placeable.length > (problem.workers <= 6 ? 10 : 8)) {
      return false;
    }
    Exhaustive search = new Exhaustive(draft, repair, mustServe);
    long loss = 0;
    for (int worker = 0; worker < problem.workers; worker++) {
      loss += search.gain(worker, problem.online[worker]);
    }
    search.branch(0, loss, 0);
    return search.nodes <= search.mostNodes;
  }

  private long gain(int worker, int seconds) {
    return Math.min(seconds, problem.online[worker]) * (Draft.FULL_LOSS / problem.online[worker]);
  }

  private long covered(int worker) {
    return gain(
        worker,
        missionTime[worker] + (extension[worker] < 0 ? 0 : problem.duration[extension[worker]]));
  }

  private void branch(int index, long loss, int served) {
    if (++nodes > mostNodes
        || Math.max(0, loss - mostGainFrom[index]) >= draft.loss
        || served + tasks.length - index < mustServe) {
      return;
    }
    if (index == tasks.length) {
      offer();
      return;
    }
    int task = tasks[index];
    int duration = problem.duration[task];
    for (int worker : problem.shortestFirst) {
      if (!problem.isEligible(worker, task)) {
        continue;
      }
      long without = loss + covered(worker);
      if (problem.fits(worker, missionTime[worker], task)) {
        int newlyServed = problem.free[worker] && missionTime[worker] == 0 ? 1 : 0;
        workerOf[index] = worker;
        missionTime[worker] += duration;
        if (extension[worker] < 0 || leavesTimeFor(worker, extension[worker])) {
          branch(index + 1, without - covered(worker), served + newlyServed);
        }
        missionTime[worker] -= duration;
      }
      if (extension[worker] < 0 && leavesTimeFor(worker, task)) {
        workerOf[index] = -1;
        extension[worker] = task;
        branch(index + 1, without - covered(worker), served);
        extension[worker] = -1;
      }
    }
    workerOf[index] = -1;
    branch(index + 1, loss, served);
  }

  /** The parts of S4 that more initial work can only break. */
  private boolean leavesTimeFor(int worker, int task) {
    return problem.duration[task] <= problem.longestExtension(worker, missionTime[worker])
        && missionTime[worker] + problem.duration[task] <= problem.dueSeconds(worker, task);
  }

  /** Repair leaves a plan that keeps the rules as it is, so the best such plan is not missed. */
  private void offer() {
    for (int worker = 0; worker < problem.workers; worker++) {
      if (extension[worker] >= 0
          && !problem.mayExtend(worker, missionTime[worker], extension[worker])) {
        return;
      }
    }
    nodes += 20;
    long best = draft.loss;
    for (int task : tasks) {
      if (draft.holder[task] >= 0) {
        draft.set(draft.holder[task], Draft.EMPTY, -1);
      }
    }
    Ints queue = new Ints();
    for (int worker = 0; worker < problem.workers; worker++) {
      queue.clear();
      for (int i = 0; i < tasks.length; i++) {
        if (workerOf[i] == worker) {
          queue.add(tasks[i]);
        }
      }
      if (queue.size > 0 || extension[worker] >= 0) {
        draft.set(worker, queue.toArray(), extension[worker]);
      }
    }
    repair.run();
    if (draft.loss < best) {
      draft.commit();
    } else {
      draft.rollBack();
    }
  }
}
