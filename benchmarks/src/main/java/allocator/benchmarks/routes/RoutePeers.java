package allocator.benchmarks.routes;

import allocator.evaluation.report.PlanViews;
import allocator.output.Table;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.schedule.RouteClock;
import allocator.schedule.Timing;
import allocator.solver.Solver;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RoutePlans;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.routing.model.ValueBound;
import allocator.solver.routing.moves.CheapestInsertion;
import allocator.solver.routing.moves.Settling;
import allocator.solver.search.Dice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The side-by-side run, one thread each. A peer's plan must keep the safety rules. Whatever still
 * fits it is then added, as rule Q2 asks, which can only help it.
 */
@Command(
    name = "routes-peers",
    description = "The route search's default beside jsprit and OR-Tools routing.")
public final class RoutePeers implements Runnable {
  private static final List<RoutePeer> PEERS = List.of(new JspritPeer(), new OrToolsPeer());

  @Mixin RouteSet rounds;

  @Option(
      names = "--seconds",
      description = "Each peer's time for each round. Default: ${DEFAULT-VALUE}.")
  double seconds = 10;

  @Option(
      names = "--all-settings",
      description = "Run each peer under all its settings, and not only its best.")
  boolean allSettings;

  @Option(
      names = "--plans",
      paramLabel = "FOLDER",
      description = "Write the peers' plans there, as solve's JSON.")
  @Nullable Path plans;

  @Override
  public void run() {
    RouteSet.warmUp();
    PEERS.forEach(
        peer ->
            peer.solve(
                new RouteProblem(RouteGenerator.round("depot-2x150", 0), false, null),
                peer.settings().get(0),
                4));
    List<String> columns = new ArrayList<>(List.of("round", "whale"));
    PEERS.forEach(
        peer ->
            settingsOf(peer)
                .forEach(setting -> columns.add(peer.name() + (allSettings ? ":" + setting : ""))));
    Table table = new Table(columns);
    List<double[]> gaps = new ArrayList<>();
    rounds
        .yardsticks()
        .forEach(
            (name, known) -> {
              Round round = rounds.round(name);
              RouteProblem problem = new RouteProblem(round, false, null);
              if (!isModelled(problem)) {
                System.err.println(name + ": passed over, for rules that the peers' models lack");
                return;
              }
              List<Double> values =
                  new ArrayList<>(
                      List.of(RouteRules.valueOf(round, Solver.WHALE.solve(round).assignments())));
              PEERS.forEach(
                  peer ->
                      settingsOf(peer)
                          .forEach(
                              setting ->
                                  values.add(
                                      valueOf(
                                          problem,
                                          peer.solve(problem, setting, seconds),
                                          name + "." + peer.name()))));
              table.add(Stream.concat(Stream.of(name), values.stream()).toArray());
              double best = known > 0 ? known : Collections.max(values);
              gaps.add(
                  values.stream().mapToDouble(value -> RouteSet.gapPercent(value, best)).toArray());
              System.err.println(name + ": " + values);
            });
    table.add(
        Stream.concat(
                Stream.of("mean gap, %"),
                IntStream.range(0, columns.size() - 1)
                    .mapToObj(i -> gaps.stream().mapToDouble(row -> row[i]).sum() / gaps.size()))
            .toArray());
    System.out.print((allSettings ? table.turned() : table).toText());
    System.out.printf(
        "whale matches or beats every peer on %d rounds of %d%n",
        gaps.stream().filter(row -> Arrays.stream(row).allMatch(gap -> row[0] <= gap)).count(),
        gaps.size());
  }

  private List<String> settingsOf(RoutePeer peer) {
    return allSettings ? peer.settings() : peer.settings().subList(0, 1);
  }

  private static boolean isModelled(RouteProblem problem) {
    return problem.allSuitAll()
        && !problem.hasPlaceless
        && IntStream.range(0, problem.workers)
            .allMatch(w -> !problem.willing[w] && problem.legs.vehicle[w] == 0)
        && IntStream.range(0, problem.tasks)
            .allMatch(
                t ->
                    problem.priority[t] == 0 && problem.opens[t] <= Timing.closes(problem.task(t)));
  }

  private double valueOf(RouteProblem problem, List<List<Integer>> routes, String name) {
    List<Assignment> assignments = new ArrayList<>();
    for (int w = 0; w < problem.workers; w++) {
      RouteClock clock = new RouteClock(problem.worker(w), problem.round.travel());
      routes
          .get(w)
          .forEach(task -> assignments.add(clock.visit(problem.task(task), Phase.INITIAL)));
    }
    double own = RouteRules.valueOf(problem.round, assignments);
    Plan plan = completed(problem, assignments);
    if (plans != null) {
      try {
        Files.writeString(
            Files.createDirectories(plans).resolve(name + ".json"),
            new PlanViews(problem.round, plan, 1000 * seconds).toJson().toString());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return Math.max(own, RouteRules.valueOf(problem.round, plan.assignments()));
  }

  /** Returns a peer's plan with what rules Q2 and Q3 add to it. */
  private static Plan completed(RouteProblem problem, List<Assignment> assignments) {
    Routes routes = new Routes(problem);
    Takers takers = new Takers(problem);
    RoutePlans.resume(routes, assignments);
    Neighbours neighbours = new Neighbours(problem, takers.hopeful);
    new Settling(routes, takers, new CheapestInsertion(routes, takers, neighbours, new Dice(0)))
        .apply();
    return RoutePlans.toPlan(
        problem, takers, routes.committed, new ValueBound(problem, takers, true).value(), true);
  }
}
