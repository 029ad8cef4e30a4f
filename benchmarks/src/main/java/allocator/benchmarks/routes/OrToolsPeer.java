package allocator.benchmarks.routes;

import allocator.schedule.Timing;
import allocator.solver.routing.model.RouteProblem;
import com.google.ortools.Loader;
import com.google.ortools.constraintsolver.FirstSolutionStrategy;
import com.google.ortools.constraintsolver.LocalSearchMetaheuristic;
import com.google.ortools.constraintsolver.RoutingDimension;
import com.google.ortools.constraintsolver.RoutingIndexManager;
import com.google.ortools.constraintsolver.RoutingModel;
import com.google.ortools.constraintsolver.main;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * OR-Tools routing, with each task optional at the price of its value. Its tables stay in native
 * code.
 */
final class OrToolsPeer implements RoutePeer {
  @Override
  public String name() {
    return "orTools";
  }

  /** Each names a metaheuristic, a first solution, and the mean legs that a mean task is worth. */
  @Override
  public List<String> settings() {
    return List.of(
        "tabu-insertion-3",
        "tabu-insertion-10",
        "guided-insertion-1",
        "guided-insertion-3",
        "guided-insertion-10",
        "guided-insertion-100",
        "guided-path-3",
        "annealing-insertion-3");
  }

  @Override
  public List<List<Integer>> solve(RouteProblem problem, String setting, double seconds) {
    Loader.loadNativeLibraries();
    String[] words = setting.split("-", -1);
    RoutingIndexManager indexes =
        new RoutingIndexManager(
            problem.nodes,
            problem.workers,
            IntStream.range(0, problem.workers).map(problem::startOf).toArray(),
            IntStream.range(0, problem.workers).map(problem::endOf).toArray());
    RoutingModel model = new RoutingModel(indexes);
    Map<Integer, Integer> travel = new HashMap<>();
    Map<Integer, Integer> elapsed = new HashMap<>();
    int[] transits = new int[problem.workers];
    for (int w = 0; w < problem.workers; w++) {
      model.setArcCostEvaluatorOfVehicle(
          travel.computeIfAbsent(
              problem.legs.vehicle[w],
              vehicle -> model.registerTransitMatrix(table(problem, vehicle, 0))),
          w);
      transits[w] =
          elapsed.computeIfAbsent(
              problem.legs.vehicle[w],
              vehicle -> model.registerTransitMatrix(table(problem, vehicle, 1)));
    }
    int horizon = IntStream.range(0, problem.workers).map(problem::until).max().orElse(0);
    model.addDimensionWithVehicleTransits(transits, horizon, horizon, false, "time");
    RoutingDimension time = model.getMutableDimension("time");
    double price = RoutePeer.priceOfValue(problem, Double.parseDouble(words[2]));
    for (int t = 0; t < problem.tasks; t++) {
      time.cumulVar(indexes.nodeToIndex(t))
          .setRange(problem.opens[t], Timing.closes(problem.task(t)));
      model.addDisjunction(
          new long[] {indexes.nodeToIndex(t)}, Math.round(price * problem.task(t).value()));
    }
    for (int w = 0; w < problem.workers; w++) {
      time.cumulVar(model.start(w)).setValue(problem.opens[problem.startOf(w)]);
      time.cumulVar(model.end(w)).setMax(problem.until(w));
    }
    var solution =
        model.solveWithParameters(
            main.defaultRoutingSearchParameters().toBuilder()
                .setLocalSearchMetaheuristic(
                    switch (words[0]) {
                      case "tabu" -> LocalSearchMetaheuristic.Value.TABU_SEARCH;
                      case "annealing" -> LocalSearchMetaheuristic.Value.SIMULATED_ANNEALING;
                      default -> LocalSearchMetaheuristic.Value.GUIDED_LOCAL_SEARCH;
                    })
                .setFirstSolutionStrategy(
                    words[1].equals("path")
                        ? FirstSolutionStrategy.Value.PATH_CHEAPEST_ARC
                        : FirstSolutionStrategy.Value.PARALLEL_CHEAPEST_INSERTION)
                .setTimeLimit(
                    com.google.protobuf.Duration.newBuilder()
                        .setSeconds((long) seconds)
                        .setNanos((int) (seconds % 1 * 1e9)))
                .build());
    List<List<Integer>> routes = new ArrayList<>();
    for (int w = 0; w < problem.workers; w++) {
      routes.add(new ArrayList<>());
      for (long at = solution.value(model.nextVar(model.start(w)));
          !model.isEnd(at);
          at = solution.value(model.nextVar(at))) {
        routes.get(w).add(indexes.indexToNode(at));
      }
    }
    return routes;
  }

  private static long[][] table(RouteProblem problem, int vehicle, int durations) {
    long[][] seconds = new long[problem.nodes][problem.nodes];
    for (int from = 0; from < problem.nodes; from++) {
      for (int to = 0; to < problem.nodes; to++) {
        seconds[from][to] =
            problem.legs.seconds(vehicle, from, to) + (long) durations * problem.duration[from];
      }
    }
    return seconds;
  }
}
