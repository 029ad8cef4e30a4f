package allocator.dispatch.routes;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.planning.Leftovers;
import allocator.dispatch.planning.OpenQuestion;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.planning.RoundSolver;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ModeRules;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Assignment;
import allocator.round.Mode;
import allocator.round.Plan;
import allocator.round.Reason;
import allocator.solver.Solver;
import allocator.solver.routing.Replanner;
import allocator.solver.routing.RouteSolver;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Routes mode: a round improves the tentative plan around what has changed, and each close
 * publishes the tasks whose workers must set off within the lead.
 */
public final class RoutePlanner implements Planner {
  private final ZoneState state;
  private final Queues queues;
  private final Reasons reasons;
  private final RoundSolver solver;
  private final RoutesMode mode;

  public RoutePlanner(ZoneState state, Queues queues, Reasons reasons, RoundSolver solver) {
    this.state = state;
    this.queues = queues;
    this.reasons = reasons;
    this.solver = solver;
    mode = new RoutesMode(state, queues);
  }

  @Override
  public ModeRules mode() {
    return mode;
  }

  @Override
  public void offerExtension(Member member, boolean held) {
    if (!state.unplanned.isEmpty()) {
      state.requestRound(member);
    }
  }

  @Override
  public @Nullable OpenQuestion questionTo(Member member, long now) {
    return Questions.questionTo(state, member, now);
  }

  @Override
  public void takeOver() {
    mode.mend();
    state.online.toList().forEach(state::requestRound);
  }

  @Override
  public @Nullable RoundSummary close() {
    // The forecast follows the zone's clock.
    state.touch();
    RoundSummary summary = closeOrPublish();
    mode.mend();
    return summary;
  }

  private @Nullable RoundSummary closeOrPublish() {
    Publication publication = new Publication(state, queues);
    boolean roundIsDue = state.head().roundDue() <= state.now();
    for (Member member : publication.due()) {
      // After a stall, the time for a route may have passed.
      if (!new Course(member, state.settings(), state.now()).routeHolds()) {
        state.requestRound(member);
        roundIsDue = true;
      }
    }
    if (roundIsDue) {
      return closeRound(publication);
    }
    publish(publication);
    return null;
  }

  /** What is published makes room in a round for the tasks that were past its limit. */
  private void publish(Publication publication) {
    publication.publishDue();
    if (!publication.made.isEmpty() && state.unplanned.stream().anyMatch(Scope::isNew)) {
      state.requestRound();
    }
  }

  private RoundSummary closeRound(Publication publication) {
    long seed = state.seedOf(state.startRound());
    int waiting = state.waiting.size();
    Overflow pastLimit = new Overflow(state, reasons);
    Resting resting = new Resting(state);
    Scope scope = pastLimit.isEmpty ? Scope.ofChanges(state) : Scope.whole(state);
    PlanWriter writer = new PlanWriter(state, publication);
    Predicate<TaskEntry> sitsOut = task -> pastLimit.contains(task) || resting.contains(task);
    Plan plan = plan(scope, sitsOut, writer, seed);
    if (!scope.isWhole()
        && state.unplanned.stream().anyMatch(task -> mightFitElsewhere(task, resting))) {
      scope = Scope.whole(state);
      plan = plan(scope, sitsOut, writer, seed);
    }
    Map<Reason, Integer> left = explainLeftovers(pastLimit, resting, writer.unsettled);
    publish(publication);
    Questions.ask(state, scope.members(), resting);
    return new RoundSummary(
        state.zone,
        state.now(),
        state.head().round(),
        waiting,
        scope.members().size(),
        new Plan(
            publication.made,
            List.of(),
            plan.totalEfficiency(),
            plan.upperBound(),
            plan.totalCost(),
            plan.initialCost(),
            Mode.ROUTES,
            plan.totalValue(),
            plan.valueBound()),
        left,
        state.waiting.size() - state.unplanned.size(),
        plan.assignments().stream().mapToLong(Assignment::travelSeconds).sum());
  }

  /**
   * Rules Q2 and Q3 speak of every route, so a task that a part has just left out needs them all.
   */
  private boolean mightFitElsewhere(TaskEntry task, Resting resting) {
    boolean isOwed =
        task.visit() == null || (task.visit().dueAt() <= state.now() && resting.isEmpty());
    return Scope.isNew(task)
        && isOwed
        && (task.reading() > 0 || Reasons.hasEligibleWorker(reasons.of(task, state.now())));
  }

  /**
   * The solver may plan a set-off after an expiry. Such a stop is dropped, and its time planned
   * again.
   */
  private Plan plan(Scope scope, Predicate<TaskEntry> sitsOut, PlanWriter writer, long seed) {
    for (boolean strict = false; ; strict = true) {
      List<TaskEntry> tasks = scope.tasks(state);
      tasks.removeIf(task -> sitsOut.test(task) || !Readings.mayBePlanned(task));
      ZoneRound zone = new ZoneRound(state, reasons, scope.members(), tasks, strict);
      Plan plan = solver.solve(zone.round, () -> solve(zone, seed));
      if (writer.write(scope.members(), zone, plan) || strict) {
        return zone.atOwnValues(plan);
      }
    }
  }

  private Plan solve(ZoneRound zone, long seed) {
    Settings settings = state.settings();
    return settings.solver() == Solver.WHALE
        ? new Replanner(zone.round, zone.outlook, zone.visits(), zone.stopTerms())
            .replan(zone.start(), seed, settings.effortFor(zone.round))
        : new RouteSolver(zone.round, zone.outlook, zone.stopTerms()).soonestFirst();
  }

  /**
   * A task that only the limit or its other readings kept out stays new, so that a later round
   * tries it everywhere.
   */
  private Map<Reason, Integer> explainLeftovers(
      Overflow pastLimit, Resting resting, Set<String> unsettled) {
    Map<Reason, Integer> counts =
        Leftovers.explain(
            state,
            reasons,
            state.unplanned,
            task ->
                resting.contains(task) && task.reason() != null
                    ? task.reason()
                    : pastLimit.contains(task)
                        ? pastLimit.reasonOf(task)
                        : reasons.of(task, state.now()),
            (task, reason) ->
                unsettled.contains(task.id())
                    || (reason == Reason.NO_CAPACITY && pastLimit.aloneKeepsOut(task)));
    if (pastLimit.hasGainedRoom()
        || state.unplanned.stream().anyMatch(task -> unsettled.contains(task.id()))) {
      state.requestRound();
    }
    return counts;
  }
}
