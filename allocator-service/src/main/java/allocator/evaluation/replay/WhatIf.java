package allocator.evaluation.replay;

import allocator.dispatch.settings.Settings;
import java.util.function.Supplier;

/**
 * How a replay runs.
 *
 * @param settings its policy
 * @param crews makes each zone's simulated workers
 */
public record WhatIf(Settings settings, Supplier<Crew> crews) {
  /** The input's own completions answer the decisions, if anything does. */
  public static WhatIf asLogged(Settings settings) {
    return new WhatIf(settings, () -> Crew.NONE);
  }

  /** Each task takes its stated time, and no one reports. */
  public static WhatIf assumed(Settings settings) {
    return asLogged(settings.withCompletion(Settings.Completion.ASSUMED));
  }

  public static WhatIf closedLoop(Settings settings, Supplier<Crew> crews) {
    return new WhatIf(settings.withCompletion(Settings.Completion.REPORTED), crews);
  }
}
