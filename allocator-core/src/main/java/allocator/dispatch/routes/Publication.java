package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Itinerary;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Order;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.Timer;
import allocator.dispatch.state.ZoneState;
import allocator.round.Assignment;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What one close publishes: the tentative tasks and the stops whose workers must set off within the
 * lead.
 */
final class Publication {
  /** In seconds from the close. */
  final List<Assignment> made = new ArrayList<>();

  private final ZoneState state;
  private final Queues queues;

  Publication(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  /** Returns the workers that have a task due, soonest first. */
  List<Member> due() {
    // A late worker keeps its visits, but gets none until it reports.
    return due(state::isAvailable);
  }

  private List<Member> due(Predicate<Member> test) {
    List<Member> due = new ArrayList<>();
    for (Timer departure : state.departures) {
      if (!isDue(departure.due())) {
        break;
      }
      Member member = state.member(departure.key().id);
      if (test.test(member)) {
        due.add(member);
      }
    }
    return due;
  }

  /** Publishes from each route in turn. */
  void publishDue() {
    for (Member member : due(each -> each.hasStops() || state.isAvailable(each))) {
      if (member.hasStops()) {
        publishItinerary(member);
      } else {
        publishRoute(member);
      }
    }
    // Under a lead of less than a second, a close may come too early for the next whole second.
    state.touch();
  }

  private void publishRoute(Member member) {
    Course course = new Course(member, state.settings(), state.now());
    while (!member.route.isEmpty()) {
      TaskEntry task = member.route.first();
      Slot slot =
          isDue(course.departure(task))
              ? course.visit(task, requireNonNull(task.tentative()).phase())
              : null;
      if (slot == null) {
        break;
      }
      publish(task, slot);
    }
  }

  /** A worker that gets no task, being late or silent, still gets its stops. */
  private void publishItinerary(Member member) {
    while (true) {
      Itinerary next = new Itinerary(member, state.settings(), state.now());
      if (!isDue(next.departure())) {
        return;
      }
      Order first = next.orders.get(0);
      if (first.task() == null) {
        new Stops(state, queues).publishFirst(next.orders);
      } else if (state.isAvailable(member)
          && !(member.isAtAStop() && state.isLate(member, state.now()))) {
        publish(first.task(), first.slot());
      } else {
        return;
      }
    }
  }

  void publish(TaskEntry task, Slot slot) {
    queues.assign(task, slot);
    made.add(
        new Assignment(
            task.id(),
            slot.workerId(),
            slot.phase(),
            Timing.seconds(state.now(), slot.start()),
            Timing.seconds(state.now(), slot.end()),
            slot.travelSeconds()));
  }

  private boolean isDue(long setOff) {
    return setOff - state.now() <= state.settings().leadMillis();
  }
}
