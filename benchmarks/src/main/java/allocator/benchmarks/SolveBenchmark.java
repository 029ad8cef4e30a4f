package allocator.benchmarks;

import allocator.round.Plan;
import allocator.round.Round;
import allocator.solver.Solver;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The warm time of one solve, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-Xmx1g")
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class SolveBenchmark {
  @Param({
    "busy-100x1000",
    "coarse-50x150",
    "field-50x250",
    "triplets-167x501",
    "busy-1000x10000",
    "busy-10000x100000",
    "field-10000x100000",
    "priority-10000x100000"
  })
  public String name;

  @Param("")
  public String folder;

  private Round round;

  @Setup
  public void load() {
    RoundSet rounds = new RoundSet();
    rounds.folder = folder.isEmpty() ? null : Path.of(folder);
    round = rounds.round(name);
  }

  @Benchmark
  public Plan solve() {
    return Solver.WHALE.solve(round);
  }

  @Command(name = "jmh", description = "Warm solve times by JMH, in 1 GB of heap.")
  static final class Run implements Callable<Integer> {
    @Mixin RoundSet rounds;

    @Override
    public Integer call() throws RunnerException {
      var options = new OptionsBuilder().include(SolveBenchmark.class.getName());
      if (rounds.folder != null || !rounds.names.isEmpty()) {
        options
            .param("name", rounds.names().toArray(String[]::new))
            .param("folder", Objects.toString(rounds.folder, ""));
      }
      new Runner(options.build()).run();
      return 0;
    }
  }
}
