package allocator.dispatch.event;

import allocator.round.Phase;

/** A task's planned time in a worker's queue, and the way there. */
public record Slot(String workerId, Phase phase, long start, long end, int travelSeconds) {
  /** Makes one with no travel. */
  public Slot(String workerId, Phase phase, long start, long end) {
    this(workerId, phase, start, end, 0);
  }

  /** Returns when the worker must set off. */
  public long setOff() {
    return start - travelMillis();
  }

  public int workSeconds() {
    return (int) ((end - start) / 1000);
  }

  public long travelMillis() {
    return 1000L * travelSeconds;
  }

  public Slot withTimes(long newStart, long newEnd) {
    return new Slot(workerId, phase, newStart, newEnd, travelSeconds);
  }

  public Slot withTravel(int seconds) {
    return new Slot(workerId, phase, start, end, seconds);
  }
}
