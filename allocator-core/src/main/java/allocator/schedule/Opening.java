package allocator.schedule;

import allocator.round.Eligibility;
import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Task;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a worker's time that tasks can fill. A round makes one for each worker and drops
 * most, so it reads the worker only once all else fits.
 *
 * @param worker gives the sensors and the reach; its own times are not read
 * @param sensorBits the worker's {@link Eligibility#sensorBits}
 * @param start when it begins
 * @param seconds how long it lasts
 * @param overtime the terms under which a task may run past its end, or null if none may
 */
public record Opening(
    Worker worker, long sensorBits, long start, int seconds, @Nullable Policy overtime) {

  /** Returns a stretch that no task may run past. */
  public static Opening closed(Worker worker, long start, int seconds) {
    return new Opening(worker, Eligibility.sensorBits(worker.sensors()), start, seconds, null);
  }

  /** Returns the time of a round's worker, counted from the round's start. */
  public static Opening of(Worker worker, Policy policy) {
    return new Opening(
        worker,
        Eligibility.sensorBits(worker.sensors()),
        Timing.startMillis(worker),
        worker.onlineSeconds(),
        policy.isWilling(worker.possibility()) ? policy : null);
  }

  /** Returns the longest task that may run past its end, or 0. */
  public int longestExtension() {
    return overtime == null ? 0 : overtime.longestExtension(worker, seconds);
  }

  /** Returns the phase in which the task could have it to itself, or null if in neither. */
  public @Nullable Phase phaseFor(Task task, long deadline) {
    int duration = task.durationSeconds();
    int due = Timing.dueSeconds(deadline, start);
    Phase phase =
        Timing.fits(0, duration, seconds, due)
            ? Phase.INITIAL
            : Timing.mayExtend(0, duration, seconds, longestExtension(), due)
                ? Phase.ELASTIC
                : null;
    return phase != null && worker.isEligibleFor(task) ? phase : null;
  }
}
