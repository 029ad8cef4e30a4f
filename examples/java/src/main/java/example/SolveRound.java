package example;

import allocator.round.Assignment;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.solver.Solver;
import java.util.List;
import org.jspecify.annotations.NullMarked;

/** Solves one round, with no Kafka. */
@NullMarked
public final class SolveRound {
  private SolveRound() {}

  public static void main(String[] args) {
    Round round =
        new Round(
            List.of(Task.of("survey", 3000), Task.of("photo", 1500)),
            List.of(Worker.of("van-1", 3600).withPossibility(0.2)),
            Policy.DEFAULT);
    Plan plan = Solver.WHALE.solve(round);
    for (Assignment each : plan.assignments()) {
      System.out.println(each.taskId() + " to " + each.workerId() + " (" + each.phase() + ")");
    }
    System.out.println("efficiency " + plan.totalEfficiency() + " of at most " + plan.upperBound());
  }
}
