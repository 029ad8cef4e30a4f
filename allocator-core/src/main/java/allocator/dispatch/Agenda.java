package allocator.dispatch;

import static java.util.Comparator.comparingLong;

import allocator.schedule.Timing;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The zones of one driver, in the order in which they are next due. */
public final class Agenda {
  private record Due(long time, String zone) {}

  private final NavigableSet<Due> order =
      new TreeSet<>(comparingLong(Due::time).thenComparing(Due::zone));
  private final Map<String, Due> byZone = new HashMap<>();

  /** Sets when the zone is next due. {@link Timing#NEVER} takes it off the agenda. */
  public void set(String zone, long time) {
    Due old = byZone.get(zone);
    if (old != null && old.time == time) {
      return;
    }
    if (old != null) {
      order.remove(old);
      byZone.remove(zone);
    }
    if (time != Timing.NEVER) {
      Due due = new Due(time, zone);
      order.add(due);
      byZone.put(zone, due);
    }
  }

  /** Returns the earliest due time, or {@link Timing#NEVER}. */
  public long nextTime() {
    return order.isEmpty() ? Timing.NEVER : order.first().time;
  }

  /** Returns the zone that is due at {@link #nextTime}. */
  public String nextZone() {
    return order.first().zone;
  }
}
