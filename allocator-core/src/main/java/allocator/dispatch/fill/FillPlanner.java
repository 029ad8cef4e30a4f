package allocator.dispatch.fill;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.planning.Leftovers;
import allocator.dispatch.planning.OpenQuestion;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.planning.RoundSolver;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ModeRules;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Worker;
import allocator.schedule.Fleet;
import allocator.schedule.Opening;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fill mode: a round fills the holes in the workers' queues, then appends to them, for good. */
public final class FillPlanner implements Planner {
  private static final Plan NOTHING = new Plan(List.of(), List.of(), 0, 0, 0, 0);

  private final ZoneState state;
  private final Queues queues;
  private final FillMode mode;
  private final Extensions extensions;
  private final Reasons reasons;
  private final RoundSolver solver;

  public FillPlanner(ZoneState state, Queues queues, Reasons reasons, RoundSolver solver) {
    this.state = state;
    this.queues = queues;
    this.reasons = reasons;
    this.solver = solver;
    mode = new FillMode(state, queues);
    extensions = new Extensions(state, mode);
  }

  @Override
  public ModeRules mode() {
    return mode;
  }

  @Override
  public @Nullable OpenQuestion questionTo(Member member, long now) {
    return extensions.questionTo(member, now);
  }

  @Override
  public void offerExtension(Member member, boolean held) {
    if (held) {
      state.requestRoundAt(state.now());
    } else {
      extensions.extend(member);
    }
  }

  @Override
  public void takeOver() {
    for (Member member : state.online.toList()) {
      queues.release(member);
      state.planned(member);
    }
    state.heldBack.stream()
        .filter(task -> task.tentative() != null)
        .toList()
        .forEach(task -> state.put(task.waiting(null)));
  }

  @Override
  public RoundSummary close() {
    long number = state.startRound();
    int waiting = state.waiting.size();
    Holes holes = Holes.find(state);
    Plan first = holes == null ? NOTHING : fill(holes, number);
    QueueEnds ends = new QueueEnds(state, member -> true, false);
    Plan rest = append(ends, number);
    Map<Reason, Integer> left =
        Leftovers.explain(
            state,
            reasons,
            state.waiting,
            task -> reasons.of(task, state.now()),
            (task, reason) -> false);
    extensions.ask();
    Plan whole =
        new Plan(
            Stream.concat(first.assignments().stream(), rest.assignments().stream()).toList(),
            rest.unassigned(),
            first.totalEfficiency() + rest.totalEfficiency(),
            first.upperBound() + rest.upperBound(),
            rest.totalCost(),
            rest.initialCost());
    return new RoundSummary(
        state.zone, state.now(), number, waiting, ends.size(), whole, left, 0, 0);
  }

  private Plan fill(Holes holes, long number) {
    Plan plan = solve(roundOf(holes), number);
    List<Assignment> made = new ArrayList<>();
    for (Assignment each : plan.assignments()) {
      Opening hole = holes.named(each.workerId());
      mode.assign(
          waiting(each),
          state.member(hole.worker().id()),
          Phase.INITIAL,
          hole.start() + 1000L * each.startSeconds());
      made.add(
          new Assignment(
              each.taskId(),
              hole.worker().id(),
              each.phase(),
              each.startSeconds(),
              each.endSeconds()));
    }
    return new Plan(made, List.of(), plan.totalEfficiency(), plan.upperBound(), 0, 0);
  }

  private Plan append(QueueEnds ends, long number) {
    Round round = roundOf(ends);
    Plan plan = solve(round, number);
    plan.assignments().stream()
        .sorted(comparing(Assignment::phase))
        .forEach(each -> mode.assign(waiting(each), state.member(each.workerId()), each.phase()));
    // The workers that could take nothing were no part of the solver's round, but they idle too.
    Policy policy = state.settings().policy();
    double bystanders =
        policy.cost(ends.idleSeconds(), 0)
            - policy.cost(round.workers().stream().mapToLong(Worker::onlineSeconds).sum(), 0);
    return new Plan(
        plan.assignments(),
        plan.unassigned(),
        plan.totalEfficiency(),
        plan.upperBound(),
        plan.totalCost() + bystanders,
        plan.initialCost() + bystanders);
  }

  private Round roundOf(Openings openings) {
    List<TaskEntry> candidates = candidates(openings);
    if (candidates.size() > ZoneLimits.MAX_ROUND_TASKS) {
      candidates = candidates.subList(0, ZoneLimits.MAX_ROUND_TASKS);
      state.requestRound();
    }
    List<TaskEntry> admitted = Reservations.admit(state, reasons, openings, candidates);
    if (admitted.size() < candidates.size()) {
      state.requestRound();
    }
    Shortlist shortlist = new Shortlist(state, openings, admitted);
    return state.settings().solver() == Solver.WHALE ? shortlist.roundUnderQ1() : shortlist.round();
  }

  private Plan solve(Round round, long number) {
    Settings settings = state.settings();
    return solver.solve(
        round,
        () -> settings.solver().solve(round, state.seedOf(number), settings.effortFor(round)));
  }

  private TaskEntry waiting(Assignment assignment) {
    return Readings.parts(requireNonNull(state.liveTask(assignment.taskId()))).stream()
        .filter(part -> part.waits() && !mode.holdsBack(part))
        .findFirst()
        .orElseThrow();
  }

  /** Past the limit of a round, only tasks that someone could take: most urgent, then oldest. */
  private List<TaskEntry> candidates(Openings openings) {
    if (state.waiting.size() <= ZoneLimits.MAX_ROUND_TASKS) {
      return state.wholes.isEmpty()
          ? state.waiting.toList()
          : state.waiting.stream().filter(Readings::isFirstUnplaced).toList();
    }
    Fleet fleet = new Fleet(openings.workers(worker -> true));
    return state.waiting.stream()
        .filter(Readings::isFirstUnplaced)
        .sorted(
            Comparator.<TaskEntry>comparingInt(task -> -state.mode().priorityOf(task))
                .thenComparingLong(TaskEntry::opensAt)
                .thenComparing(TaskEntry::id))
        .filter(task -> fleet.couldTake(openings.task(task), state.settings().policy()))
        .limit(ZoneLimits.MAX_ROUND_TASKS + 1)
        .toList();
  }
}
