package allocator.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.solver.Solver;
import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PaperTest {
  @Test
  void reversalTurnsFourTasksAroundFromTheFourth() {
    assertThat(Sequences.reverse(new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9}, 3, 4))
        .containsExactly(1, 2, 3, 7, 6, 5, 4, 8, 9);
  }

  @Test
  void localSearchMovesTheFifthTaskToSecondPlace() {
    assertThat(Sequences.relocate(new int[] {1, 2, 3, 7, 6, 5, 4, 8, 9}, 4, 1))
        .containsExactly(1, 6, 2, 3, 7, 5, 4, 8, 9);
  }

  @Test
  void aPositionBecomesAPermutationByRank() {
    assertThat(PaperSearch.ranks(new double[] {2.5, -1, 2.5, 0, 2.5}))
        .containsExactly(2, 0, 3, 1, 4);
  }

  @Test
  void theMovesFollowThePapersEquations() {
    assertThat(new WhaleMove(WhaleMove.Kind.ENCIRCLE, 0.5, 2, 9).apply(3, 5))
        .isEqualTo(5 - 0.5 * 7);
    assertThat(new WhaleMove(WhaleMove.Kind.BUBBLE_NET, 9, 9, -0.25).apply(3, 5))
        .isEqualTo(2 * -0.25 + 5);
  }

  @Test
  void whalesSearchAboutEachOtherOnlyInTheFirstHalf() {
    Dice dice = new Dice(1);

    assertThat(Stream.generate(() -> WhaleMove.draw(0.1, dice).kind()).limit(200))
        .contains(WhaleMove.Kind.values());
    assertThat(Stream.generate(() -> WhaleMove.draw(0.6, dice).kind()).limit(200))
        .doesNotContain(WhaleMove.Kind.SEARCH);
  }

  @Test
  void decodingKeepsTasksInOrderWhileTheyFitAndThenExtendsAWillingWorker() {
    Problem problem =
        new Problem(
            new Round(
                List.of(Task.of("a", 10), Task.of("b", 50), Task.of("c", 60)),
                List.of(Worker.of("w", 100).withPossibility(0.1)),
                Policy.DEFAULT));

    Plan plan =
        new Encoding(new int[] {2, 1, 0}, new int[] {1, 1, 1})
            .decode(problem)
            .toAllocation()
            .toPlan(1);

    assertThat(plan.assignments())
        .extracting(Assignment::taskId, Assignment::phase)
        .containsExactly(
            tuple("a", Phase.INITIAL), tuple("c", Phase.INITIAL), tuple("b", Phase.ELASTIC));
  }

  @Test
  void greedyGivesEachWorkerInTurnTheLongestTaskThatFits() {
    Round round =
        new Round(
            List.of(Task.of("a", 70), Task.of("b", 50), Task.of("c", 50)),
            List.of(Worker.of("w", 100)),
            Policy.DEFAULT);

    assertThat(Solver.GREEDY.solve(round).assignments())
        .extracting(Assignment::taskId)
        .containsExactly("a");
    assertThat(Solver.WHALE.solve(round).assignments())
        .extracting(Assignment::taskId)
        .containsExactlyInAnyOrder("b", "c");
  }
}
