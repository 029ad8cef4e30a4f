package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.round.Sphere;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The visits that sit a round out. Near the end of its shifts a large campaign has thousands with
 * no place, and each round would try them all in vain. So of those that a round has tried before,
 * it takes the nearest to each worker that has changed, the most overdue, and a share in turns.
 */
final class Resting {
  /** Up to this many, none sits out. */
  private static final int FEW_VISITS = 600;

  /** With more changed workers than this, the choice would cost what it saves. */
  private static final int MOST_CHANGED = 64;

  private static final int NEAREST = 24;
  private static final int OVERDUE = 50;
  private static final int IN_TURN = 100;

  private final Set<EntryKey> keys = new HashSet<>();

  Resting(ZoneState state) {
    List<TaskEntry> tried =
        state.sites.size() <= FEW_VISITS
            ? List.of()
            : state.unplanned.stream()
                .filter(task -> task.visit() != null && !Scope.isNew(task))
                .toList();
    List<Member> changed =
        state.toReplan.stream().filter(member -> member.entry().isOnline()).toList();
    if (tried.size() <= FEW_VISITS || changed.size() > MOST_CHANGED) {
      return;
    }
    int turns = tried.size() / IN_TURN;
    tried.stream()
        .filter(task -> Math.floorMod(task.id().hashCode() + state.head().round(), turns) != 0)
        .forEach(task -> keys.add(task.key()));
    tried.stream()
        .filter(task -> task.reason() == Reason.NO_CAPACITY)
        .sorted(
            Comparator.<TaskEntry>comparingLong(task -> requireNonNull(task.visit()).dueAt())
                .thenComparing(TaskEntry::key))
        .limit(OVERDUE)
        .forEach(task -> keys.remove(task.key()));
    changed.forEach(member -> nearest(member, tried).forEach(near -> keys.remove(near.key())));
  }

  boolean isEmpty() {
    return keys.isEmpty();
  }

  boolean contains(TaskEntry task) {
    return !keys.isEmpty() && keys.contains(task.key());
  }

  private static List<TaskEntry> nearest(Member member, List<TaskEntry> visits) {
    Best<TaskEntry> best = new Best<>(NEAREST, Comparator.comparing(TaskEntry::key));
    Place from = member.origin();
    for (TaskEntry visit : visits) {
      Place to = visit.spec().place();
      double chordSquared = from == null || to == null ? 0 : Sphere.chordSquared(from, to);
      if (best.mightTake(chordSquared)
          && visit.opensAt() < member.until()
          && member.worker().isEligibleFor(Projection.offered(visit))) {
        best.offer(chordSquared, visit);
      }
    }
    return best.toList();
  }
}
