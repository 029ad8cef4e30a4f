package allocator.dispatch.planning;

import allocator.dispatch.settings.Settings;
import allocator.round.Plan;
import allocator.round.Round;

/**
 * Solves a zone's rounds. A driver brings its own to time the solver, or to apply recorded plans.
 */
public interface RoundSolver {
  /** The solver and the effort that the settings name. */
  RoundSolver CONFIGURED =
      (round, settings, seed) -> settings.solver().solve(round, seed, settings.effort());

  Plan solve(Round round, Settings settings, long seed);
}
