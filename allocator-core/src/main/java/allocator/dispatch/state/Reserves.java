package allocator.dispatch.state;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.schedule.Margins;
import allocator.schedule.StopKind;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a worker's battery through its queue, at the times that are now expected. */
public final class Reserves {
  /**
   * An entry of the queue.
   *
   * @param entry a task or a stop
   * @param freeFrom when the worker is done with what comes before it
   * @param start when the worker is there
   * @param end when it is done
   * @param place where it then is
   * @param battery its battery on the way there, if it has one
   */
  public record Expected(
      TaskEntry entry,
      long freeFrom,
      long start,
      long end,
      @Nullable Place place,
      @Nullable Battery battery) {}

  public final List<Expected> queue = new ArrayList<>();

  /** The battery once the queue is done. */
  final @Nullable Battery battery;

  public Reserves(Member member) {
    Underway underway = member.underway();
    Battery charge = member.battery();
    Place here = member.entry().place();
    long free = member.shift().startsAt();
    for (TaskEntry entry : member.queue.toList()) {
      Slot slot = entry.assignment();
      Stop stop = entry.stop();
      if (stop != null && stop.isInRecharge()) {
        free = Math.max(free, stop.within());
        continue;
      }
      long setOff = Math.max(free, entry.assignee().setOff());
      long start = setOff + slot.travelMillis();
      long end = start + slot.end() - slot.start();
      end = underway != null && queue.isEmpty() ? Math.max(end, underway.expectedEnd()) : end;
      here = entry.spec().place() != null ? entry.spec().place() : here;
      charge = charge == null ? null : charge.leavingFor(entry.spec().place(), setOff);
      queue.add(new Expected(entry, free, start, end, here, charge));
      charge = charge == null ? null : after(entry, charge, member.spec(), end);
      free = end;
    }
    battery = charge;
  }

  /** Returns a battery once this entry is done. */
  public static Battery after(TaskEntry entry, Battery battery, ShiftSpec shift, long time) {
    StopKind kind = entry.stopKind();
    if (kind == StopKind.RECHARGE) {
      return battery.home(requireNonNullElse(shift.enduranceSeconds(), Limits.MAX_SECONDS), time);
    }
    return kind == StopKind.RETURN ? battery.home(battery.leftAt(time), time) : battery;
  }

  /** Returns a worker's battery at this time, when it may have set off for its first task. */
  public static @Nullable Battery at(Member member, long time) {
    Battery battery = member.battery();
    TaskEntry head = member.queue.head();
    if (battery == null || head == null || head.assignee().setOff() > time) {
      return battery;
    }
    long arrival = head.assignee().startedAt();
    // Until it reports, only the plan says that it has reached its base.
    boolean isHome =
        head.isStop()
            && head.spec().place() != null
            && Math.max(arrival, battery.at()) <= time
            && arrival >= battery.at();
    return isHome
        ? battery.home(battery.leftAt(arrival), arrival)
        : battery.leavingFor(head.spec().place(), head.assignee().setOff());
  }

  /**
   * Returns when a worker must give up a task that it has not reported, if it is to get home, or
   * {@link Timing#NEVER}.
   */
  public static long recallAt(Member member, Settings settings) {
    TaskEntry head = member.queue.head();
    Battery battery = member.battery();
    if (battery == null || head == null || head.isStop() || !settings.waitsForReports()) {
      return Timing.NEVER;
    }
    Place place = head.spec().place();
    Battery out = battery.leavingFor(place, head.assignee().setOff());
    Gait gait = Gait.of(member, settings);
    int way = gait.leg(place != null ? place : member.entry().place(), battery.base());
    int surely = way + member.forecast().margins.seconds(Margins.variance(way, gait.spread()));
    return out.away()
        ? Math.max(out.flatAt() - 1000L * surely, head.assignee().expectedEnd() + 1)
        : Timing.NEVER;
  }
}
