package allocator.dispatch;

import static java.util.Comparator.comparing;

import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Problem;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Worker;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Elastic adjustment between rounds: asking workers, and acting on an answer as it arrives. */
final class Extensions {
  private final ZoneState state;
  private final Queues queues;
  private final ZoneListener listener;

  Extensions(ZoneState state, Queues queues, ZoneListener listener) {
    this.state = state;
    this.queues = queues;
    this.listener = listener;
  }

  /** Asks each worker of unknown possibility, once a shift, if a leftover could extend it. */
  void ask() {
    Policy policy = state.settings.policy();
    if (state.waiting.isEmpty() || !policy.isWilling(0.0)) {
      return;
    }
    List<TaskEntry> leftovers = leftovers();
    if (leftovers.isEmpty()) {
      return;
    }
    Round round =
        new Openings(state, member -> member.possibility == null && !member.shift().asked(), true)
            .round(leftovers);
    if (round.workers().isEmpty()) {
      return;
    }
    Problem problem = new Problem(round);
    long[] placeable = problem.placeableTasks();
    List<Worker> asked =
        IntStream.range(0, problem.workers)
            .filter(
                w ->
                    problem.findTask(
                            w,
                            placeable,
                            problem.longestExtension(w, 0),
                            t -> problem.mayExtend(w, 0, t))
                        >= 0)
            .mapToObj(problem::worker)
            .sorted(comparing(Worker::id))
            .toList();
    for (Worker worker : asked) {
      Member member = state.member(worker.id());
      state.put(member, member.shift().afterAsking());
      listener.decided(
          new Output.PossibilityRequested(state.stamp(), worker.id(), worker.onlineSeconds()));
    }
  }

  /** Gives a willing worker the most urgent leftover that it may take, with the least overtime. */
  void extend(Member member) {
    Worker worker = member.inRound(state.now, state.settings);
    if (worker == null || state.waiting.isEmpty()) {
      return;
    }
    int longest =
        Math.max(
            worker.onlineSeconds(),
            state.settings.policy().longestExtension(worker, worker.onlineSeconds()));
    long start = member.freeFrom(state.now);
    Comparator<TaskEntry> order =
        Comparator.<TaskEntry>comparingInt(task -> -task.priorityAt(state.now, state.settings))
            .thenComparingInt(task -> task.task().durationSeconds())
            .thenComparingLong(TaskEntry::publishedAt)
            .thenComparing(TaskEntry::id);
    TaskEntry best = null;
    for (TaskEntry task : state.waiting.values()) {
      int duration = task.task().durationSeconds();

      if (task.reason() == null
          || duration > longest
          || start + 1000L * duration > task.deadline()
          || !task.suits(worker)) {
        continue;
      }
      if (duration <= worker.onlineSeconds()) {
        // Overtime is a last resort. The round fills the online time first, and then extends.
        state.requestRound();
        return;
      }
      best = best == null || order.compare(task, best) < 0 ? task : best;
    }
    if (best != null) {
      queues.assign(best, member, Phase.ELASTIC);
    }
  }

  /** The tasks left over that only time keeps out. */
  private List<TaskEntry> leftovers() {
    return state.waiting.values().stream()
        .filter(
            task ->
                task.reason() == Reason.NO_CAPACITY
                    || task.reason() == Reason.TOO_LONG
                    || task.reason() == Reason.DECLINED)
        .toList();
  }
}
