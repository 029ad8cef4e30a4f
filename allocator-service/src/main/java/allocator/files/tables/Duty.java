package allocator.files.tables;

import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.round.Limits;
import java.util.List;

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

  /** Returns its event, as sent at that time. A zone would reject a break that is past by then. */
  public ZoneInput sentAt(long time) {
    List<Break> ahead =
        worker.breaks().stream().filter(each -> time <= start || each.lastStart() >= time).toList();
    ShiftSpec sent = worker.withBreaks(ahead).withStartsAt(time == start ? null : start);
    return new ZoneInput(zone, new Input.WorkerOnline(time, sent));
  }
}
