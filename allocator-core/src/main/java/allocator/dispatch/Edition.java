package allocator.dispatch;

import allocator.dispatch.handlers.Breaches;
import allocator.dispatch.handlers.InputHandlers;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.ModeRules;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.SpecDiff;
import allocator.dispatch.state.ZoneListener;
import allocator.dispatch.state.ZoneState;
import allocator.dispatch.state.ZoneStore;
import java.util.function.Supplier;

/**
 * Makes the parts of a zone whose rules have changed between releases. The service runs only {@link
 * #CURRENT}. The replay of an old journal may bring another.
 */
public interface Edition {
  Edition CURRENT = new Edition() {};

  default ZoneState state(
      String zone,
      Settings settings,
      Supplier<ModeRules> mode,
      SpecDiff diff,
      ZoneStore store,
      ZoneListener listener) {
    return new ZoneState(zone, settings, mode, diff, store, listener);
  }

  default Reasons reasons(ZoneState state) {
    return new Reasons(state);
  }

  default InputHandlers handlers(ZoneState state, Queues queues, Supplier<Planner> planner) {
    return new InputHandlers(state, queues, new Breaches(state, queues), planner);
  }
}
