package allocator.cli.options;

import allocator.evaluation.simulation.Needs;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give simulated workers a battery and a break. */
public final class StopOptions {
  @Option(
      names = "--endurance",
      paramLabel = "TIME",
      description = "In routes mode, how long a worker may be away from where it began.")
  @Nullable Duration endurance;

  @Option(
      names = "--recharge",
      paramLabel = "TIME",
      description = "The time there that makes its battery full again. Default: 0.")
  @Nullable Duration recharge;

  @Option(
      names = "--break",
      paramLabel = "TIME",
      description =
          "In routes mode, the length of a break in each shift that is at least twice as long.")
  @Nullable Duration rest;

  @Option(
      names = "--break-window",
      paramLabel = "TIME",
      description =
          "The time, around the middle of the shift, within which that break lies. Default: twice"
              + " its length.")
  @Nullable Duration window;

  public Needs needs() {
    return new Needs(endurance, recharge, rest, window);
  }
}
