package allocator.solver.packing;

import allocator.round.Plan;
import allocator.solver.fill.Allocation;
import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;

/**
 * The default solver: a first plan, then the whale search with exact refill, until the plan meets
 * its bound or the work budget is spent. The search runs in epochs of one default budget each, and
 * no choice depends on the effort, so more effort only ever continues the same search.
 */
public record WhaleSolver(Problem problem, Dice dice) {
  /**
   * Each epoch is this many turns; a turn moves one whale and refills for its share of the work.
   */
  private static final int TURNS = 48;

  /** A stalled turn first accepts a loss of up to this many times an unfilled worker's mean gap. */
  private static final double HEAT = 4;

  /** A whale moves after this many turns that gained nothing. */
  private static final int PATIENCE = 3;

  /** Returns the default work budget. It follows the round's size, so small rounds stay cheap. */
  private static long budget(Problem problem) {
    long tasks = problem.placeable.length;
    long small = 12_000 * Math.min(tasks, 10L * problem.workers) * Math.min(tasks, problem.workers);
    return Math.min(small, Math.max(25_000_000, Math.min(20_000 * tasks, 600_000_000)));
  }

  public Plan solve(double effort) {
    Matching matching = new Matching(problem);
    Plan solo = matching.size() == problem.placeable.length ? OneTaskEach.solve(problem) : null;
    if (solo != null) {
      return solo;
    }
    Draft draft = new Draft(problem);
    Packer packer = new Packer(draft, dice);
    Repair repair = new Repair(draft);
    new FirstPlan(draft, packer, matching).build();
    draft.releasedTasks.clear();
    repair.run();
    draft.commit();

    double bound =
        UpperBound.of(problem, matching.size(), worker -> !draft.unfilled.contains(worker));
    long leastLoss = (long) ((problem.workers - bound + 1e-10) * Draft.FULL_LOSS);
    Refill refill = new Refill(draft, dice, packer, repair, matching.size());
    if (draft.loss > leastLoss && Exhaustive.solve(draft, repair, matching.size())) {
      bound = efficiency(draft);
    } else if (draft.loss > leastLoss) {
      search(draft, refill, leastLoss, effort);
    }
    lowerCost(draft, refill);
    return new Allocation(problem, draft.queue, draft.extension).toPlan(bound);
  }

  private void search(Draft draft, Refill refill, long leastLoss, double effort) {
    long budget = budget(problem);
    long stop = problem.work() + (long) ((double) budget * effort);
    Pod pod = new Pod(draft, dice, refill);
    Draft.Snapshot first = draft.snapshot();
    Draft.Snapshot best = first;
    boolean stalled = false;
    int barren = 0;
    for (int turn = 0; best.loss > leastLoss && problem.work() < stop; turn++) {
      // While refill alone still gains, a move would only throw its progress away.
      if (barren >= PATIENCE) {
        barren = 0;
        pod.moveNext(best, (double) (turn % TURNS) / TURNS);
      }
      long before = best.loss;
      long length = budget / TURNS + 1;
      long end = problem.work() + length;
      double heat =
          stalled ? HEAT * (double) (best.loss - leastLoss) / Math.max(1, draft.unfilled.size) : 0;
      while (draft.loss > leastLoss && problem.work() < Math.min(end, stop)) {
        double left = (double) (end - problem.work()) / (double) length;
        refill.step((long) (heat * left * dice.unit() * dice.unit()));
        if (heat > 0 && draft.loss < best.loss) {
          best = draft.snapshot();
        }
      }
      Draft.Snapshot position = draft.snapshot();
      pod.rest(position);
      best = position.loss <= best.loss ? position : best;
      barren = best.loss < before ? 0 : barren + 1;
      stalled |= before - best.loss < (before - leastLoss) / 10;
    }
    // The first plan leaves the short tasks over, and those fit the gaps of later rounds best.
    draft.restore(best.loss < first.loss ? best : first);
  }

  /** At equal efficiency, cost falls where an exact fill can replace an extension. */
  private void lowerCost(Draft draft, Refill refill) {
    long stop = problem.work() + budget(problem) / 8;
    for (int pass = 0; pass < 4; pass++) {
      for (int worker = 0; worker < problem.workers && problem.work() < stop; worker++) {
        if (draft.extension[worker] >= 0) {
          refill.lowerCost(worker);
        }
      }
    }
  }

  private double efficiency(Draft draft) {
    double total = 0;
    for (int worker = 0; worker < problem.workers; worker++) {
      total +=
          draft.extension[worker] >= 0
              ? 1
              : (double) draft.missionTime[worker] / problem.online[worker];
    }
    return total;
  }
}
