package allocator.dispatch.routes;

import static java.util.Comparator.comparingLong;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Phase;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Timing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Asks each worker of unknown possibility, once a shift, if a task that the plan leaves out could
 * extend it.
 */
final class Questions {

  private final ZoneState state;
  private final List<TaskEntry> lastDueFirst;
  private final Map<String, Task> offered = new HashMap<>();
  private int pairs;

  private Questions(ZoneState state, Resting resting) {
    this.state = state;
    lastDueFirst =
        state.unplanned.stream()
            .filter(task -> Readings.isFirstUnplaced(task) && !resting.contains(task))
            .filter(
                task ->
                    task.reason() != Reason.MISSING_SENSOR && task.reason() != Reason.OUT_OF_REACH)
            .sorted(comparingLong(TaskEntry::deadline).reversed().thenComparing(TaskEntry::key))
            .toList();
  }

  static void ask(ZoneState state, List<Member> members, Resting resting) {
    List<Member> unasked =
        members.stream()
            .filter(member -> !member.hasPossibility() && !member.shift().asked())
            .toList();
    if (state.settings().policy().isWilling(0.0)
        && !state.unplanned.isEmpty()
        && !unasked.isEmpty()) {
      Questions questions = new Questions(state, resting);
      int first = state.firstOf(unasked.size());
      for (int i = 0; i < unasked.size() && questions.pairs < ZoneLimits.MAX_ROUND_PAIRS; i++) {
        questions.ask(unasked.get((first + i) % unasked.size()));
      }
    }
  }

  private void ask(Member member) {
    Course course = new Course(member, state.settings(), state.now());
    course.followRoute();
    int idle = Timing.secondsBetween(course.time(), member.until());
    if (idle > 0 && couldExtend(member, course, idle)) {
      state.put(member, member.shift().withAsked(true));
      state.decide(stamp -> new Output.PossibilityRequested(stamp, member.id(), idle));
    }
  }

  private boolean couldExtend(Member member, Course course, int idle) {
    Worker worker = member.worker();
    int longest = state.settings().policy().longestExtension(worker, idle);
    // With no way home and no margin, the task itself must end past the shift.
    long leastDeadline =
        worker.endPlace() == null && !member.forecast().learns() ? member.until() : course.time();
    for (TaskEntry task : lastDueFirst) {
      if (task.deadline() <= leastDeadline) {
        break;
      }
      pairs++;
      if (member.forecast().work(task.spec(), member.id()).seconds(task.spec().durationSeconds())
              <= longest
          && worker.isEligibleFor(
              offered.computeIfAbsent(task.id(), id -> Projection.offered(task)))) {
        Slot slot = course.next(task, Phase.ELASTIC);
        if (course.keepsItsTimes(task, slot) && course.suitsTheShift(task, slot)) {
          return true;
        }
      }
    }
    return false;
  }
}
