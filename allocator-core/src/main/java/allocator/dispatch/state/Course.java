package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import allocator.schedule.Timing;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Times a worker's tentative route in a zone's time, stop by stop, and says which stops keep the
 * safety rules. Routes run on whole seconds of the clock, so that every close times them alike.
 */
public final class Course {
  private final Member member;
  private final Worker worker;
  private final Settings settings;

  /** The instant from which its seconds count. */
  private final long base;

  private final RouteClock clock;

  /** Starts after the worker's queue, and no sooner than {@code now}. */
  public Course(Member member, Settings settings, long now) {
    this(member, settings, member.origin(), Math.max(now, member.freeFrom()));
  }

  /** Starts at this place and time, whatever the worker's queue holds. */
  public Course(Member member, Settings settings, @Nullable Place place, long time) {
    this.member = member;
    this.settings = settings;

    worker = member.worker();
    base = Timing.roundUp(time, 1000);
    clock =
        new RouteClock(
            worker,
            settings.travel(),
            settings.travelSpeed(member.spec()),
            place,
            Timing.seconds(base, member.until));
  }

  /** Returns the slot that the task would get next. */
  public Slot next(TaskEntry task, Phase phase) {
    Assignment stop =
        clock.next(Projection.needs(task), -Timing.seconds(task.opensAt(), base), phase);
    return new Slot(
        worker.id(),
        phase,
        base + 1000L * stop.startSeconds(),
        base + 1000L * stop.endSeconds(),
        stop.travelSeconds());
  }

  /** Whether the task may have that slot, which is its {@link #next}. */
  public boolean allows(TaskEntry task, Slot slot) {
    return keepsItsTimes(task, slot)
        && suitsTheShift(task, slot)
        && worker.isEligibleFor(Projection.offered(task))
        && (slot.phase() == Phase.INITIAL
            || settings.policy().isWilling(member.shift().possibility()));
  }

  /** Whether the slot ends by the deadline, and sets off before the task expires. */
  public boolean keepsItsTimes(TaskEntry task, Slot slot) {
    return slot.end() <= task.deadline() && slot.setOff() < task.staleAt(settings);
  }

  /** Rule S2 for an initial task, and rule S4 for an extension, were the worker willing. */
  public boolean suitsTheShift(TaskEntry task, Slot slot) {
    return clock.suitsTheShift(
        task.spec().place(),
        Timing.seconds(base, slot.setOff()),
        Timing.seconds(base, slot.end()),
        slot.phase(),
        settings.policy());
  }

  /** Returns the seconds to the worker's end place, were the task next. */
  public int wayHome(TaskEntry task) {
    return clock.wayHome(task.spec().place());
  }

  /** Goes to the task if the rules allow it, and returns its slot. Otherwise it stays put. */
  public @Nullable Slot visit(TaskEntry task, Phase phase) {
    Slot slot = next(task, phase);
    if (!allows(task, slot)) {
      return null;
    }
    clock.advance(task.spec().place(), Timing.seconds(base, slot.end()));
    return slot;
  }

  /**
   * Goes along the worker's tentative route. Returns the slots of the stops that hold, by task id.
   */
  public Map<String, Slot> followRoute() {
    Map<String, Slot> slots = new LinkedHashMap<>();
    for (TaskEntry task : member.route) {
      Slot slot = visit(task, requireNonNull(task.tentative()).phase());
      if (slot != null) {
        slots.put(task.id(), slot);
      }
    }
    return slots;
  }

  /** Goes along the worker's tentative route, and returns whether every stop holds. */
  public boolean routeHolds() {
    return followRoute().size() == member.route.size();
  }

  /** Returns when the worker is free again. */
  public long time() {
    return base + 1000L * clock.free();
  }
}
