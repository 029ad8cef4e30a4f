package allocator.solver.fill;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;

import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Unassigned;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** A solver's answer, in a {@link Problem}'s numbers. */
public final class Allocation {
  private final Problem problem;
  private final int[][] initial;
  private final int[] extension;

  /**
   * Takes a safe allocation.
   *
   * @param initial each worker's initial tasks, in any order; some order must meet the deadlines
   * @param extension each worker's extension, or -1
   */
  public Allocation(Problem problem, int[][] initial, int[] extension) {
    this.problem = problem;
    this.initial = initial;
    this.extension = extension;
  }

  /** Orders each queue, adds up the model's terms, and gives each task left out its reason. */
  public Plan toPlan(double upperBound) {
    List<Assignment> assignments = new ArrayList<>();
    boolean[] assigned = new boolean[problem.tasks];
    double efficiency = 0;
    double totalCost = 0;
    double initialCost = 0;
    for (int w = 0; w < problem.workers; w++) {
      int missionTime = 0;
      for (int task : urgentFirst(w)) {
        assignments.add(assignment(w, task, Phase.INITIAL, missionTime));
        assigned[task] = true;
        missionTime += problem.duration[task];
      }
      initialCost += problem.policy.cost(problem.online[w], missionTime);
      if (extension[w] >= 0) {
        assignments.add(assignment(w, extension[w], Phase.ELASTIC, missionTime));
        assigned[extension[w]] = true;
        missionTime += problem.duration[extension[w]];
      }
      totalCost += problem.policy.cost(problem.online[w], missionTime);
      efficiency += Math.min(1, (double) missionTime / problem.online[w]);
    }
    assignments.sort(comparing(Assignment::workerId));
    List<Unassigned> unassigned = new ArrayList<>();
    for (int t = 0; t < problem.tasks; t++) {
      if (!assigned[t]) {
        unassigned.add(
            new Unassigned(problem.task(t).id(), problem.fleet.reasonFor(problem.task(t))));
      }
    }
    unassigned.sort(comparing(Unassigned::taskId));
    // The two sums add in different orders. Only that rounding is evened out, never a real gap.
    double bound = Math.abs(upperBound - efficiency) < 1e-9 ? efficiency : upperBound;
    return new Plan(assignments, unassigned, efficiency, bound, totalCost, initialCost);
  }

  private Assignment assignment(int worker, int task, Phase phase, int start) {
    return new Assignment(
        problem.task(task).id(),
        problem.worker(worker).id(),
        phase,
        start,
        start + problem.duration[task]);
  }

  /** Lawler's rule: from the back, place the least urgent task whose deadline lets it end there. */
  private int[] urgentFirst(int worker) {
    int[] tasks = initial[worker];
    if (tasks.length < 2) {
      return tasks;
    }
    List<Integer> byDue = new ArrayList<>(tasks.length);
    int end = 0;
    for (int task : tasks) {
      byDue.add(task);
      end += problem.duration[task];
    }
    byDue.sort(comparingLong(task -> problem.deadlineMillis[task]));
    // Among equals the longer goes last, which shortens the mean wait.
    PriorityQueue<Integer> mayBeLast =
        new PriorityQueue<>(
            Comparator.<Integer>comparingInt(task -> problem.priority[task])
                .thenComparingInt(task -> -problem.duration[task])
                .thenComparingInt(task -> -task));
    int[] order = new int[tasks.length];
    for (int slot = tasks.length - 1, next = slot; slot >= 0; slot--) {
      while (next >= 0 && problem.dueSeconds(worker, byDue.get(next)) >= end) {
        mayBeLast.add(byDue.get(next--));
      }
      order[slot] = mayBeLast.remove();
      end -= problem.duration[order[slot]];
    }
    return order;
  }
}
