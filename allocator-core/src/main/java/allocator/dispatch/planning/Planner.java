package allocator.dispatch.planning;

import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.state.Member;

/** Decides who gets which task. The rest of the engine knows nothing of how. */
public interface Planner {
  /** Closes the round that is due, and applies its plan. */
  RoundSummary closeRound();

  /** Acts on a worker that has just said that it can stay longer. */
  void offerExtension(Member member);
}
