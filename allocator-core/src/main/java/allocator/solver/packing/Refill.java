package allocator.solver.packing;

import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;
import allocator.solver.search.Ints;

/**
 * Exact refill, the local improvement: free a few workers, then fill each again from their tasks
 * and the pool. A result that is only equal is kept too, which carries the search across plateaus.
 */
final class Refill {
  /** Of a longer queue, only about this many tasks are freed, so that a step stays cheap. */
  private static final int MOST_FREED = 24;

  private static final int WIDE = 64;

  private final Problem problem;
  private final Draft draft;
  private final Dice dice;
  private final Packer packer;
  private final Repair repair;
  private final int mustServe;
  private final long[] allTasks;
  private final Ints group = new Ints();
  private final Ints freed = new Ints();
  private final Ints kept = new Ints();
  private final Ints needy = new Ints();
  private final Ints reserved = new Ints();

  Refill(Draft draft, Dice dice, Packer packer, Repair repair, int mustServe) {
    this.draft = draft;
    this.dice = dice;
    this.packer = packer;
    this.repair = repair;
    this.mustServe = mustServe;
    problem = draft.problem;
    allTasks = problem.index.all();
  }

  /** Tries one refill, and keeps it unless the loss grows by more than {@code tolerance}. */
  void step(long tolerance) {
    long limit = draft.loss + tolerance;
    if (draft.poolSize == 0 && dice.chance(0.02)) {
      // With no leftovers to draw on, only many workers together make a pool rich in exact fills.
      chooseGroup(focus(), Math.min(2 * problem.workers, WIDE));
    } else if (!problem.index.unrestricted && dice.chance(0.45)) {
      seize(focus());
    } else {
      chooseGroup(focus(), 1 + dice.below(3) + dice.below(2));
    }
    refill(group, 0.5);
    settle(limit);
  }

  /**
   * A worker with few tasks in reach seldom meets their holders by chance. It takes its best fill
   * from anyone, and those that it robbed become the group to refill.
   */
  private void seize(int worker) {
    group.clear();
    if (draft.queue[worker].length > MOST_FREED) {
      group.add(worker);
      return;
    }
    draft.set(worker, Draft.EMPTY, -1);
    freed.clear();
    int online = problem.online[worker];
    packer.sample(
        worker,
        freed,
        allTasks,
        problem.tasks,
        Math.max(online, problem.longestExtension(worker, 0)),
        // Robbing few keeps the group small enough to recover.
        task -> draft.holder[task] < 0 || dice.chance(0.3));
    packer.candidates.sortBy(task -> draft.holder[task] < 0 ? 0 : 1);
    Packer.Fill fill = packer.best(worker, Draft.EMPTY, byPriority(), Packer.Overtime.LAST);
    for (int task : fill.queue()) {
      rob(task);
    }
    if (fill.extension() >= 0) {
      rob(fill.extension());
    }
    draft.set(worker, fill.queue(), fill.extension());
  }

  private void rob(int task) {
    if (draft.holder[task] >= 0 && !group.contains(draft.holder[task])) {
      group.add(draft.holder[task]);
    }
    draft.withdraw(task);
  }

  /** Mostly a worker with much idle time, and now and then any, to stir the full ones. */
  private int focus() {
    if (draft.unfilled.size == 0 || dice.chance(0.15)) {
      return dice.below(problem.workers);
    }
    int one = draft.unfilled.values[dice.below(draft.unfilled.size)];
    int other = draft.unfilled.values[dice.below(draft.unfilled.size)];
    return draft.poolSize > 0 && draft.idleTime(other) > draft.idleTime(one) ? other : one;
  }

  /** Tries to end an extension's overtime at the same efficiency. */
  void lowerCost(int worker) {
    long before = draft.loss;
    chooseGroup(worker, 1 + dice.below(2));
    refill(group, 0);
    repair.run();
    if (draft.served >= mustServe && draft.loss == before && draft.costChange() < -1e-9) {
      draft.commit();
    } else {
      draft.rollBack();
    }
  }

  /** Commits the changes if, once repaired, they keep Q1 and the loss is within the limit. */
  void settle(long limit) {
    if (draft.loss <= limit) {
      repair.run();
    }
    if (draft.loss <= limit && draft.served >= mustServe) {
      draft.commit();
    } else {
      draft.rollBack();
    }
  }

  /** Returns the worker and others that it may trade tasks with. The list is reused. */
  Ints chooseGroup(int first, int size) {
    group.clear();
    group.add(first);
    for (int tries = 1; tries < size; tries++) {
      int other = neighbour(group.values[dice.below(group.size)]);

      if (!group.contains(other)) {
        group.add(other);
      }
    }
    return group;
  }

  private int neighbour(int worker) {
    if (!problem.index.unrestricted && dice.chance(0.8)) {
      long sample = Long.rotateLeft(0x0001000100010001L, dice.below(16));
      int task =
          problem.index.find(
              worker,
              allTasks,
              Integer.MAX_VALUE,
              dice.below(allTasks.length),
              1_000_003,
              sample,
              t -> draft.holder[t] >= 0 && draft.holder[t] != worker && dice.chance(0.5));
      if (task >= 0) {
        return draft.holder[task];
      }
    }
    return draft.unfilled.size > 0 && dice.chance(0.5)
        ? draft.unfilled.values[dice.below(draft.unfilled.size)]
        : dice.below(problem.workers);
  }

  /**
   * Frees the workers and fills them again, trying an extension before an exact fill this often.
   */
  void refill(Ints workers, double extendFirst) {
    if (dice.chance(0.3)) {
      dice.shuffle(workers.values, workers.size);
    }
    if (workers.size > 4 || dice.chance(draft.poolSize == 0 ? 0.9 : 0.3)) {
      // The slack ends with the last one filled, and a long shift loses least by it.
      workers.sortBy(worker -> problem.online[worker]);
    }
    // Where every task has a place, an extension seldom survives Q2.
    boolean overtime = draft.poolSize > 0 || dice.chance(0.1);
    free(workers);
    boolean byPriority = byPriority();
    for (int i = 0; i < workers.size; i++) {
      int worker = workers.values[i];
      if (reserved.contains(worker)) {
        draft.set(worker, Draft.EMPTY, -1);
      }
      fill(
          worker,
          byPriority,
          !overtime
              ? Packer.Overtime.NEVER
              : dice.chance(extendFirst) ? Packer.Overtime.FIRST : Packer.Overtime.LAST);
    }
  }

  /** Q2 undoes most fills that pass over a more urgent task, so few steps try one. */
  private boolean byPriority() {
    return repair.hasPriorities() && dice.chance(0.97);
  }

  private void free(Ints workers) {
    // Work that the workers filled earlier could take before each one's turn comes.
    long ahead = 0;
    long work = 0;
    needy.clear();
    for (int i = 0; i < workers.size; i++) {
      int worker = workers.values[i];
      ahead += problem.online[worker];
      work += draft.missionTime[worker];
      if (i > 0
          && draft.wasServed(worker)
          && problem.index.find(
                  worker, draft.pool, problem.online[worker], t -> problem.fitsAlone(worker, t))
              < 0) {
        needy.add(worker);
      }
    }
    freed.clear();
    for (int i = 0; i < workers.size; i++) {
      int worker = workers.values[i];
      int[] queue = draft.queue[worker];
      kept.clear();
      for (int task : queue) {
        (queue.length > MOST_FREED && dice.below(queue.length) >= MOST_FREED ? kept : freed)
            .add(task);
      }
      if (draft.extension[worker] >= 0) {
        freed.add(draft.extension[worker]);
      }
      draft.set(worker, kept.toArray(), -1);
    }
    reserved.clear();
    for (int i = workers.size - 1; i > 0; i--) {
      int worker = workers.values[i];
      ahead -= problem.online[worker];
      if (needy.contains(worker)
          && (work <= ahead || (!problem.index.unrestricted && dice.chance(0.5)))) {
        reserveOneTask(worker, workers.size > 4 || dice.chance(0.5));
        work -= draft.missionTime[worker];
      }
    }
    if (freed.size > Packer.SAMPLE) {
      freed.clear();
    }
  }

  /** Q1: where the pool has nothing for a worker, those filled before it must leave it a task. */
  private void reserveOneTask(int worker, boolean shortest) {
    if (draft.queue[worker].length > 0 || (!shortest && dice.chance(0.2))) {
      return;
    }
    dice.shuffle(freed.values, freed.size);
    int choice = -1;
    for (int i = 0; i < freed.size; i++) {
      int task = freed.values[i];
      if (draft.holder[task] < 0
          && (choice < 0 || (shortest && problem.duration[task] < problem.duration[choice]))
          && problem.fitsAlone(worker, task)
          && problem.isEligible(worker, task)) {
        choice = task;
      }
    }
    problem.spend(10L * freed.size);
    if (choice >= 0) {
      draft.set(worker, new int[] {choice}, -1);
      reserved.add(worker);
    }
  }

  private void fill(int worker, boolean byPriority, Packer.Overtime overtime) {
    int[] base = draft.queue[worker];
    int longest =
        Math.max(
            draft.idleTime(worker), problem.longestExtension(worker, draft.missionTime[worker]));
    packer.sample(
        worker, freed, draft.pool, draft.poolSize, longest, task -> draft.holder[task] < 0);
    if (group.size > 4 || (packer.candidates.size <= 20 && dice.chance(0.5))) {
      packer.preferLong();
    }
    Packer.Fill fill = packer.best(worker, base, byPriority, overtime);
    draft.set(worker, fill.queue(), fill.extension());
  }
}
