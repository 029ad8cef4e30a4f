package allocator.evaluation.replay;

import static java.util.stream.Collectors.toMap;

import allocator.avro.PlannedAssignment;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The plan of one round of release 1, as its journal has it. Such a journal records nothing else of
 * a step, so a plan that does not suit its round is the first sign of a gap.
 */
final class RecordedPlan {
  private final List<Assignment> chosen = new ArrayList<>();

  /** The engine reads only who gets what, and in which order. */
  void add(List<PlannedAssignment> assignments) {
    for (PlannedAssignment each : assignments) {
      Phase phase = Phase.valueOf(each.getPhase().name());
      chosen.add(new Assignment(each.getTaskId(), each.getWorkerId(), phase, 0, 0));
    }
  }

  boolean isEmpty() {
    return chosen.isEmpty();
  }

  void clear() {
    chosen.clear();
  }

  /** Returns the plan, or null if that solver cannot have made it for this round. */
  @Nullable Plan takeFor(Round round, Solver solver) {
    Plan plan = new Plan(chosen, List.of(), 0, 0, 0, 0);
    chosen.clear();
    Map<String, Task> left =
        round.tasks().stream().collect(toMap(Task::id, task -> task, (a, b) -> a, HashMap::new));
    Map<String, Worker> workers =
        round.workers().stream().collect(toMap(Worker::id, worker -> worker));
    for (Assignment assignment : plan.assignments()) {
      Task task = left.remove(assignment.taskId());
      Worker worker = workers.get(assignment.workerId());
      if (task == null || worker == null || !worker.isEligibleFor(task)) {
        return null;
      }
    }
    boolean lost =
        plan.assignments().isEmpty()
            && solver == Solver.WHALE
            && !Solver.GREEDY.solve(round).assignments().isEmpty();
    return lost ? null : plan;
  }
}
