package allocator.solver;

import allocator.round.Assignment;
import allocator.round.InvalidValueException;
import allocator.round.Mode;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.solver.fill.Problem;
import allocator.solver.packing.UpperBound;
import allocator.solver.packing.WhaleSolver;
import allocator.solver.paper.Encoding;
import allocator.solver.paper.GeneticSearch;
import allocator.solver.paper.Greedy;
import allocator.solver.paper.PaperSearch;
import allocator.solver.paper.TwoStages;
import allocator.solver.routing.RouteSolver;
import allocator.solver.search.Dice;
import java.util.List;
import java.util.Locale;

/**
 * The ways to solve a round. All keep the safety rules; {@link #WHALE} keeps the quality rules too.
 * The same round, seed and effort give the same plan on any machine.
 *
 * <pre>{@code
 * Round round = new Round(
 *     List.of(Task.of("survey", 3000), Task.of("photo", 1500)),
 *     List.of(Worker.of("ana", 3600).withPossibility(0.2)),
 *     Policy.DEFAULT);
 * Plan plan = Solver.WHALE.solve(round);
 * }</pre>
 */
public enum Solver {
  /**
   * The whale search on whole plans, with exact refill as its local improvement; in routes mode,
   * the route search.
   */
  WHALE,
  /** The paper's whale search, as written. */
  PAPER,
  /** The paper's genetic baseline. */
  GENETIC,
  /**
   * Each worker in turn takes the task that raises total efficiency most; in routes mode, the
   * soonest start comes first.
   */
  GREEDY,
  /** Each task goes to a random worker, if it fits there. */
  RANDOM;

  /** Solves with seed 1 and the default work budget. */
  public Plan solve(Round round) {
    return solve(round, 1, 1);
  }

  /** Solves with {@code effort} times the default work budget. */
  public Plan solve(Round round, long seed, double effort) {
    return solve(round, seed, effort, List.of());
  }

  /**
   * The same, going on from an earlier plan's assignments, less those that no longer hold. Only
   * {@link #WHALE} in routes mode uses them.
   */
  public Plan solve(Round round, long seed, double effort, List<Assignment> earlier) {
    requireEffort(effort);
    requireFor(round.mode());
    if (round.mode() == Mode.ROUTES) {
      RouteSolver solver = new RouteSolver(round, null);
      return this == GREEDY ? solver.soonestFirst() : solver.search(earlier, seed, effort);
    }
    Problem problem = new Problem(round);
    Dice dice = new Dice(seed);
    return switch (this) {
      case WHALE -> new WhaleSolver(problem, dice).solve(effort);
      case PAPER -> baseline(problem, new PaperSearch(problem, dice).run(effort));
      case GENETIC -> baseline(problem, new GeneticSearch(problem, dice).run(effort));
      case GREEDY -> baseline(problem, Greedy.run(problem));
      case RANDOM -> baseline(problem, Encoding.random(problem, dice).decode(problem));
    };
  }

  public boolean serves(Mode mode) {
    return mode == Mode.FILL || this == WHALE || this == GREEDY;
  }

  /** Throws {@link InvalidValueException} unless this solver serves that mode. */
  public void requireFor(Mode mode) {
    if (!serves(mode)) {
      throw new InvalidValueException(
          "solver", this, "whale or greedy in routes mode; " + this + " belongs to --mode fill");
    }
  }

  /** Throws {@link InvalidValueException} unless this is a usable effort. */
  public static void requireEffort(double effort) {
    if (!(effort > 0 && effort <= 10_000)) {
      throw new InvalidValueException("effort", effort, "a number above 0, up to 10000");
    }
  }

  /** Returns the name that the command line uses. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static Plan baseline(Problem problem, TwoStages stages) {
    return stages.toAllocation().toPlan(UpperBound.of(problem, 0, stages::isFull));
  }
}
