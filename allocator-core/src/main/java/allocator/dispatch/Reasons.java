package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.round.Fleet;
import allocator.round.Reach;
import allocator.round.Reason;
import allocator.round.Task;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Says why a task waits, against the workers online now. Queues and the horizon play no part. */
final class Reasons {
  private final ZoneState state;
  // Indexing the fleet is the costly part, so many questions in one second share one index.
  private @Nullable Fleet fleet;
  private long fleetSecond;
  private long fleetChanges;

  Reasons(ZoneState state) {
    this.state = state;
  }

  Reason of(TaskEntry task, long now) {
    long second = Math.floorDiv(now, 1000) * 1000;
    if (fleet == null || fleetSecond != second || fleetChanges != state.workerChanges) {
      if (someoneCouldDo(task, second, now)) {
        return Reason.NO_CAPACITY;
      }
      fleet =
          new Fleet(
              state.online.values().stream()
                  .map(Member::shift)
                  .filter(shift -> shift.secondsLeft(second) > 0)
                  .map(shift -> shift.from(second, 0))
                  .toList());
      fleetSecond = second;
      fleetChanges = state.workerChanges;
    }
    return fleet.reasonFor(task.inRound(now, state.settings, null));
  }

  /** The usual answer, which the first few workers tend to give without an index. */
  private boolean someoneCouldDo(TaskEntry entry, long second, long now) {
    Task task = entry.task();
    long needs = Reach.bits(task.sensors());
    Iterator<Member> members = state.online.values().iterator();
    for (int tries = 0;
        tries < 128
            && members.hasNext()
            && now + 1000L * task.durationSeconds() <= entry.deadline();
        tries++) {
      Member member = members.next();
      Reach reach = requireNonNull(member.reach);
      if (Shift.secondsBetween(second, member.until) >= task.durationSeconds()
          && !reach.rulesOut(needs, task.place())
          && entry.suits(reach.worker())) {
        return true;
      }
    }
    return false;
  }
}
