package allocator.evaluation.figures;

import allocator.dispatch.event.Slot;
import allocator.round.Phase;
import allocator.schedule.StopKind;
import org.jspecify.annotations.Nullable;

/**
 * A stop that a worker made, with its real times as far as those are known.
 *
 * @param id the id that its zone gave it
 * @param workerId who made it
 * @param kind what it was for
 * @param setOff when the worker left for it
 * @param start when the worker was there
 * @param end when the worker could go on
 * @param chargeSeconds what the battery had left on arrival at the base; negative if it ran over
 * @param late whether it is a break that began outside its window
 */
public record MadeStop(
    String id,
    String workerId,
    StopKind kind,
    long setOff,
    long start,
    long end,
    @Nullable Integer chargeSeconds,
    boolean late) {
  public Slot slot() {
    return new Slot(workerId, Phase.INITIAL, start, end, (int) ((start - setOff) / 1000));
  }
}
