package allocator.files.tables;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.round.Limits;

/**
 * One shift, as it is planned.
 *
 * @param zone where it is worked
 * @param worker who works it, and for how long
 * @param start when it begins
 * @param origin the row or the option that it comes from
 */
public record Duty(String zone, ShiftSpec worker, long start, String origin) {
  public long end() {
    return start + 1000L * worker.onlineSeconds();
  }

  /** Returns the first time from then on at which a zone would take it. */
  public long dueFrom(long time) {
    return Math.max(time, start - 1000L * Limits.MAX_SECONDS);
  }

  /** Returns its event, as sent at that time. */
  public ZoneInput sentAt(long time) {
    return new ZoneInput(
        zone, new Input.WorkerOnline(time, worker.withStartsAt(time == start ? null : start)));
  }
}
