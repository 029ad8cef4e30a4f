package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.round.Assignment;
import allocator.round.Fleet;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Closes a round: solves the zone's waiting tasks and online workers, and applies the plan. */
final class Rounds {
  private final ZoneState state;
  private final Queues queues;
  private final Extensions extensions;
  private final Reasons reasons;
  private final ZoneListener listener;

  Rounds(
      ZoneState state,
      Queues queues,
      Extensions extensions,
      Reasons reasons,
      ZoneListener listener) {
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
    List<Worker> workers = new ArrayList<>(state.online.size());
    for (Member member : state.online.values()) {
      Worker worker = member.inRound(state.now, settings);
      if (worker != null) {
        workers.add(worker);
      }
    }
    List<Task> tasks = candidates(workers);
    boolean tooMany = tasks.size() > Zone.MAX_ROUND_TASKS;
    long seed = (settings.seed() * 1_000_003 + state.zone.hashCode()) * 1_000_003 + number;
    Plan plan =
        listener.plan(
            new Round(
                tooMany ? tasks.subList(0, Zone.MAX_ROUND_TASKS) : tasks,
                workers,
                settings.policy()),
            settings,
            seed);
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
    listener.roundClosed(
        new RoundSummary(state.zone, state.now, number, waiting, workers.size(), plan, left));
  }

  /** Past the limit of a round, only tasks that someone could take: most urgent, then oldest. */
  private List<Task> candidates(List<Worker> workers) {
    Settings settings = state.settings;
    Function<TaskEntry, Task> inRound =
        task -> task.inRound(state.now, settings, settings.horizon());
    if (state.waiting.size() <= Zone.MAX_ROUND_TASKS) {
      return state.waiting.values().stream().map(inRound).toList();
    }
    Fleet fleet = new Fleet(workers);
    return state.waiting.values().stream()
        .sorted(
            Comparator.<TaskEntry>comparingInt(task -> -task.priorityAt(state.now, settings))
                .thenComparingLong(TaskEntry::publishedAt)
                .thenComparing(TaskEntry::id))
        .map(inRound)
        .filter(task -> fleet.couldTake(task, settings.policy()))
        .limit(Zone.MAX_ROUND_TASKS + 1)
        .toList();
  }

  private Map<Reason, Integer> explainLeftovers() {
    Map<Reason, Integer> counts = new EnumMap<>(Reason.class);
    for (TaskEntry task : List.copyOf(state.waiting.values())) {
      Reason reason = reasons.of(task, state.now);
      counts.merge(reason, 1, Integer::sum);
      if (reason != task.reason()) {
        state.explain(task, reason);
      }
    }
    return counts;
  }
}
