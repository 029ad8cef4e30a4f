package allocator.schedule;

import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Task;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a worker's time that tasks can fill.
 *
 * @param worker gives the sensors and the reach; its own times are not read
 * @param start when it begins
 * @param seconds how long it lasts
 * @param longestExtension the longest task that may run past its end, or 0
 */
public record Opening(Worker worker, long start, int seconds, int longestExtension) {

  /** Returns the time of a round's worker, counted from the round's start. */
  public static Opening of(Worker worker, Policy policy) {
    int seconds = worker.onlineSeconds();
    return new Opening(
        worker,
        Timing.startMillis(worker),
        seconds,
        policy.isWilling(worker.possibility()) ? policy.longestExtension(worker, seconds) : 0);
  }

  /** Returns the phase in which the task could have it to itself, or null if in neither. */
  public @Nullable Phase phaseFor(Task task, long deadline) {
    int duration = task.durationSeconds();
    int due = Timing.dueSeconds(deadline, start);
    Phase phase =
        Timing.fits(0, duration, seconds, due)
            ? Phase.INITIAL
            : Timing.mayExtend(0, duration, seconds, longestExtension, due) ? Phase.ELASTIC : null;
    return phase != null && worker.isEligibleFor(task) ? phase : null;
  }
}
