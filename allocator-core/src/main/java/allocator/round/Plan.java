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
 * @param mode the mode of its round
 * @param totalValue the value of the assigned tasks; in fill mode each counts 1
 * @param valueBound proven: no plan under the safety rules has a higher total value
 */
public record Plan(
    List<Assignment> assignments,
    List<Unassigned> unassigned,
    double totalEfficiency,
    double upperBound,
    double totalCost,
    double initialCost,
    Mode mode,
    double totalValue,
    double valueBound) {
  public Plan {
    assignments = List.copyOf(assignments);
    unassigned = List.copyOf(unassigned);
  }

  /** Makes a plan of fill mode. */
  public Plan(
      List<Assignment> assignments,
      List<Unassigned> unassigned,
      double totalEfficiency,
      double upperBound,
      double totalCost,
      double initialCost) {
    this(
        assignments,
        unassigned,
        totalEfficiency,
        upperBound,
        totalCost,
        initialCost,
        Mode.FILL,
        assignments.size(),
        assignments.size() + unassigned.size());
  }

  /**
   * Returns the share of the bound that the plan may be short of the optimum, from 0 to 1: in
   * efficiency in fill mode, and in value in routes mode.
   */
  public double gap() {
    if (mode == Mode.ROUTES) {
      return valueBound == 0 ? 0 : (valueBound - totalValue) / valueBound;
    }
    return upperBound == 0 ? 0 : (upperBound - totalEfficiency) / upperBound;
  }
}
