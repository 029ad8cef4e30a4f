package allocator.benchmarks;

import allocator.round.Round;
import allocator.solver.fill.Problem;
import allocator.solver.packing.WhaleSolver;
import allocator.solver.paper.PaperSearch;
import allocator.solver.search.Dice;

/** Parts of the solvers, for the ablation. */
final class Variants {
  private Variants() {}

  /** Returns the total efficiency of the paper's search on the default solver's work budget. */
  static double paper(Round round, long seed) {
    Problem problem = new Problem(round);
    return new PaperSearch(problem, new Dice(seed))
        .run(Integer.MAX_VALUE, WhaleSolver.budget(problem))
        .totalEfficiency();
  }

  /** Returns the total efficiency of the default solver, with or without its whale moves. */
  static double whale(Round round, long seed, boolean whaleMoves, double effort) {
    return new WhaleSolver(new Problem(round), new Dice(seed), whaleMoves)
        .solve(effort)
        .totalEfficiency();
  }
}
