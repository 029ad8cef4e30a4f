package allocator.cli.options;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.settings.Settings;
import allocator.evaluation.simulation.ClosedLoop;
import allocator.evaluation.simulation.SeenDay;
import allocator.evaluation.simulation.Unsteadiness;
import allocator.round.InvalidValueException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a what-if in which simulated workers answer the assignments. */
public final class LoopOptions {
  private static final int MOST_REPEATS = 1_000;

  @Option(
      names = "--closed-loop",
      description =
          "Let simulated workers do the tasks, in the times that the log's completions show. A"
              + " bias, a spread or --repeats implies it, and so does --on-time in a what-if.")
  boolean closedLoop;

  @Mixin RealTimesOptions times = new RealTimesOptions();

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description =
          "Draw so many days, and give the means with their margins of error. Default: 1, or 5 for"
              + " a comparison with a spread.")
  @Nullable Integer repeats;

  /** Whether the options themselves ask for it. */
  public boolean areGiven() {
    if (repeats != null && (repeats < 1 || repeats > MOST_REPEATS)) {
      throw new InvalidValueException(
          "--repeats", repeats, "a whole number from 1 to " + MOST_REPEATS);
    }
    return times.areGiven() || closedLoop || repeats != null;
  }

  /**
   * Returns the loop in which what-ifs of these settings run, or null if they assume completion.
   */
  public @Nullable ClosedLoop loopFor(
      List<Settings> runs, boolean compares, Supplier<@Nullable SeenDay> seen) {
    if (!areGiven() && runs.stream().allMatch(run -> run.onTime() == null)) {
      return null;
    }
    Unsteadiness unsteadiness = times.unsteadiness();
    return new ClosedLoop(
        seen.get(),
        unsteadiness,
        requireNonNullElse(repeats, compares && unsteadiness.isRandom() ? 5 : 1));
  }
}
