package allocator.round;

import java.util.List;

/**
 * The answer to a {@link Round}.
 *
 * @param assignments by worker id, then by start
 * @param unassigned by task id
 * @param totalEfficiency the sum over the workers of min(1, mission time / online time)
 * @param upperBound proven: no plan under the rules that the solver keeps is more efficient
 * @param totalCost the workers' idle and delay costs
 * @param initialCost the cost of this plan without its extensions
 */
public record Plan(
    List<Assignment> assignments,
    List<Unassigned> unassigned,
    double totalEfficiency,
    double upperBound,
    double totalCost,
    double initialCost) {
  public Plan {
    assignments = List.copyOf(assignments);
    unassigned = List.copyOf(unassigned);
  }

  /** Returns the share of the bound that the plan may be short of the optimum, from 0 to 1. */
  public double gap() {
    return upperBound == 0 ? 0 : (upperBound - totalEfficiency) / upperBound;
  }
}
