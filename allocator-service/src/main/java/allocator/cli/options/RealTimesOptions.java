package allocator.cli.options;

import allocator.evaluation.simulation.Unsteadiness;
import allocator.schedule.Pace;
import picocli.CommandLine.Option;

/** The options that say how a simulated day differs from the stated times. */
public final class RealTimesOptions {
  @Option(
      names = "--work-bias",
      paramLabel = "X",
      description =
          "Simulated work takes this multiple of its stated time, on average. Default: 1.")
  double workBias = 1;

  @Option(
      names = "--work-spread",
      paramLabel = "SHARE",
      description = "Its standard deviation, as a share of that mean. Default: 0.")
  double workSpread;

  @Option(
      names = "--travel-bias",
      paramLabel = "X",
      description = "The same as --work-bias, for ways. Default: 1.")
  double travelBias = 1;

  @Option(
      names = "--travel-spread",
      paramLabel = "SHARE",
      description = "The same as --work-spread, for ways. Default: 0.")
  double travelSpread;

  @Option(
      names = "--worker-spread",
      paramLabel = "SHARE",
      description = "How much simulated workers differ from each other, in both. Default: 0.")
  double workerSpread;

  public Unsteadiness unsteadiness() {
    return new Unsteadiness(
        new Pace(workBias, workSpread), new Pace(travelBias, travelSpread), workerSpread);
  }

  public boolean areGiven() {
    return !unsteadiness().equals(Unsteadiness.NONE);
  }
}
