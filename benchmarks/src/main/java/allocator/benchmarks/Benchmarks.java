package allocator.benchmarks;

import allocator.benchmarks.live.Consoles;
import allocator.benchmarks.live.FleetLoad;
import allocator.benchmarks.live.FullZone;
import allocator.benchmarks.live.HardRounds;
import allocator.benchmarks.live.HttpLoad;
import allocator.benchmarks.live.Latency;
import allocator.benchmarks.live.LiveRoutes;
import allocator.benchmarks.live.Soak;
import allocator.benchmarks.live.Throughput;
import allocator.benchmarks.routes.Days;
import allocator.benchmarks.routes.RoadFigures;
import allocator.benchmarks.routes.RoutePeers;
import allocator.benchmarks.routes.RouteQuality;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Runs one benchmark, and prints its table. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      Quality.class,
      Peers.class,
      RouteQuality.class,
      RoutePeers.class,
      Days.class,
      LiveRoutes.class,
      RoadFigures.class,
      SolveBenchmark.Run.class,
      FleetLoad.class,
      Throughput.class,
      Latency.class,
      FullZone.class,
      HardRounds.class,
      Soak.class,
      HttpLoad.class,
      Consoles.class
    })
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Benchmarks()).execute(args));
  }
}
