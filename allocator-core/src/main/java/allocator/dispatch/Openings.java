package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.round.Policy;
import allocator.round.Reach;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The time that the online workers have left at one instant. Most rounds of a stream set a few
 * tasks against many workers who cannot take them; weeding those out here saves most of a round's
 * cost.
 */
final class Openings {
  /** Past this many pairs, the solver's own index does better than trying each. */
  private static final int MOST_PAIRS = 100_000;

  private final ZoneState state;
  private final List<Member> members;
  private final int[] longestTask;
  private final long[] start;
  private final boolean assumeWilling;
  private long idleSeconds;

  /** Takes the workers that pass the test and can start a task within the horizon. */
  Openings(ZoneState state, Predicate<Member> test, boolean assumeWilling) {
    this.state = state;
    this.assumeWilling = assumeWilling;
    members = new ArrayList<>(state.online.size());
    longestTask = new int[state.online.size()];
    start = new long[state.online.size()];
    Policy policy = state.settings.policy();
    for (Member member : state.online.values()) {
      long free = member.freeFrom(state.now);
      int idle = Shift.secondsBetween(free, member.until);
      if (idle > 0 && state.settings.isWithinHorizon(free, state.now) && test.test(member)) {
        boolean willing = assumeWilling || policy.isWilling(member.possibility);
        longestTask[members.size()] =
            willing ? policy.longestExtension(requireNonNull(member.reach).worker(), idle) : idle;
        start[members.size()] = free;
        members.add(member);
        idleSeconds += idle;
      }
    }
  }

  int size() {
    return members.size();
  }

  /** Returns the total cost of a round in which no one gets anything. */
  double idleCost() {
    return state.settings.policy().cost(idleSeconds, 0);
  }

  /** Returns a round of these tasks and workers, less most that can have no part in a plan. */
  Round round(Collection<TaskEntry> entries) {
    boolean weed = (long) entries.size() * members.size() <= MOST_PAIRS;
    List<TaskEntry> wanted = new ArrayList<>();
    for (TaskEntry entry : entries) {
      if (!weed || findTakers(entry, null)) {
        wanted.add(entry);
      }
    }
    boolean[] useful = new boolean[members.size()];
    if (assumeWilling
        || state.settings.solver() != Solver.WHALE
        || !markContenders(wanted, useful)) {
      Arrays.fill(useful, !weed);
      if (weed) {
        wanted.forEach(entry -> findTakers(entry, useful));
      }
    }
    List<Task> tasks = new ArrayList<>(wanted.size());
    wanted.forEach(
        entry -> tasks.add(entry.inRound(state.now, state.settings, state.settings.horizon())));
    return new Round(tasks, workers(w -> useful[w]), state.settings.policy());
  }

  List<Worker> workers(IntPredicate wanted) {
    List<Worker> workers = new ArrayList<>();
    for (int w = 0; w < members.size(); w++) {
      if (wanted.test(w)) {
        Worker worker = requireNonNull(members.get(w).inRound(state.now, state.settings));
        workers.add(assumeWilling ? worker.withPossibility(0.0) : worker);
      }
    }
    return workers;
  }

  /**
   * Where each of n tasks suits n free workers, Q1 gives every task a worker of its own, and the
   * best is among the n shortest shifts that it suits. Marks those, or returns false.
   */
  private boolean markContenders(List<TaskEntry> entries, boolean[] useful) {
    long[] free = new long[members.size()];
    int count = 0;
    for (int w = 0; w < members.size(); w++) {
      if (members.get(w).queueEnd == Long.MIN_VALUE) {
        free[count++] = (long) Shift.secondsBetween(state.now, members.get(w).until) << 32 | w;
      }
    }
    if (count <= entries.size() || (long) entries.size() * entries.size() > MOST_PAIRS) {
      return false;
    }
    Arrays.sort(free, 0, count);
    for (TaskEntry entry : entries) {
      Task task = entry.task();
      long needs = Reach.bits(task.sensors());
      int missing = entries.size();
      long lastIdle = 0;
      // Ties all count, so that the order in which the workers came plays no part.
      for (int i = 0; i < count && (missing > 0 || free[i] >> 32 == lastIdle); i++) {
        Reach reach = requireNonNull(members.get((int) free[i]).reach);
        if (free[i] >> 32 >= task.durationSeconds()
            && !reach.rulesOut(needs, task.place())
            && entry.suits(reach.worker())) {
          useful[(int) free[i]] = true;
          lastIdle = free[i] >> 32;
          missing--;
        }
      }
      if (missing > 0) {
        return false;
      }
    }
    return true;
  }

  /** Whether some worker may be able to take the task. It marks them all, if given where. */
  private boolean findTakers(TaskEntry entry, boolean @Nullable [] useful) {
    Task task = entry.task();
    int duration = task.durationSeconds();
    long latestStart = entry.deadline() - 1000L * duration;
    long needs = Reach.bits(task.sensors());
    for (int w = 0; w < members.size(); w++) {
      if (duration <= longestTask[w]
          && start[w] <= latestStart
          && (useful == null || !useful[w])
          && !requireNonNull(members.get(w).reach).rulesOut(needs, task.place())) {
        if (useful == null) {
          return true;
        }
        useful[w] = true;
      }
    }
    return false;
  }
}
