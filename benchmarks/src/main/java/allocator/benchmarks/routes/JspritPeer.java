package allocator.benchmarks.routes;

import static java.util.Comparator.comparingDouble;

import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Timing;
import allocator.solver.routing.model.RouteProblem;
import com.graphhopper.jsprit.core.algorithm.VehicleRoutingAlgorithm;
import com.graphhopper.jsprit.core.algorithm.box.Jsprit;
import com.graphhopper.jsprit.core.problem.Location;
import com.graphhopper.jsprit.core.problem.VehicleRoutingProblem;
import com.graphhopper.jsprit.core.problem.cost.AbstractForwardVehicleRoutingTransportCosts;
import com.graphhopper.jsprit.core.problem.driver.Driver;
import com.graphhopper.jsprit.core.problem.job.Service;
import com.graphhopper.jsprit.core.problem.solution.SolutionCostCalculator;
import com.graphhopper.jsprit.core.problem.solution.VehicleRoutingProblemSolution;
import com.graphhopper.jsprit.core.problem.solution.route.VehicleRoute;
import com.graphhopper.jsprit.core.problem.solution.route.activity.TimeWindow;
import com.graphhopper.jsprit.core.problem.solution.route.activity.TourActivity;
import com.graphhopper.jsprit.core.problem.vehicle.Vehicle;
import com.graphhopper.jsprit.core.problem.vehicle.VehicleImpl;
import com.graphhopper.jsprit.core.util.Solutions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * jsprit, with the value left out in its objective. It knows no prizes, so valuable tasks get its
 * high priorities.
 */
final class JspritPeer implements RoutePeer {
  @Override
  public String name() {
    return "jsprit";
  }

  /**
   * Each names what sets a priority, how much a ruin takes, and the mean legs that a mean task is
   * worth.
   */
  @Override
  public List<String> settings() {
    return List.of(
        "value-small-3",
        "value-small-30",
        "value-usual-30",
        "density-small-3",
        "density-small-30",
        "density-usual-3",
        "none-small-3");
  }

  @Override
  public List<List<Integer>> solve(RouteProblem problem, String setting, double seconds) {
    String[] words = setting.split("-", -1);
    double price = RoutePeer.priceOfValue(problem, Double.parseDouble(words[2]));
    SolutionCostCalculator objective =
        solution ->
            solution.getUnassignedJobs().stream()
                    .mapToDouble(job -> price * problem.task(Integer.parseInt(job.getId())).value())
                    .sum()
                + solution.getRoutes().stream()
                    .mapToDouble(route -> travelOf(problem, route))
                    .sum();
    // Its threshold cools by the count of iterations, so a trial outside its time finds how many
    // fit.
    int trial = run(problem, words, objective, 100_000, seconds / 10).iterations;
    List<List<Integer>> routes = new ArrayList<>(Collections.nCopies(problem.workers, List.of()));
    for (VehicleRoute route :
        run(problem, words, objective, 10 * trial, seconds).best.getRoutes()) {
      routes.set(
          Integer.parseInt(route.getVehicle().getId()),
          route.getActivities().stream().map(stop -> stop.getLocation().getIndex()).toList());
    }
    return routes;
  }

  private record Run(VehicleRoutingProblemSolution best, int iterations) {}

  private static Run run(
      RouteProblem problem,
      String[] words,
      SolutionCostCalculator objective,
      int iterations,
      double seconds) {
    Jsprit.Builder builder =
        Jsprit.Builder.newInstance(model(problem, words[0]))
            .setObjectiveFunction(objective)
            .setProperty(Jsprit.Parameter.FAST_REGRET, "true")
            .setProperty(Jsprit.Parameter.ITERATIONS, String.valueOf(iterations));
    if (words[1].equals("small")) {
      List.of(
              Jsprit.Parameter.RADIAL_MIN_SHARE,
              Jsprit.Parameter.RANDOM_BEST_MIN_SHARE,
              Jsprit.Parameter.RANDOM_REGRET_MIN_SHARE,
              Jsprit.Parameter.WORST_MIN_SHARE,
              Jsprit.Parameter.CLUSTER_MIN_SHARE)
          .forEach(least -> builder.setProperty(least, "3"));
      List.of(
              Jsprit.Parameter.RADIAL_MAX_SHARE,
              Jsprit.Parameter.RANDOM_BEST_MAX_SHARE,
              Jsprit.Parameter.RANDOM_REGRET_MAX_SHARE,
              Jsprit.Parameter.WORST_MAX_SHARE,
              Jsprit.Parameter.CLUSTER_MAX_SHARE)
          .forEach(most -> builder.setProperty(most, "20"));
    }
    VehicleRoutingAlgorithm algorithm = builder.buildAlgorithm();
    long end = System.nanoTime() + (long) (seconds * 1e9);
    int[] done = {0};
    algorithm.setMaxIterations(iterations);
    algorithm.setPrematureAlgorithmTermination(found -> ++done[0] > 0 && System.nanoTime() > end);
    return new Run(Solutions.bestOf(algorithm.searchSolutions()), done[0]);
  }

  private static VehicleRoutingProblem model(RouteProblem problem, String priorities) {
    VehicleRoutingProblem.Builder model =
        VehicleRoutingProblem.Builder.newInstance()
            .setFleetSize(VehicleRoutingProblem.FleetSize.FINITE)
            .setRoutingCost(new Costs(problem));
    for (int w = 0; w < problem.workers; w++) {
      // Workers with one place share a location, by which jsprit knows them to be alike.
      Worker worker = problem.worker(w);
      int twin =
          IntStream.rangeClosed(0, w)
              .filter(
                  other ->
                      Objects.equals(problem.worker(other).place(), worker.place())
                          && Objects.equals(problem.worker(other).endPlace(), worker.endPlace()))
              .findFirst()
              .orElseThrow();
      model.addVehicle(
          VehicleImpl.Builder.newInstance(String.valueOf(w))
              .setStartLocation(Location.newInstance(problem.startOf(twin)))
              .setEndLocation(Location.newInstance(problem.endOf(twin)))
              .setEarliestStart(problem.opens[problem.startOf(w)])
              .setLatestArrival(problem.until(w))
              .build());
    }
    double leg =
        RoutePeer.priceOfValue(problem, 0.2)
            * problem.round.tasks().stream().mapToDouble(Task::value).average().orElse(1);
    List<Integer> bestFirst =
        IntStream.range(0, problem.tasks)
            .boxed()
            .sorted(
                comparingDouble(
                    t ->
                        -problem.task(t).value()
                            / (priorities.equals("density") ? problem.duration[t] + leg : 1)))
            .toList();
    for (int rank = 0; rank < problem.tasks; rank++) {
      int t = bestFirst.get(rank);
      model.addJob(
          Service.Builder.newInstance(String.valueOf(t))
              .setLocation(Location.newInstance(t))
              .setServiceTime(problem.duration[t])
              .setTimeWindow(
                  TimeWindow.newInstance(problem.opens[t], Timing.closes(problem.task(t))))
              .setPriority(priorities.equals("none") ? 2 : 1 + 10 * rank / problem.tasks)
              .build());
    }
    return model.build();
  }

  private static double travelOf(RouteProblem problem, VehicleRoute route) {
    int from = route.getStart().getLocation().getIndex();
    double seconds = 0;
    for (TourActivity stop : route.getActivities()) {
      seconds += problem.legs.seconds(0, from, stop.getLocation().getIndex());
      from = stop.getLocation().getIndex();
    }
    return seconds + problem.legs.seconds(0, from, route.getEnd().getLocation().getIndex());
  }

  private static final class Costs extends AbstractForwardVehicleRoutingTransportCosts {
    private final RouteProblem problem;

    Costs(RouteProblem problem) {
      this.problem = problem;
    }

    @Override
    public double getDistance(Location from, Location to, double time, Vehicle vehicle) {
      return problem.legs.seconds(0, from.getIndex(), to.getIndex());
    }

    @Override
    public double getTransportTime(
        Location from, Location to, double time, Driver driver, Vehicle vehicle) {
      return getDistance(from, to, time, vehicle);
    }

    @Override
    public double getTransportCost(
        Location from, Location to, double time, Driver driver, Vehicle vehicle) {
      return getDistance(from, to, time, vehicle);
    }
  }
}
