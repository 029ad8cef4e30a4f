package allocator.benchmarks;

import allocator.benchmarks.common.Generators;
import allocator.benchmarks.common.Stopwatch;
import allocator.output.Table;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Round;
import allocator.solver.Solver;
import allocator.solver.fill.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The side-by-side run. Both peers keep S1-S4 and Q1, and Q2 for the tasks that have no deadline;
 * to leave out the rest of Q2 can only help them. Rounds with priorities are passed over.
 */
@Command(
    name = "peers",
    description = "How much sooner the default solver reaches what CP-SAT and Timefold reach.")
final class Peers implements Runnable {
  private static final long MOST_PAIRS = 300_000;

  /** What a peer reached, and when it stopped. */
  record Result(double efficiency, double seconds) {}

  @Mixin RoundSet rounds;

  @Option(
      names = "--seconds",
      description = "Each peer's time for each round. Default: ${DEFAULT-VALUE}.")
  int seconds = 20;

  @Override
  public void run() {
    RoundSet.warmUp();
    Round warmUp = Generators.round("field-30x100", 0);
    CpSatPeer.solve(warmUp, 2);
    TimefoldPeer.solve(warmUp, 8);
    Table table =
        new Table(
            "round",
            "cpSat",
            "cpSatSeconds",
            "timefold",
            "timefoldSeconds",
            "whale",
            "effort",
            "whaleMillis",
            "timesSooner");
    for (String name : rounds.names()) {
      Round round = rounds.round(name);
      if (round.tasks().stream().anyMatch(task -> task.priority() > 0)
          || (long) round.tasks().size() * round.workers().size() > MOST_PAIRS) {
        System.err.println(name + ": passed over, for its priorities or its size");
        continue;
      }
      Result cpSat = CpSatPeer.solve(round, seconds);
      Result timefold = TimefoldPeer.solve(round, seconds);
      boolean tie = Math.abs(cpSat.efficiency - timefold.efficiency) < 1e-7;
      Result better =
          (tie ? cpSat.seconds < timefold.seconds : cpSat.efficiency > timefold.efficiency)
              ? cpSat
              : timefold;
      // More effort continues the same search, so the least effort that gets there times one run.
      double effort = 1.0 / 1024;
      while (effort < 256
          && Solver.WHALE.solve(round, 1, effort).totalEfficiency() < better.efficiency - 1e-7) {
        effort *= 2;
      }
      double enough = effort;
      double whale = Solver.WHALE.solve(round, 1, enough).totalEfficiency();
      double millis =
          Stopwatch.median(
              IntStream.range(0, enough > 8 ? 1 : 21)
                  .mapToDouble(
                      i -> Stopwatch.millisOf(() -> Solver.WHALE.solve(round, 1, enough))));
      table.add(
          name,
          Quality.exact(cpSat.efficiency),
          cpSat.seconds,
          Quality.exact(timefold.efficiency),
          timefold.seconds,
          Quality.exact(whale),
          enough,
          millis,
          whale < better.efficiency - 1e-7 ? "never" : Math.round(1000 * better.seconds / millis));
      System.err.println(name + ": done");
    }
    System.out.print(table.toText());
  }

  /**
   * The peers' start: for each task, its worker and whether it is an extension, by the greedy
   * solver.
   */
  record Start(Map<Integer, Integer> workerOf, Set<Integer> extensions) {
    static Start of(Round round, Problem problem) {
      Map<String, Integer> tasks =
          IntStream.range(0, problem.tasks)
              .boxed()
              .collect(Collectors.toMap(t -> problem.task(t).id(), t -> t));
      Map<String, Integer> workers =
          IntStream.range(0, problem.workers)
              .boxed()
              .collect(Collectors.toMap(w -> problem.worker(w).id(), w -> w));
      Start start = new Start(new HashMap<>(), new HashSet<>());
      for (Assignment each : Solver.GREEDY.solve(round).assignments()) {
        start.workerOf.put(tasks.get(each.taskId()), workers.get(each.workerId()));
        if (each.phase() == Phase.ELASTIC) {
          start.extensions.add(tasks.get(each.taskId()));
        }
      }
      return start;
    }

    boolean has(int task, int worker, boolean extension) {
      return workerOf.getOrDefault(task, -1) == worker && extensions.contains(task) == extension;
    }
  }
}
