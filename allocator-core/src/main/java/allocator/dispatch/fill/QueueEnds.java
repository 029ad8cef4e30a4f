package allocator.dispatch.fill;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Opening;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The time that the available workers have left after their queues. */
final class QueueEnds implements Openings {
  private final ZoneState state;
  private final List<Member> members;
  private final List<Opening> openings;
  private long idleSeconds;

  /** Takes the workers that pass the test and can start a task within the horizon. */
  QueueEnds(ZoneState state, Predicate<Member> test, boolean asIfWilling) {
    this.state = state;
    members = new ArrayList<>(state.online.size());
    openings = new ArrayList<>(state.online.size());
    for (Member member : state.onlineInOrder()) {
      Opening opening =
          state.isAvailable(member) && test.test(member)
              ? member.opening(state.now(), state.settings(), asIfWilling)
              : null;
      if (opening != null) {
        members.add(member);
        openings.add(opening);
        idleSeconds += opening.seconds();
      }
    }
  }

  long idleSeconds() {
    return idleSeconds;
  }

  @Override
  public int size() {
    return members.size();
  }

  @Override
  public Opening get(int index) {
    return openings.get(index);
  }

  @Override
  public boolean isFree(int index) {
    return members.get(index).isFree();
  }

  @Override
  public Worker worker(int index) {
    Member member = members.get(index);
    long ahead = get(index).start() - state.now();
    // An overdue task still makes a queue, which Q1 must not count as empty.
    long busyMillis = member.isFree() ? 0 : ahead > 0 ? ahead : -1;
    return Projection.inRound(
            member.shift(), member.shift().secondsLeft(get(index).start()), busyMillis)
        .build();
  }

  @Override
  public Task task(TaskEntry entry) {
    return Openings.task(entry, state);
  }
}
