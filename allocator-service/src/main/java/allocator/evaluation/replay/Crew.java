package allocator.evaluation.replay;

import allocator.dispatch.event.Output;
import allocator.dispatch.event.ZoneInput;
import allocator.schedule.Timing;
import org.jspecify.annotations.Nullable;

/** Simulated workers of one zone, who answer a replay's decisions. */
public interface Crew {
  Crew NONE = new Crew() {};

  /** Hears an input that the engine has applied. */
  default void see(ZoneInput event) {}

  default void hear(Output decision) {}

  /** Returns when one of them next acts, or {@link Timing#NEVER}. */
  default long nextTime() {
    return Timing.NEVER;
  }

  /** Does that, and returns its event if it has one. */
  default @Nullable ZoneInput act() {
    return null;
  }
}
