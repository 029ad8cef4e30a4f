package allocator.solver;

import allocator.round.Problem;
import allocator.round.Round;

/** Parts of the solvers, for the ablation. It shares their package to reach them. */
public final class Variants {
  private Variants() {}

  /** Returns the total efficiency of the paper's search on the default solver's work budget. */
  public static double paper(Round round, long seed) {
    Problem problem = new Problem(round);
    return new PaperSearch(problem, new Dice(seed))
        .run(Integer.MAX_VALUE, WhaleSolver.budget(problem))
        .totalEfficiency();
  }

  /** Returns the total efficiency of the default solver, with or without its whale moves. */
  public static double whale(Round round, long seed, boolean whaleMoves, double effort) {
    return new WhaleSolver(new Problem(round), new Dice(seed), whaleMoves)
        .solve(effort)
        .totalEfficiency();
  }
}
