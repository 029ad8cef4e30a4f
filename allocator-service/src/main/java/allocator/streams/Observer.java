package allocator.streams;

import allocator.avro.RoutedInput;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.RoundSummary;

/**
 * Hears what an instance does, for its metrics. It is called from the stream threads before the
 * commit, so work that is done again after a fault is heard again.
 */
public interface Observer {
  Observer NONE = new Observer() {};

  default void applied(Input input) {}

  /** Follows {@link #applied}, with the record that it came in. */
  default void resulted(RoutedInput input, Outcome outcome) {}

  /** {@code unreadable} tells a bad record from an event that its zone refused. */
  default void rejected(boolean unreadable) {}

  /** Hears each decision but the two of a {@link Output#renews renewal}. */
  default void decided(Output output) {}

  default void roundClosed(RoundSummary summary, double solveMillis) {}
}
