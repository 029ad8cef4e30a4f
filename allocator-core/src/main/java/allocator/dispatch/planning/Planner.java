package allocator.dispatch.planning;

import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ModeRules;
import org.jspecify.annotations.Nullable;

/** Decides who gets which task. The rest of the engine knows nothing of how. */
public interface Planner {
  /**
   * Does what is due at a window's close. Returns the summary of its round, or null if it solved
   * nothing.
   */
  @Nullable RoundSummary close();

  /**
   * Acts on a worker that has just said that it can stay longer. A {@code held} zone is catching
   * up.
   */
  void offerExtension(Member member, boolean held);

  /** Returns what a worker that was asked to stay longer is still wanted for, if anything. */
  @Nullable OpenQuestion questionTo(Member member, long now);

  /** Takes over a zone whose settings, and perhaps whose mode, have just changed. */
  void takeOver();

  ModeRules mode();
}
