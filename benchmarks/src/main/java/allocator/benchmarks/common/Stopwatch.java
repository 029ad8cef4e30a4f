package allocator.benchmarks.common;

import java.util.stream.DoubleStream;

/** Times work. */
public final class Stopwatch {
  private Stopwatch() {}

  public static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  public static double millisOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start) / 1e6;
  }
}
