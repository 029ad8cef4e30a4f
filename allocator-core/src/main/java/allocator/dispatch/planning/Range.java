package allocator.dispatch.planning;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Gait;
import allocator.dispatch.state.Member;
import allocator.round.Place;
import allocator.schedule.Margins;
import allocator.schedule.Pace;

/** How far a full battery takes a worker. */
final class Range {
  private Range() {}

  /** Whether the worker has no battery, or a full one would last for the task. */
  static boolean covers(Member member, TaskEntry task, Settings settings) {
    return member.battery() == null
        || sortieSeconds(member, task, settings)
            <= requireNonNull(member.spec().enduranceSeconds());
  }

  /**
   * Returns the time away from its base that the task alone takes a worker with a battery, with its
   * margin.
   */
  private static long sortieSeconds(Member member, TaskEntry task, Settings settings) {
    Place base = requireNonNull(member.battery()).base();
    Place place = task.spec().place();
    if (place == null || place.equals(base)) {
      return 0;
    }
    Gait gait = Gait.of(member, settings);
    Pace pace = member.forecast().work(task.spec(), member.id());
    int there = gait.leg(base, place);
    int work = pace.seconds(task.spec().durationSeconds());
    int back = gait.leg(place, base);
    double variance =
        Margins.variance(work, pace.spread())
            + Margins.variance(there, gait.spread())
            + Margins.variance(back, gait.spread());
    return (long) there + work + back + member.forecast().margins.seconds(variance);
  }
}
