package allocator.dispatch;

import allocator.round.Plan;
import allocator.round.Round;

/** Hears a zone's decisions, in order. It must not call back into the zone. */
public interface ZoneListener {
  void decided(Output output);

  /** Follows the round's own outputs. */
  default void roundClosed(RoundSummary summary) {}

  /** Solves a round. A driver overrides this to time the solver, or to apply a recorded plan. */
  default Plan plan(Round round, Settings settings, long seed) {
    return settings.solver().solve(round, seed, settings.effort());
  }
}
