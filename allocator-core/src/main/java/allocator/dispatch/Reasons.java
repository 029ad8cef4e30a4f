package allocator.dispatch;

import allocator.round.Fleet;
import allocator.round.Reason;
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
}
