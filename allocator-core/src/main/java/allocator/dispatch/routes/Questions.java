package allocator.dispatch.routes;

import static java.util.Comparator.comparingLong;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Slot;
import allocator.dispatch.planning.OpenQuestion;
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
import org.jspecify.annotations.Nullable;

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

  static @Nullable OpenQuestion questionTo(ZoneState state, Member member, long now) {
    Course course = new Course(member, state.settings(), now);
    course.followRoute();
    int idle = Timing.secondsBetween(course.time(), member.until());
    int longest = state.settings().policy().longestExtension(member.worker(), idle);
    return OpenQuestion.among(
        state.unplanned,
        task ->
            isShortEnough(task, member, longest)
                && member.worker().isEligibleFor(Projection.offered(task)),
        task -> {
          Slot slot = extensionBy(task, course);
          return slot == null
              ? 0
              : Math.max(1, Timing.seconds(member.until(), slot.end()) + course.wayHome(task));
        });
  }

  private static boolean isShortEnough(TaskEntry task, Member member, int longest) {
    return member.forecast().work(task.spec(), member.id()).seconds(task.spec().durationSeconds())
        <= longest;
  }

  private static @Nullable Slot extensionBy(TaskEntry task, Course course) {
    Slot slot = course.next(task, Phase.ELASTIC);
    return course.keepsItsTimes(task, slot) && course.suitsTheShift(task, slot) ? slot : null;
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
      if (isShortEnough(task, member, longest)
          && worker.isEligibleFor(
              offered.computeIfAbsent(task.id(), id -> Projection.offered(task)))
          && extensionBy(task, course) != null) {
        return true;
      }
    }
    return false;
  }
}
