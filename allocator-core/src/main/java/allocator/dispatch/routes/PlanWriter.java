package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Phase;
import allocator.round.Plan;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Stores a round's plan, writing only the tasks whose place in it has changed. */
final class PlanWriter {
  private final ZoneState state;
  private final Publication publication;

  /**
   * The tasks of which a reading has just got its first place, or lost one that it was tied to.
   * Those of their readings that have none deserve another round.
   */
  final Set<String> unsettled = new HashSet<>();

  PlanWriter(ZoneState state, Publication publication) {
    this.state = state;
    this.publication = publication;
  }

  /**
   * A tentative route follows the whole queue, so what fills a hole is published at once. Returns
   * false if it had to drop a stop.
   */
  boolean write(List<Member> members, ZoneRound round, Plan plan) {
    Set<EntryKey> placed = new HashSet<>();

    List<List<ZoneRound.Stop>> stops = round.stopsOf(plan);
    for (int w = 0; w < stops.size(); w++) {
      Stretch stretch = round.stretches.get(w);
      Course course = stretch.course(state.settings(), state.now());
      List<ZoneRound.Stop> kept = new ArrayList<>();
      for (ZoneRound.Stop stop : stops.get(w)) {
        TaskEntry task = stop.task();
        Slot slot = course.visit(task, stop.phase());
        if (slot != null) {
          if (task.reading() > 0 && task.tentative() == null) {
            unsettled.add(task.id());
          }
          placed.add(task.key());
          kept.add(stop);
          if (stretch.next() != null) {
            publication.publish(stop.task(), slot);
          }
        }
      }
      if (stretch.next() == null) {
        store(stretch.member(), kept);
      } else if (!kept.isEmpty()) {
        TaskEntry next = requireNonNull(state.assigned.get(stretch.next().key()));
        state.put(
            next.movedTo(
                next.assignment().withTravel(course.next(next, Phase.INITIAL).travelSeconds())));
      }
    }
    round.tasks.stream()
        .filter(task -> round.readings.isTied(task) && !placed.contains(task.key()))
        .forEach(task -> unsettled.add(task.id()));
    for (Member member : members) {
      member.route.stream()
          .filter(task -> !placed.contains(task.key()))
          .toList()
          .forEach(task -> state.put(task.waiting(null)));
      state.planned(member);
    }
    return placed.size() == plan.assignments().size();
  }

  private void store(Member member, List<ZoneRound.Stop> stops) {
    String workerId = member.id();
    long[] ranks =
        Ranks.of(
            stops.stream()
                .map(stop -> stop.task().tentative())
                .mapToLong(
                    old -> old != null && old.workerId().equals(workerId) ? old.rank() : Ranks.NEW)
                .toArray());
    for (int i = 0; i < ranks.length; i++) {
      TaskEntry task = stops.get(i).task();
      TaskEntry.Tentative place = new TaskEntry.Tentative(workerId, ranks[i], stops.get(i).phase());
      if (!place.equals(task.tentative())) {
        state.put(task.planned(place));
      }
    }
  }
}
