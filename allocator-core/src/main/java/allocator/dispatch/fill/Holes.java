package allocator.dispatch.fill;

import static java.util.Comparator.comparing;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.planning.Aliases;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.WorkQueue;
import allocator.dispatch.state.ZoneState;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.round.WorkerBuilder;
import allocator.schedule.Opening;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The holes in the available workers' queues that are long enough for some waiting task. The
 * workers with no queue stand beside them, since rule Q1 gives those a task first. One worker may
 * have several holes, so here a solver's worker is named by its index.
 */
final class Holes implements Openings {
  private final ZoneState state;
  private final List<Opening> openings;
  private final Aliases aliases = new Aliases();

  private Holes(ZoneState state, List<Opening> openings) {
    this.state = state;
    this.openings = openings;
    openings.sort(
        comparing((Opening opening) -> opening.worker().id()).thenComparingLong(Opening::start));
    for (int index = 0; index < size(); index++) {
      aliases.add(get(index).worker().id(), index);
    }
  }

  /** Returns them, or null if no waiting task fits a hole, as in most rounds. */
  static @Nullable Holes find(ZoneState state) {
    List<Opening> openings = new ArrayList<>();
    for (Member member : state.withHoles) {
      if (state.hasWaitingWithin(state.spareMillis(member)) && state.isAvailable(member)) {
        addHoles(state, member, openings);
      }
    }
    if (openings.isEmpty() || !Shortlist.mayPlaceAny(openings, state.waiting)) {
      return null;
    }
    QueueEnds free = new QueueEnds(state, Member::isFree, false);
    for (int index = 0; index < free.size(); index++) {
      openings.add(
          Opening.closed(free.get(index).worker(), state.now(), free.get(index).seconds()));
    }
    return new Holes(state, openings);
  }

  private static void addHoles(ZoneState state, Member member, List<Opening> openings) {
    for (WorkQueue.Hole hole : member.queue.holes(state.now())) {
      int seconds = Timing.secondsBetween(hole.start(), Math.min(hole.end(), member.until()));
      if (state.hasWaitingWithin(1000L * seconds)
          && state.settings().isWithinHorizon(hole.start(), state.now())) {
        openings.add(Opening.closed(member.worker(), hole.start(), seconds));
      }
    }
  }

  /** Returns the opening that a solver knows by this name. */
  Opening named(String name) {
    return get(Aliases.indexOf(name));
  }

  @Override
  public int size() {
    return openings.size();
  }

  @Override
  public Opening get(int index) {
    return openings.get(index);
  }

  @Override
  public boolean isFree(int index) {
    return get(index).start() == state.now();
  }

  @Override
  public Worker worker(int index) {
    Opening opening = get(index);
    return WorkerBuilder.builder(opening.worker())
        .id(Aliases.nameOf(index))
        .onlineSeconds(opening.seconds())
        .possibility(null)
        .busyMillis(opening.start() - state.now())
        .build();
  }

  @Override
  public Task task(TaskEntry entry) {
    return aliases.rename(Openings.task(entry, state), Set.of()).build();
  }
}
