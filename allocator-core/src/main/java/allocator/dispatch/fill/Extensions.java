package allocator.dispatch.fill;

import static java.util.Comparator.comparing;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Output;
import allocator.dispatch.planning.OpenQuestion;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Fleet;
import allocator.schedule.Opening;
import allocator.schedule.TaskIndex;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Elastic adjustment between rounds: asking workers, and acting on an answer as it arrives. */
record Extensions(ZoneState state, FillMode mode) {
  /** Asks each worker of unknown possibility, once a shift, if a leftover could extend it. */
  void ask() {
    Policy policy = state.settings().policy();
    List<TaskEntry> leftovers = policy.isWilling(0.0) ? leftovers() : List.of();
    if (leftovers.isEmpty()) {
      return;
    }
    Openings unasked =
        new QueueEnds(state, member -> !member.hasPossibility() && !member.shift().asked(), true);
    Round round = new Shortlist(state, unasked, leftovers).round();
    if (round.workers().isEmpty()) {
      return;
    }
    Fleet fleet = new Fleet(round.workers());
    TaskIndex index = new TaskIndex(round.tasks(), fleet);
    long[] all = index.all();
    List<Worker> asked = new ArrayList<>();
    int longestTask = round.tasks().stream().mapToInt(Task::durationSeconds).max().orElse(0);
    int[] pairs = {0};
    int first = state.firstOf(fleet.size());
    for (int i = 0; i < fleet.size() && pairs[0] < 10 * ZoneLimits.MAX_ROUND_PAIRS; i++) {
      int w = (first + i) % fleet.size();
      Opening opening = Opening.of(fleet.get(w).withPossibility(0.0), policy);
      IntPredicate extendsIt =
          t -> {
            pairs[0]++;
            return opening.phaseFor(index.get(t), Timing.deadlineMillis(index.get(t)))
                == Phase.ELASTIC;
          };
      if (longestTask > opening.seconds()
          && index.find(w, all, opening.longestExtension(), extendsIt) >= 0) {
        asked.add(fleet.get(w));
      }
    }
    asked.sort(comparing(Worker::id));
    for (Worker worker : asked) {
      Member member = state.member(worker.id());
      state.put(member, member.shift().withAsked(true));
      state.decide(
          stamp -> new Output.PossibilityRequested(stamp, worker.id(), worker.onlineSeconds()));
    }
  }

  @Nullable OpenQuestion questionTo(Member member, long now) {
    Opening opening = member.opening(now, state.settings(), true);
    return opening == null
        ? null
        : OpenQuestion.among(
            state.waiting,
            task -> opening.phaseFor(Projection.offered(task), task.deadline()) == Phase.ELASTIC,
            task -> task.spec().durationSeconds() - opening.seconds());
  }

  /** Gives a willing worker the most urgent leftover that it may take, with the least overtime. */
  void extend(Member member) {
    Opening opening = member.opening(state.now(), state.settings(), true);
    // Overtime is a last resort, so a round that may fill one of its holes comes first.
    boolean holeFirst =
        state.head().roundDue() != Timing.NEVER
            && state.hasWaitingWithin(state.spareMillis(member));
    if (opening == null || holeFirst || !state.isAvailable(member)) {
      return;
    }
    Comparator<TaskEntry> order =
        Comparator.<TaskEntry>comparingInt(task -> -state.mode().priorityOf(task))
            .thenComparingInt(task -> task.spec().durationSeconds())
            .thenComparingLong(TaskEntry::opensAt)
            .thenComparing(TaskEntry::key);
    TaskEntry best = null;
    for (TaskEntry task : state.waiting) {
      Phase phase =
          task.reason() == null
              ? null
              : opening.phaseFor(Projection.offered(task), task.deadline());
      if (phase == Phase.INITIAL) {
        // Overtime is a last resort. The round fills the online time first, and then extends.
        state.requestRound();
        return;
      }
      best = phase != null && (best == null || order.compare(task, best) < 0) ? task : best;
    }
    if (best != null) {
      mode.assign(best, member, Phase.ELASTIC);
    }
  }

  /** The tasks left over that only time keeps out. */
  private List<TaskEntry> leftovers() {
    return state.waiting.stream()
        .filter(task -> Reasons.hasEligibleWorker(task.reason()))
        .filter(Readings::isFirstUnplaced)
        .toList();
  }
}
