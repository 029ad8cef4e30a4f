package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.round.Assignment;
import allocator.round.Fleet;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Closes a round: solves the zone's waiting tasks and online workers, and applies the plan. */
final class Rounds {
  private final ZoneState state;
  private final Queues queues;
  private final Extensions extensions;
  private final Reasons reasons;
  private final RoundSolver solver;
  private final ZoneListener listener;

  Rounds(
      ZoneState state,
      Queues queues,
      Extensions extensions,
      Reasons reasons,
      RoundSolver solver,
      ZoneListener listener) {
    this.solver = solver;
    this.state = state;
    this.queues = queues;
    this.extensions = extensions;
    this.reasons = reasons;
    this.listener = listener;
  }

  void close() {
    Settings settings = state.settings;
    long number = state.startRound();
    int waiting = state.waiting.size();
    Openings openings = new Openings(state, member -> true, false);
    List<TaskEntry> candidates = candidates(openings);
    boolean tooMany = candidates.size() > Zone.MAX_ROUND_TASKS;
    Round round =
        openings.round(tooMany ? candidates.subList(0, Zone.MAX_ROUND_TASKS) : candidates);
    long seed = (settings.seed() * 1_000_003 + state.zone.hashCode()) * 1_000_003 + number;
    Plan plan = solver.solve(round, settings, seed);
    for (Phase phase : Phase.values()) {
      for (Assignment assignment : plan.assignments()) {
        if (assignment.phase() == phase) {
          queues.assign(
              requireNonNull(state.waiting.get(assignment.taskId())),
              state.member(assignment.workerId()),
              phase);
        }
      }
    }
    Map<Reason, Integer> left = explainLeftovers();
    extensions.ask();
    if (tooMany) {
      state.requestRound();
    }
    // The workers that could take nothing were no part of the solver's round, but they idle too.
    double bystanders =
        openings.idleCost()
            - settings
                .policy()
                .cost(round.workers().stream().mapToLong(Worker::onlineSeconds).sum(), 0);
    Plan whole =
        new Plan(
            plan.assignments(),
            plan.unassigned(),
            plan.totalEfficiency(),
            plan.upperBound(),
            plan.totalCost() + bystanders,
            plan.initialCost() + bystanders);
    listener.roundClosed(
        new RoundSummary(state.zone, state.now, number, waiting, openings.size(), whole, left));
  }

  /** Past the limit of a round, only tasks that someone could take: most urgent, then oldest. */
  private List<TaskEntry> candidates(Openings openings) {
    Settings settings = state.settings;
    if (state.waiting.size() <= Zone.MAX_ROUND_TASKS) {
      return new ArrayList<>(state.waiting.values());
    }
    Fleet fleet = new Fleet(openings.workers(worker -> true));
    return state.waiting.values().stream()
        .sorted(
            Comparator.<TaskEntry>comparingInt(task -> -task.priorityAt(state.now, settings))
                .thenComparingLong(TaskEntry::publishedAt)
                .thenComparing(TaskEntry::id))
        .filter(
            task ->
                fleet.couldTake(
                    task.inRound(state.now, settings, settings.horizon()), settings.policy()))
        .limit(Zone.MAX_ROUND_TASKS + 1)
        .toList();
  }

  private Map<Reason, Integer> explainLeftovers() {
    Map<Reason, Integer> counts = new EnumMap<>(Reason.class);
    for (TaskEntry task : state.waiting.values()) {
      Reason reason = reasons.of(task, state.now);
      counts.merge(reason, 1, Integer::sum);
      if (reason != task.reason()) {
        state.explain(task, reason);
      }
    }
    return counts;
  }
}
