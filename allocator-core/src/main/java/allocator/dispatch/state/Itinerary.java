package allocator.dispatch.state;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.settings.Settings;
import allocator.schedule.Timing;
import java.util.List;

/**
 * What a worker with breaks or a battery is to do after its queue, and when it is told of the
 * first.
 */
public final class Itinerary {
  /** Its tentative tasks that hold, and its stops, in order. */
  public final List<Order> orders;

  private final Member member;
  private final Settings settings;
  private final long now;
  private final StopCourse stops;
  private final boolean hasTasks;

  public Itinerary(Member member, Settings settings, long now) {
    this.member = member;
    this.settings = settings;
    this.now = now;
    Course course = new Course(member, settings, now);
    hasTasks = !course.visitRoute().isEmpty();
    stops = hasTasks ? course.stops() : StopCourse.idle(member, settings, now);
    orders = stops.orders();
  }

  /**
   * Returns when the worker is taken to set off for the first, for the sake of the lead, or {@link
   * Timing#NEVER}.
   *
   * <p>No task is planned into the time before a published stop. So what the worker would have to
   * wait for, and a stop that no task follows, come only at the lead for stops.
   */
  public long departure() {
    if (orders.isEmpty()) {
      return Timing.NEVER;
    }
    Order first = orders.get(0);
    long setOff = first.slot().setOff();
    boolean comesLate = !hasTasks || setOff > stops.zero();
    long departure = first.task() == null ? setOff : departureFor(first.task());
    return departure == Timing.NEVER || !comesLate
        ? departure
        : departure + settings.leadMillis() - settings.stopLeadMillis();
  }

  /** Returns the stops as they will be if the worker reports its queue on time. */
  public List<Order> expectedStops() {
    return stops.expectedOrders().stream().filter(order -> order.stop() != null).toList();
  }

  private long departureFor(TaskEntry task) {
    Course course = new Course(member, settings, now);
    return course.variance() == 0 || stops.beginsSurely(course.variance())
        ? course.departure(task)
        : Timing.NEVER;
  }
}
