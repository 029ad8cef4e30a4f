package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.event.Slot;
import allocator.dispatch.learning.Finish;
import allocator.dispatch.learning.Forecast;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Reason;
import allocator.schedule.Lognormal;
import allocator.schedule.Margins;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** The chance that each of a worker's tasks, published or tentative, ends by its deadline. */
public final class Chances {
  /**
   * In a zone where no waiting task has a place, new tasks push out this share of the tentative
   * ones.
   */
  private static final double MOST_PUSHED_OUT = 0.5;

  /** A task whose set-off is this many seconds away runs half of that risk. */
  private static final double HALF_RISK_SECONDS = 300;

  private Chances() {}

  /** Returns the share of the waiting tasks that someone could do, but that have no place. */
  public static double crowding(ZoneState state) {
    if (!state.lessons.forecast().learns()) {
      return 0;
    }
    long out = state.unplanned.stream().filter(task -> task.reason() == Reason.NO_CAPACITY).count();
    return (double) out / (double) Math.max(1, out + state.waiting.size() - state.unplanned.size());
  }

  /** Returns them by task id. There are none where the zone plans with the stated times. */
  public static Map<String, Double> of(
      Member member, Settings settings, double crowding, long now) {
    Map<String, Double> chances = new HashMap<>();
    Forecast forecast = member.forecast();
    if (!forecast.learns() || !member.entry().isOnline()) {
      return chances;
    }
    Map<TaskEntry, Slot> stops = new LinkedHashMap<>();
    member.queue.toList().stream()
        .filter(task -> !task.isInRecharge())
        .forEach(task -> stops.put(task, task.assignment()));
    Map<String, Slot> route = new Course(member, settings, now).followRoute();
    member.route.stream()
        .filter(task -> route.containsKey(task.id()))
        .forEach(task -> stops.put(task, requireNonNull(route.get(task.id()))));

    Underway underway = member.underway();
    // In seconds from now.
    double free = 0;
    double variance = 0;
    for (Map.Entry<TaskEntry, Slot> stop : stops.entrySet()) {
      TaskEntry task = stop.getKey();
      Slot slot = stop.getValue();
      if (underway != null && task.isAssigned() && member.queue.startsWith(task)) {
        Finish finish = Finish.of(task, member.id(), underway.trail(), forecast);
        chances.put(task.id(), finish.chanceBy(task.deadline(), now));
        Lognormal left = finish.leftAt(now);
        free = left.mean();
        variance = left.deviation() * left.deviation();
        continue;
      }
      double setOff = Math.max(free, (double) (slot.setOff() - now) / 1000);
      variance = Margins.carried(variance, (int) (setOff - free));
      // What the worker waits out is certain, and no part of the skew.
      double certain = Math.max(0, setOff - 2 * Math.sqrt(variance));
      variance +=
          Margins.variance(slot.workSeconds(), forecast.work(task.spec(), member.id()).spread())
              + Margins.variance(slot.travelSeconds(), forecast.of(member.id()).way().spread());
      free = setOff + slot.travelSeconds() + slot.workSeconds();
      if (task.isStop()) {
        continue;
      }
      double pushedOut =
          task.isAssigned()
              ? 0
              : MOST_PUSHED_OUT * Math.sqrt(crowding) * setOff / (setOff + HALF_RISK_SECONDS);
      chances.put(
          task.id(),
          (1 - pushedOut)
              * new Lognormal(free - certain, Math.sqrt(variance))
                  .chanceWithin((double) (task.deadline() - now) / 1000 - certain));
    }
    return chances;
  }
}
