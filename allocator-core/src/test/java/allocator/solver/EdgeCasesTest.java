package allocator.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import allocator.round.Assignment;
import allocator.round.InvalidValueException;
import allocator.round.Place;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Unassigned;
import allocator.round.Worker;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EdgeCasesTest {
  private static final int WEEK = 604_800;

  private static Plan solve(Solver solver, List<Task> tasks, Worker... workers) {
    return solver.solve(new Round(tasks, List.of(workers), Policy.DEFAULT));
  }

  private static List<Task> tasks(int count, IntUnaryOperator duration) {
    return IntStream.range(0, count)
        .mapToObj(i -> Task.of("t" + i, duration.applyAsInt(i)))
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void withNoTasksEveryWorkerIsIdle(Solver solver) {
    assertThat(solve(solver, List.of(), Worker.of("w", 600)))
        .isEqualTo(new Plan(List.of(), List.of(), 0, 0, 10, 10));
  }

  @ParameterizedTest
  @EnumSource
  void withNoWorkersEveryTaskSaysSo(Solver solver) {
    assertThat(solve(solver, tasks(3, i -> 60)).unassigned())
        .hasSize(3)
        .extracting(Unassigned::reason)
        .containsOnly(Reason.NO_WORKER);
  }

  @ParameterizedTest
  @EnumSource
  void whereNothingFitsTheBoundIsZero(Solver solver) {
    Plan plan = solve(solver, tasks(50, i -> 1000 + i), Worker.of("w", 10), Worker.of("v", 20));

    assertThat(plan.upperBound()).isZero();
    assertThat(plan.unassigned())
        .hasSize(50)
        .extracting(Unassigned::reason)
        .containsOnly(Reason.TOO_LONG);
  }

  @Test
  void tasksThatAreAllAlikeMeetTheBound() {
    Plan plan =
        solve(Solver.WHALE, tasks(1000, i -> 700), Worker.of("w", 3600), Worker.of("v", 7200));

    assertThat(plan.assignments()).hasSize(15);
    assertThat(plan.gap()).isZero();
  }

  @Test
  void oneWorkerTakesAHundredThousandTasksOfASecond() {
    assertThat(solve(Solver.WHALE, tasks(100_000, i -> 1), Worker.of("w", WEEK)).assignments())
        .hasSize(100_000);
  }

  @Test
  void oneWorkerIsFilledExactlyFromAHundredThousandTasks() {
    assertThat(
            solve(Solver.WHALE, tasks(100_000, i -> 300 + i % 3001), Worker.of("w", WEEK))
                .totalEfficiency())
        .isEqualTo(1);
  }

  @Test
  void secondsAndWeeksGoSideBySide() {
    Plan plan =
        solve(
            Solver.WHALE,
            List.of(
                Task.of("blink", 1),
                Task.of("wink", 1),
                Task.of("week", WEEK),
                Task.of("almost", WEEK - 1)),
            Worker.of("a", 1),
            Worker.of("b", WEEK),
            Worker.of("c", WEEK));

    assertThat(plan.totalEfficiency()).isEqualTo(3);
  }

  @Test
  void reachWorksAtAPoleAndAcrossTheDateLine() {
    Plan plan =
        solve(
            Solver.WHALE,
            List.of(
                Task.of("pole", 60).at(new Place(90, -120)),
                Task.of("east", 60).at(new Place(0, -179.999)),
                Task.of("far", 60).at(new Place(0, 179))),
            Worker.of("north", 600).at(new Place(89.999, 60), 200.0),
            Worker.of("west", 600).at(new Place(0, 179.999), 300.0));

    assertThat(plan.assignments())
        .extracting(Assignment::taskId, Assignment::workerId)
        .containsExactly(tuple("pole", "north"), tuple("east", "west"));
    assertThat(plan.unassigned()).containsExactly(new Unassigned("far", Reason.OUT_OF_REACH));
  }

  @Test
  void moreKindsOfSensorThanAMaskHasBitsStayApart() {
    Worker[] workers =
        IntStream.range(0, 200)
            .mapToObj(i -> Worker.of("w" + i, 600).withSensors(Set.of("s" + i)))
            .toArray(Worker[]::new);

    Plan plan =
        solve(
            Solver.WHALE,
            IntStream.range(0, 200)
                .mapToObj(i -> Task.of("w" + i, 60).withSensors(Set.of("s" + i)))
                .toList(),
            workers);

    assertThat(plan.assignments())
        .hasSize(200)
        .allMatch(each -> each.taskId().equals(each.workerId()));
  }

  @Test
  void theMoreUrgentTaskComesFirstUnlessADeadlineForbidsIt() {
    Plan plan =
        solve(
            Solver.WHALE,
            List.of(
                Task.of("routine", 100),
                Task.of("urgent", 300).withPriority(9),
                Task.of("due", 200).withDeadline(250)),
            Worker.of("w", 600));

    assertThat(plan.assignments())
        .extracting(Assignment::taskId)
        .containsExactly("due", "urgent", "routine");
  }

  @Test
  void anExactFillIsPreferredToOvertime() {
    Plan plan =
        solve(
            Solver.WHALE,
            List.of(Task.of("a", 60), Task.of("b", 40), Task.of("c", 70)),
            Worker.of("w", 100).withPossibility(0.0));

    assertThat(plan.totalCost()).isZero();
  }

  @Test
  void aValueOutsideTheModelIsRefusedByName() {
    Map<String, Runnable> attempts =
        Map.of(
            "durationSeconds is 0", () -> Task.of("t", 0),
            "onlineSeconds is -5", () -> Worker.of("w", -5),
            "durationSeconds is 2147483647", () -> Task.of("t", Integer.MAX_VALUE),
            "possibility is NaN", () -> Worker.of("w", 1).withPossibility(Double.NaN),
            "deadlineSeconds is NaN", () -> Task.of("t", 1).withDeadline(Double.NaN),
            "radiusMeters is Infinity", () -> Worker.of("w", 1).at(null, Double.POSITIVE_INFINITY),
            "lat is 91.0", () -> Task.of("t", 1).at(new Place(91, 0)),
            "delay-cost is -1.0",
                () ->
                    solve(
                        Solver.WHALE,
                        new Round(List.of(), List.of(), new Policy(0.5, 1, -1)).tasks()),
            "effort is 0.0",
                () -> Solver.WHALE.solve(new Round(List.of(), List.of(), Policy.DEFAULT), 1, 0),
            "taskId is 't' twice",
                () -> solve(Solver.WHALE, List.of(Task.of("t", 1), Task.of("t", 2))));

    attempts.forEach(
        (message, attempt) ->
            assertThatThrownBy(attempt::run)
                .isInstanceOf(InvalidValueException.class)
                .hasMessageStartingWith(message + "; expected"));
  }
}
