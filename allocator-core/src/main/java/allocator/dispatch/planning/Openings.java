package allocator.dispatch.planning;

import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Worker;
import allocator.schedule.Opening;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** The time that the online workers have left after their queues, at one instant. */
final class Openings {
  private final ZoneState state;
  private final List<Member> members;
  private final List<Opening> openings;
  private long idleSeconds;

  /** Takes the workers that pass the test and can start a task within the horizon. */
  Openings(ZoneState state, Predicate<Member> test, boolean asIfWilling) {
    this.state = state;
    members = new ArrayList<>(state.online.size());
    openings = new ArrayList<>(state.online.size());
    for (Member member : state.online.values()) {
      Opening opening =
          test.test(member) ? member.opening(state.now, state.settings, asIfWilling) : null;
      if (opening != null) {
        members.add(member);
        openings.add(opening);
        idleSeconds += opening.seconds();
      }
    }
  }

  int size() {
    return members.size();
  }

  Member member(int index) {
    return members.get(index);
  }

  Opening get(int index) {
    return openings.get(index);
  }

  long idleSeconds() {
    return idleSeconds;
  }

  /** Returns some of them as workers of a round. */
  List<Worker> workers(IntPredicate wanted) {
    List<Worker> workers = new ArrayList<>();
    for (int w = 0; w < members.size(); w++) {
      if (wanted.test(w)) {
        workers.add(members.get(w).inRound(state.now));
      }
    }
    return workers;
  }
}
