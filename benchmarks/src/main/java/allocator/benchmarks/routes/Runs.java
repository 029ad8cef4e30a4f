package allocator.benchmarks.routes;

import picocli.CommandLine.Option;

/** How often, and how hard, each round is solved. */
final class Runs {
  @Option(
      names = "--seeds",
      description = "Solver seeds for each round. Default: ${DEFAULT-VALUE}.")
  int seeds = 5;

  @Option(names = "--effort", description = "Default: ${DEFAULT-VALUE}.")
  double effort = 1;
}
