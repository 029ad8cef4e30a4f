package allocator.dispatch.planning;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.ZoneState;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Worker;
import allocator.schedule.Fleet;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Fill mode: each round appends waiting tasks to the workers' queues, for good. */
public final class FillPlanner implements Planner {
  private final ZoneState state;
  private final Queues queues;
  private final Extensions extensions;
  private final Reasons reasons;
  private final RoundSolver solver;

  public FillPlanner(ZoneState state, Queues queues, Reasons reasons, RoundSolver solver) {
    this.state = state;
    this.queues = queues;
    this.reasons = reasons;
    this.solver = solver;
    extensions = new Extensions(state, queues);
  }

  @Override
  public void offerExtension(Member member) {
    extensions.extend(member);
  }

  @Override
  public RoundSummary closeRound() {
    Settings settings = state.settings;
    long number = state.startRound();
    int waiting = state.waiting.size();
    Openings openings = new Openings(state, member -> true, false);
    List<TaskEntry> candidates = candidates(openings);
    boolean tooMany = candidates.size() > ZoneLimits.MAX_ROUND_TASKS;
    Shortlist shortlist =
        new Shortlist(
            state,
            openings,
            tooMany ? candidates.subList(0, ZoneLimits.MAX_ROUND_TASKS) : candidates);
    Round round = settings.solver() == Solver.WHALE ? shortlist.roundUnderQ1() : shortlist.round();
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
        settings.policy().cost(openings.idleSeconds(), 0)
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
    return new RoundSummary(state.zone, state.now, number, waiting, openings.size(), whole, left);
  }

  /** Past the limit of a round, only tasks that someone could take: most urgent, then oldest. */
  private List<TaskEntry> candidates(Openings openings) {
    Settings settings = state.settings;
    if (state.waiting.size() <= ZoneLimits.MAX_ROUND_TASKS) {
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
        .limit(ZoneLimits.MAX_ROUND_TASKS + 1)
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
