package allocator.benchmarks;

import java.util.stream.DoubleStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Runs one benchmark, and prints its table. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      Quality.class,
      Ablation.class,
      Peers.class,
      SolveBenchmark.Run.class,
      Throughput.class,
      Latency.class,
      FullZone.class,
      HttpLoad.class
    })
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Benchmarks()).execute(args));
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static double millisOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start) / 1e6;
  }
}
