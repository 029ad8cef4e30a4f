package allocator.dispatch.routes;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.Gait;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Task;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The {@link Scope} of a small zone whose fleet keeps up, so that most workers have no part in a
 * round.
 */
final class FewTasks {
  private static final int WORKERS_FOR_A_TASK = 4;
  private static final int FEW_WORKERS = 40;
  private static final int SOONEST = 6;

  private FewTasks() {}

  static boolean holdsFor(ZoneState state) {
    return state.online.size() > FEW_WORKERS
        && WORKERS_FOR_A_TASK * state.waiting.size() <= state.online.size()
        && state.sites.isEmpty();
  }

  /** Takes every route, the changed workers, and those that could be soonest at each new task. */
  static Set<Member> members(ZoneState state) {
    Set<Member> chosen = new HashSet<>(state.toReplan.toList());
    boolean anyIsNew = false;
    for (TaskEntry task : state.waiting) {
      if (task.tentative() != null) {
        chosen.add(state.member(task.tentative().workerId()));
      } else if (Scope.isNew(task)) {
        chosen.addAll(soonestAt(task, state));
        anyIsNew = true;
      }
    }
    if (anyIsNew) {
      state.withHoles.stream()
          .filter(member -> state.hasWaitingWithin(member.queue.spareMillis(state.now())))
          .forEach(chosen::add);
    }
    return chosen;
  }

  /** Counts the way and any wait for the worker, as the search does in choosing whom to try. */
  private static List<Member> soonestAt(TaskEntry entry, ZoneState state) {
    Task task = Projection.offered(entry);
    long opens = Math.max(state.now(), entry.opensAt());
    Best<Member> best = new Best<>(SOONEST, Scope.LEAST_BUSY_FIRST);
    for (Member member : state.onlineInOrder()) {
      long free = Math.max(opens, member.freeFrom());
      if (best.mightTake((double) free) && free < member.until() && state.isAvailable(member)) {
        long there =
            free + 1000L * Gait.of(member, state.settings()).leg(member.origin(), task.place());
        if (best.mightTake((double) there) && member.worker().isEligibleFor(task)) {
          best.offer((double) there, member);
        }
      }
    }
    return best.toList();
  }
}
