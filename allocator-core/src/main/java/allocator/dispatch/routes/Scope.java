package allocator.dispatch.routes;

import static java.util.Comparator.comparing;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import allocator.round.Limits;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Sphere;
import allocator.round.Task;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The workers whose routes a round may change, in the order of their ids. In a large zone where
 * little has changed, those are the changed workers and the routes near each change.
 *
 * @param members the workers
 * @param isWhole whether they are all that are available
 */
record Scope(List<Member> members, boolean isWhole) {
  /** Up to this many waiting tasks and workers, a part saves something only if few tasks wait. */
  private static final int SMALL = 600;

  private static final int NEAREST = 5;

  /** The worker with the least to do comes first, then the one free longest. */
  static final Comparator<Member> LEAST_BUSY_FIRST =
      Comparator.<Member>comparingInt(member -> member.route.size())
          .thenComparingLong(Member::freeFrom)
          .thenComparing(Member::id);

  /** A campaign's routes are a whole period long, and each visit that is done brings a new one. */
  private static final int NEAREST_IN_A_CAMPAIGN = 2;

  /** Whether a task has begun to wait, or lost its place, since the last round. */
  static boolean isNew(TaskEntry task) {
    return task.tentative() == null && task.reason() == null;
  }

  static Scope whole(ZoneState state) {
    return new Scope(available(state, state.online.stream()), true);
  }

  static Scope ofChanges(ZoneState state) {
    if (state.settings().solver() != Solver.WHALE) {
      return whole(state);
    } else if (state.waiting.size() + state.online.size() <= SMALL) {
      return FewTasks.holdsFor(state) && !hasEmergency(state.waiting.stream(), state)
          ? new Scope(available(state, FewTasks.members(state).stream()), false)
          : whole(state);
    }
    List<TaskEntry> fresh = state.unplanned.stream().filter(Scope::isNew).toList();
    List<Member> changed = available(state, state.toReplan.stream());
    int nearest = 2 * state.sites.size() > state.waiting.size() ? NEAREST_IN_A_CAMPAIGN : NEAREST;
    // A visit comes back where its worker has just been, so their routes are mostly the same.
    long routesForAChange = nearest == NEAREST ? 4L * NEAREST : nearest;
    if (routesForAChange * (fresh.size() + changed.size()) > state.online.size()
        || (long) (fresh.size() + changed.size()) * state.online.size() > ZoneLimits.MAX_ROUND_PAIRS
        || hasEmergency(fresh.stream(), state)) {
      return whole(state);
    }
    List<Member> all = state.online.stream().filter(state::isAvailable).toList();
    Set<Member> chosen = new HashSet<>(changed);
    for (TaskEntry entry : fresh) {
      Task task = Projection.offered(entry);
      int most = entry.visit() == null ? NEAREST : nearest;
      List<Member> able =
          all.stream().filter(member -> member.worker().isEligibleFor(task)).toList();
      chosen.addAll(
          best(
              able,
              most,
              member ->
                  new Course(member, state.settings(), state.now())
                      .next(entry, Phase.INITIAL)
                      .end()));
      chosen.addAll(best(able, most, member -> distance(member, task.place())));
    }
    for (Member member : changed) {
      chosen.addAll(best(all, nearest, other -> distance(other, member.origin())));
    }
    return new Scope(available(state, chosen.stream()), false);
  }

  private static boolean hasEmergency(Stream<TaskEntry> tasks, ZoneState state) {
    return tasks.anyMatch(task -> state.mode().priorityOf(task) == Limits.MAX_PRIORITY);
  }

  /** Returns the tasks on its routes, and those on none. */
  List<TaskEntry> tasks(ZoneState state) {
    List<TaskEntry> tasks = new ArrayList<>(state.unplanned.toList());
    members.forEach(member -> member.route.forEach(tasks::add));
    return tasks;
  }

  private static List<Member> available(ZoneState state, Stream<Member> members) {
    return members
        .filter(member -> member.entry().isOnline() && state.isAvailable(member))
        .sorted(comparing(member -> member.id()))
        .toList();
  }

  private static List<Member> best(List<Member> members, int most, ToDoubleFunction<Member> key) {
    Best<Member> best = new Best<>(most, LEAST_BUSY_FIRST);
    members.forEach(member -> best.offer(key.applyAsDouble(member), member));
    return best.toList();
  }

  /** How near a route passes to the place. With no place, longer routes have more to share. */
  private static double distance(Member member, @Nullable Place place) {
    if (place == null) {
      return -member.route.size();
    }
    double least = Double.MAX_VALUE;
    for (TaskEntry task : member.route) {
      Place stop = task.spec().place();
      least = stop == null ? least : Math.min(least, Sphere.chordSquared(place, stop));
    }
    return least;
  }
}
