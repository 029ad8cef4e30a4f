package allocator.solver.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Unassigned;
import allocator.round.Worker;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RouteCasesTest {
  /** At 36 km/h, just under 100 s for each kilometre north. */
  private static Place km(double north) {
    return new Place(north * 0.008993, 0);
  }

  private static Worker van(String id, int online) {
    return Worker.of(id, online).at(km(0), null).withSpeed(36.0);
  }

  private static Plan solve(List<Task> tasks, Worker... workers) {
    Round round = Round.ofRoutes(tasks, List.of(workers), Policy.DEFAULT);
    new RouteRules(round).assertSafe(Solver.GREEDY.solve(round));
    Plan plan = Solver.WHALE.solve(round, 1, 0.2);
    new RouteRules(round).assertAllRules(plan);
    return plan;
  }

  private static List<Task> many(int count, IntFunction<Place> place) {
    return IntStream.range(0, count)
        .mapToObj(i -> Task.of("t%02d".formatted(i), 600).at(place.apply(i)).withValue(1 + i))
        .toList();
  }

  @Test
  void oneWorkerSetsOffLateForATaskThatOpensLate() {
    Plan plan =
        solve(
            List.of(
                Task.of("far", 60).at(km(3)).withNotBefore(1000), Task.of("near", 60).at(km(1))),
            van("a", 2000).withStart(100));

    assertThat(plan.assignments())
        .containsExactly(
            new Assignment("near", "a", Phase.INITIAL, 200, 260, 100),
            new Assignment("far", "a", Phase.INITIAL, 1000, 1060, 200));
    assertThat(plan.totalEfficiency()).isEqualTo(420.0 / 2000);
    assertThat(plan.gap()).isZero();
  }

  @Test
  void noWorkersAndNoTasks() {
    assertThat(solve(many(1, RouteCasesTest::km)).unassigned())
        .containsExactly(new Unassigned("t00", Reason.NO_WORKER));
    assertThat(solve(List.of(), van("a", 60)).valueBound()).isZero();
    assertThat(solve(List.of()).gap()).isZero();
  }

  @Test
  void atOnePlaceOrWithNoPlacesTheMostValuableTasksAreServed() {
    Plan onePlace = solve(many(90, i -> km(1)), van("a", 3100), van("b", 3100));
    Plan noPlaces = solve(many(90, i -> null), Worker.of("a", 3000), Worker.of("b", 3000));

    assertThat(List.of(onePlace, noPlaces)).allMatch(plan -> plan.totalValue() == 855);
    assertThat(onePlace.assignments().stream().mapToInt(Assignment::travelSeconds).sum())
        .isEqualTo(200);
    assertThat(noPlaces.valueBound()).isEqualTo(855);
  }

  @Test
  void aTaskWithNoPlaceIsDoneWhereTheWorkerIs() {
    Plan plan =
        solve(
            List.of(
                Task.of("a", 10).at(km(1)).withDeadline(110),
                Task.of("call", 10).withDeadline(120).withNotBefore(110),
                Task.of("b", 10).at(km(3))),
            van("w", 999));

    assertThat(plan.assignments())
        .extracting(Assignment::travelSeconds)
        .containsExactly(100, 0, 200);
  }

  @Test
  void theDateLineAndThePolesAreNoFurtherThanTheyAre() {
    Plan acrossTheLine =
        solve(
            many(20, i -> new Place(0, i % 2 == 0 ? 179.999 : -179.999)),
            van("a", 12_100).at(new Place(0, 180), null));
    Plan roundThePole =
        solve(
            many(20, i -> new Place(i < 2 ? 90 : 89.999, 18 * i - 180)),
            van("a", 12_150).at(new Place(90, 0), null));

    assertThat(acrossTheLine.unassigned()).isEmpty();
    assertThat(roundThePole.unassigned()).isEmpty();
  }

  @Test
  void reasonsCountTheWayThereAndToTheEndPlace() {
    Plan plan =
        solve(
            List.of(
                Task.of("a narrow window", 100).withNotBefore(50).withDeadline(149),
                Task.of("b late by the way there", 100).at(km(2)).withDeadline(299),
                Task.of("c long by the way home", 601).at(km(2)),
                Task.of("d opens after the shift", 10).withNotBefore(Integer.MAX_VALUE),
                Task.of("e sensor", 10).withSensors(Set.of("air")),
                Task.of("f far", 10).at(km(4)),
                Task.of("g crowded out", 600).at(km(2)),
                Task.of("h served", 600).at(km(2)).withValue(2)),
            van("w", 1000).at(km(0), 3000.0).withEndPlace(km(0)));

    assertThat(plan.unassigned())
        .extracting(Unassigned::reason)
        .containsExactly(
            Reason.DEADLINE,
            Reason.DEADLINE,
            Reason.TOO_LONG,
            Reason.TOO_LONG,
            Reason.MISSING_SENSOR,
            Reason.OUT_OF_REACH,
            Reason.NO_CAPACITY);
  }

  @Test
  void aWorkerThatCannotReachItsEndPlaceGetsNothing() {
    Plan plan =
        solve(
            List.of(Task.of("on the way", 10).at(km(1))),
            van("a", 500).withEndPlace(km(6)).withPossibility(0.0));

    assertThat(plan.assignments()).isEmpty();
  }

  @Test
  void anExtensionsDelayIncludesTheWayToTheEndPlace() {
    List<Task> tasks = List.of(Task.of("t", 400).at(km(1)));
    Worker willing = van("a", 500).withEndPlace(km(0)).withPossibility(0.1);

    assertThat(solve(tasks, willing.withMaxExtension(100)).assignments())
        .containsExactly(new Assignment("t", "a", Phase.ELASTIC, 100, 500, 100));
    assertThat(solve(tasks, willing.withMaxExtension(99)).assignments()).isEmpty();
  }

  @Test
  void anEmergencyGoesFirstToTheNearestWorkerWhateverThatCosts() {
    List<Task> tasks = new ArrayList<>(many(40, i -> km(-i / 10.0)));
    tasks.add(Task.of("leak", 600).at(km(20)).withPriority(9).withValue(0.1));

    Plan plan = solve(tasks, van("a", 3000), van("b", 3000).at(km(1), null));

    assertThat(plan.assignments())
        .contains(new Assignment("leak", "b", Phase.INITIAL, 1900, 2500, 1900));
  }

  @Test
  void ofEqualChoicesTheOlderTaskGoesFirstToTheWorkerFreeLongest() {
    List<Task> tasks =
        List.of(Task.of("a", 100).withNotBefore(-5), Task.of("b", 100).withNotBefore(-50));
    List<Task> late = List.of(Task.of("t", 100).withNotBefore(500));

    for (Solver solver : List.of(Solver.WHALE, Solver.GREEDY)) {
      assertThat(
              solver
                  .solve(Round.ofRoutes(tasks, List.of(van("w", 200)), Policy.DEFAULT))
                  .assignments())
          .extracting(Assignment::taskId)
          .containsExactly("b", "a");
      assertThat(
              solver
                  .solve(
                      Round.ofRoutes(
                          late, List.of(van("a", 900).withStart(9), van("b", 900)), Policy.DEFAULT))
                  .assignments())
          .extracting(Assignment::workerId)
          .containsExactly("b");
    }
  }

  @Test
  void theBaselineTakesWhatCanStartSoonestWhateverItIsWorth() {
    Round round =
        Round.ofRoutes(
            List.of(Task.of("near", 500).at(km(1)), Task.of("rich", 500).at(km(2)).withValue(9)),
            List.of(van("a", 800)),
            Policy.DEFAULT);

    assertThat(Solver.GREEDY.solve(round).totalValue()).isEqualTo(1);
    assertThat(Solver.WHALE.solve(round).totalValue()).isEqualTo(9);
  }

  @Test
  void theBoundKnowsThatTasksCrowdOneWindow() {
    List<Task> tasks =
        many(30, i -> null).stream().map(task -> task.withValue(1).withDeadline(1200)).toList();

    assertThat(solve(tasks, Worker.of("a", 24_000)).valueBound()).isBetween(2.0, 3.0);
  }

  @Test
  void theSolversOfFillModeAndImpossibleNumbersAreRefused() {
    Round round =
        Round.ofRoutes(many(2, RouteCasesTest::km), List.of(van("a", 9000)), Policy.DEFAULT);

    assertThatThrownBy(() -> Solver.PAPER.solve(round)).hasMessageContaining("--mode fill");
    assertThatThrownBy(() -> Solver.WHALE.solve(round.withTravel((from, to, speed) -> -1)))
        .hasMessageContaining("0 or more");
    assertThatThrownBy(() -> Task.of("t", 1).withValue(Double.NaN)).hasMessageContaining("value");
    assertThatThrownBy(() -> van("a", 1).withSpeed(0.0)).hasMessageContaining("speedKmh");
  }

  @Test
  void fillModePassesOverTheNewFields() {
    Round plain =
        new Round(
            List.of(Task.of("t", 60).at(km(5))),
            List.of(Worker.of("a", 60).at(km(0), null)),
            Policy.DEFAULT);
    Round full =
        new Round(
            List.of(plain.tasks().get(0).withValue(7).withNotBefore(999)),
            List.of(van("a", 60).withStart(50).withEndPlace(km(9))),
            Policy.DEFAULT);

    assertThat(Solver.WHALE.solve(full)).isEqualTo(Solver.WHALE.solve(plain));
  }
}
